// debug.getlocal and debug.setlocal, over runtime/lua/locals.h.
#include "runtime/lua/library/debug.h"
#include "runtime/lua/locals.h"

static RhoLevel level_argument(const RhoCall *call, const RhoThread *thread, uint32_t number) {
  RhoLevel level = rho_lua_level(thread, rho_lua_integer_argument(call, number));
  rho_check_argument(call, number, level.exists, "level out of range");
  return level;
}

// No function has a local 0, so asking for that only finds out whether the level exists.
static void check_access(const RhoCall *call, RhoLevel level, int64_t number) {
  if (number != 0 && rho_lua_is_unwatched(level.function))
    rho_lua_need_debug_library(call);
}

// The locals of a library function are its arguments, and only its own code knows where those are.
static bool is_own_argument(const RhoCall *call, RhoLevel level, int64_t number) {
  bool is_own_level = level.call == rho_latest_call && level.function == (RhoValue)call->function;
  return is_own_level && number >= 1 && number <= call->count;
}

RHO_BUILTIN(debug, getlocal) {
  uint32_t first;
  const RhoThread *thread = rho_lua_optional_thread(call, &first);
  int64_t number = rho_lua_integer_argument(call, first + 1);
  if (rho_is_function(rho_argument(call, first)))
    return rho_result(rho_lua_parameter_name(rho_argument(call, first), number));
  RhoLevel level = level_argument(call, thread, first);
  check_access(call, level, number);
  if (is_own_argument(call, level, number))
    return RHO_RESULTS(rho_lua_text("(C temporary)"), rho_argument(call, (uint32_t)number));
  RhoValue value;
  const char *name = rho_lua_get_local(level, number, &value);
  if (!name)
    return rho_result(RHO_NIL);
  return RHO_RESULTS(rho_lua_text(name), value);
}

RHO_BUILTIN(debug, setlocal) {
  uint32_t first;
  const RhoThread *thread = rho_lua_optional_thread(call, &first);
  rho_lua_integer_argument(call, first);
  int64_t number = rho_lua_integer_argument(call, first + 1);
  RhoLevel level = level_argument(call, thread, first);
  RhoValue value = rho_lua_any_argument(call, first + 2);
  check_access(call, level, number);
  const char *name = rho_lua_set_local(level, number, value);
  return rho_result(name ? rho_lua_text(name) : RHO_NIL);
}
