// The local variables of a level of the stack, as debug.getlocal numbers them: those in scope from 1 on, in the order
// of their declarations, and the values of `...` from -1 down. While a hook runs, the values that the interrupted
// function is transferring follow its locals.
#pragma once

#include "runtime/lua/levels.h"

// Where the level's activation record is now. 0 if its function is not watched.
RhoValue rho_lua_activation_of(RhoLevel level);

// Both return the name of the local, or null if there is none of that number. They allocate nothing.
const char *rho_lua_get_local(RhoLevel level, int64_t number, RhoValue *value);
const char *rho_lua_set_local(RhoLevel level, int64_t number, RhoValue value);

// The name of a parameter, as a string; or nil.
RhoValue rho_lua_parameter_name(RhoValue function, int64_t number);

// Which locals are the arguments or the results that a hook has been called for. Otherwise both are 0.
typedef struct RhoTransfer {
  uint32_t first, count;
} RhoTransfer;

RhoTransfer rho_lua_transfer_of(RhoLevel level);
