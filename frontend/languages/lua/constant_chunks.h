// Compiles with the program the literal strings that it seems to load, so that they run as native code. This is only a
// cache: `load` takes such a chunk if it is given the same text and name, and otherwise compiles what it is given.
#pragma once

#include "frontend/languages/lua/ast.h"

// Adds to the program those of a chunk whose names are not resolved yet.
void front_lua_add_constant_chunks(Compilation *compilation, LuaProgram *program, const LuaChunk *chunk);
