// What the files of the debug library share, also with the C API.
#pragma once

#include "runtime/lua/levels.h"
#include "runtime/lua/library/library.h"

extern const RhoBuiltin rho_lua_debug_traceback, rho_lua_debug_getinfo, rho_lua_debug_getupvalue,
    rho_lua_debug_setupvalue, rho_lua_debug_upvalueid, rho_lua_debug_upvaluejoin, rho_lua_debug_sethook,
    rho_lua_debug_gethook, rho_lua_debug_getlocal, rho_lua_debug_setlocal;

// debug.c

// The thread may be given before the other arguments. Sets the number of the first of those.
const RhoThread *rho_lua_optional_thread(const RhoCall *call, uint32_t *first);

// The error of a function that cannot work on code that was compiled without --debug-library.
RHO_FAILURE void rho_lua_need_debug_library(const RhoCall *call);

// debug_info.c

// Returns the table that debug.getinfo gives for these options. For a function that is not running, take a level that
// has only `function`.
RhoValue rho_lua_describe_level(RhoLevel level, const char *options);

// debug_traceback.c

// "stack traceback:", and a line for each level from `first` on.
RhoValue rho_lua_traceback(const RhoThread *thread, int64_t first);

// debug_upvalues.c. Upvalues are counted from 1.

typedef struct RhoUpvalue {
  RhoValue *address; // of its value, which also identifies it; null if there is no such upvalue
  RhoValue holder;   // the object in which that lies, for rho_store
  RhoLuaNoteText name;
  bool is_fixed; // it is a library function's, which trusts it, so it must not be set
} RhoUpvalue;

uint32_t rho_lua_upvalue_count(RhoValue function);
RhoUpvalue rho_lua_find_upvalue(RhoValue function, int64_t number);

// Both functions are written in Lua, and have these upvalues.
void rho_lua_join_upvalues(RhoValue function, int64_t number, RhoValue other, int64_t other_number);
