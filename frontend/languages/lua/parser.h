// Parses one chunk of Lua.
#pragma once

#include "frontend/languages/lua/ast.h"

// Returns the chunk as a variadic function.
LuaNode *front_lua_parse_chunk(Compilation *compilation, const Source *source);
