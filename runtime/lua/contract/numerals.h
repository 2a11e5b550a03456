// Lua's numerals and chunk names. The compiler links this too, so it allocates nothing.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct RhoLuaNumber {
  enum { RHO_NOT_A_NUMBER, RHO_LUA_INTEGER, RHO_LUA_FLOAT } kind;
  int64_t integer;
  double real;
} RhoLuaNumber;

// Takes a numeral, perhaps with a sign and with white space around it. A zero byte must follow the text.
RhoLuaNumber rho_lua_parse_number(const char *text, size_t length);

// Writes the name of a chunk as messages show it: its path or its first line, cut to fit.
enum { RHO_CHUNK_NAME_SIZE = 60 };
void rho_lua_shorten_chunk_name(char *shown, const char *name);
