// Gives a checked program's functions the upvalues that they have in lua5.4, for the debug library to read and change.
#pragma once

#include "frontend/languages/lua/ast.h"

void front_lua_expose_closures(Resolver *resolver, const LuaProgram *program);
