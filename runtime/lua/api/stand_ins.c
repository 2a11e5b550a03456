// lua_tocfunction. The functions of the standard library are C functions to Lua, but none is a lua_CFunction. One that
// is asked for gets a *stand-in*, which calls it. Code cannot be made at run time, so there is a fixed number of these.
#include "runtime/lua/api/state.h"

// clang-format off
#define EIGHT(X, high) X(high##0) X(high##1) X(high##2) X(high##3) X(high##4) X(high##5) X(high##6) X(high##7)
#define OCTAL_NUMBERS(X) EIGHT(X, 00) EIGHT(X, 01) EIGHT(X, 02) EIGHT(X, 03) EIGHT(X, 04) EIGHT(X, 05) EIGHT(X, 06) EIGHT(X, 07)
// clang-format on

enum { STAND_IN_COUNT = 64 };

static RHO_ROOT RhoValue originals[STAND_IN_COUNT]; // 0 where the stand-in is still free

#define DEFINE_STAND_IN(number) \
  static int stand_in_##number(lua_State *L) { return rho_lua_call_with_frame(L, originals[number]); }
OCTAL_NUMBERS(DEFINE_STAND_IN)

#define LIST_STAND_IN(number) stand_in_##number,
static const lua_CFunction stand_ins[STAND_IN_COUNT] = {OCTAL_NUMBERS(LIST_STAND_IN)};

// Returns null if all are taken.
static lua_CFunction stand_in_for(RhoValue function) {
  for (size_t i = 0; i < STAND_IN_COUNT; i++) {
    if (!originals[i]) {
      originals[i] = function;
      rho_lua_name_c_function(stand_ins[i], function);
    }
    if (originals[i] == function)
      return stand_ins[i];
  }
  return NULL;
}

int lua_iscfunction(lua_State *L, int index) {
  RhoValue value = rho_value_at(L, index);
  if (!rho_is_function(value))
    return false;
  return rho_lua_as_c_closure(value) || !rho_lua_site_of_function(value);
}

lua_CFunction lua_tocfunction(lua_State *L, int index) {
  if (!lua_iscfunction(L, index))
    return NULL;
  RhoValue function = rho_value_at(L, index);
  const RhoBuiltin *closure = rho_lua_as_c_closure(function);
  return closure ? closure->c_function : stand_in_for(function);
}
