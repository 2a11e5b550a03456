// The names of chunks in messages. The compiler links this too, so it allocates nothing.
#pragma once

enum { RHO_CHUNK_NAME_SIZE = 60 };

// Writes a chunk's name as messages show it, cut to fit RHO_CHUNK_NAME_SIZE bytes. The name is
// "@" and a path, "=" and any words, or else the chunk's own text.
void rho_lua_shorten_chunk_name(char *shown, const char *name);

// The name under which a stripped chunk is compiled. Programs see "=?", and neither its lines nor its variables' names.
#define RHO_STRIPPED_CHUNK_NAME "=\002?"
