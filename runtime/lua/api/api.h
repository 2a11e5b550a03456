// Lua's C API, as the rest of the runtime sees it. The functions of lua.h, lauxlib.h and lualib.h are defined in this
// folder, and state.h says how. A program links them only if it refers to one, or to this function.
#pragma once

#include "runtime/lua/values.h"

#include <lua.h>

// The Lua function that calls a C function. It has no upvalues, and is the same value each time.
RhoValue rho_lua_new_c_function(lua_CFunction function);
