// Resolves the names and the jumps of a Lua program.
#pragma once

#include "frontend/languages/lua/ast.h"

void front_lua_check(Resolver *resolver, void *program);

// The same, and holds the main file to the binding rules of Mini-Lua.
void front_lua_check_mini(Resolver *resolver, void *program);
