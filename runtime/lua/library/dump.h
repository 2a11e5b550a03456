// Binary chunks: what string.dump writes, and `load` reads. docs/lua-debug.md has the format.
#pragma once

#include "runtime/lua/library/library.h"

// Returns the chunk as a string, or nil if the function is not written in Lua.
RhoValue rho_lua_dump(RhoValue function, bool strips);

// Returns the function, or else a message. `name` is what `load` was given.
RhoValue rho_lua_load_dump(RhoValue chunk, const char *name, RhoValue environment);
