// Finds which calls have exactly one value, so that they need none of the work for several.
#pragma once

#include "frontend/languages/lua/ast.h"

// Sets `returns_one` in the functions of a program, once all their names are resolved.
void front_lua_find_single_results(LuaNodes functions);

// The function that a call is known to reach with its parameters, or null.
const LuaFunction *front_lua_known_callee(const LuaNode *call);

// Whether an expression may have another number of values than one.
bool front_lua_is_multiple(const LuaNode *node);

// Whether the last of some expressions is such a one, so that their number of values is not known.
bool front_lua_ends_open(LuaNodes expressions);

// Whether each run of the function's code gives exactly one value, however it is called.
bool front_lua_always_returns_one(const LuaFunction *function);

// The debug library can change a variable that was declared as a function, but seldom does. Returns that function for
// a call that gains from the guess, or null.
const LuaFunction *front_lua_likely_callee(const LuaNode *call);
