// The debug library: its table, and the functions that belong to none of the files beside this one.
#include "runtime/lua/library/debug.h"

const RhoThread *rho_lua_optional_thread(const RhoCall *call, uint32_t *first) {
  RhoValue given = rho_argument(call, 1);
  if (rho_has_shape(given, RHO_THREAD)) {
    *first = 2;
    return (const RhoThread *)given;
  }
  *first = 1;
  return rho_lua_running;
}

RHO_BUILTIN(debug, getmetatable) { return rho_result(rho_lua_metatable(rho_lua_any_argument(call, 1))); }

RHO_BUILTIN(debug, setmetatable) {
  RhoValue object = rho_argument(call, 1);
  RhoValue metatable = rho_argument(call, 2);
  if (call->count < 2 || (metatable != RHO_NIL && !rho_is_table(metatable)))
    rho_lua_wrong_type(call, 2, "nil or table");
  RhoValue *shared = rho_lua_type_metatable(object);
  if (shared)
    *shared = metatable;
  else
    rho_lua_set_metatable(object, metatable);
  return rho_result(object);
}

RHO_BUILTIN(debug, gethook) { return rho_result(RHO_NIL); }

static RhoResults refuse(const RhoCall *call) {
  rho_lua_fail(call->line, "debug.%s is not offered in a compiled program", call->function->name);
}

void rho_lua_open_debug(void) {
  static const RhoBuiltin *const builtins[] = {&rho_lua_debug_traceback,    &rho_lua_debug_getinfo,
                                               &rho_lua_debug_getupvalue,   &rho_lua_debug_setupvalue,
                                               &rho_lua_debug_upvalueid,    &rho_lua_debug_upvaluejoin,
                                               &rho_lua_debug_getmetatable, &rho_lua_debug_setmetatable,
                                               &rho_lua_debug_gethook,      NULL};
  static const char *const refused[] = {"debug",        "getlocal",     "setlocal",    "sethook",
                                        "getuservalue", "setuservalue", "getregistry", "setcstacklimit"};
  RhoValue library = rho_lua_new_library("debug", builtins);
  for (size_t i = 0; i < sizeof refused / sizeof *refused; i++)
    rho_lua_set_named(library, refused[i], rho_lua_new_builtin(refuse, refused[i], &library, 0));
}
