// Proves which parts of the standard library a program cannot get at, so that the work for them can be left out.
#pragma once

#include "frontend/languages/lua/ast.h"

// Sets each flag of the program that cannot be proved false. Its names are resolved.
void front_lua_find_reach(Compilation *compilation, LuaProgram *program);
