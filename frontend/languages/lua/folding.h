// Finds the values of compile-time constants. The debug library can tell them from variables, since they are no
// upvalues.
#pragma once

#include "frontend/languages/lua/ast.h"

// Finds the variables that are compile-time constants, and so no upvalues.
void front_lua_fold_constants(const Resolver *resolver);
