// Finds the values of compile-time constants. The debug library can tell them from variables, since they are no
// upvalues.
#pragma once

#include "frontend/languages/lua/ast.h"

// Takes a checked expression. Returns the literal that it comes to, or null if it is no compile-time constant.
const LuaNode *front_lua_fold(Arena *arena, const LuaNode *node);
