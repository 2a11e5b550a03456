// The smaller parts of lauxlib.h: metafields, the results of system calls, and references.
#include "runtime/lua/api/state.h"

#include <errno.h>

// Metafields.

int luaL_getmetafield(lua_State *L, int index, const char *name) {
  RhoValue metatable = rho_lua_metatable(rho_value_at(L, index));
  if (metatable == RHO_NIL)
    return LUA_TNIL;
  RhoValue field = rho_lua_raw_get_named(metatable, name);
  if (field == RHO_NIL)
    return LUA_TNIL;
  return rho_push_typed(L, field);
}

int luaL_callmeta(lua_State *L, int index, const char *name) {
  RhoValue object = rho_value_at(L, index);
  if (luaL_getmetafield(L, index, name) == LUA_TNIL)
    return false;
  rho_push(L, object);
  lua_call(L, 1, 1);
  return true;
}

const char *luaL_tolstring(lua_State *L, int index, size_t *length) {
  rho_push(L, rho_lua_to_string(rho_value_at(L, index), L->call.line));
  return lua_tolstring(L, -1, length);
}

// Results.

static int return_results(lua_State *L, RhoResults results) {
  rho_lua_push_results(L, results);
  return (int)results.count;
}

int luaL_fileresult(lua_State *L, int succeeded, const char *name) {
  return return_results(L, rho_lua_system_result(succeeded, name));
}

int luaL_execresult(lua_State *L, int status) {
  if (status != 0 && errno != 0)
    return luaL_fileresult(L, false, NULL);
  return return_results(L, rho_lua_command_result(status));
}

// References. The free ones form a list through their entries, which 0 ends. So the table has no holes, and a new
// reference comes after its length.

// The key of the first free reference. It is next after those that the registry reserves.
enum { FIRST_FREE = LUA_RIDX_LAST + 1 };

int luaL_ref(lua_State *L, int index) {
  RhoValue table = rho_value_at(L, index);
  RhoValue value = rho_pop(L);
  if (value == RHO_NIL)
    return LUA_REFNIL;
  RhoValue reference = rho_lua_raw_get(table, rho_integer(FIRST_FREE));
  RhoValue next_free = rho_integer(0);
  bool has_free = rho_has_integer_tag(reference) && reference != rho_integer(0);
  if (has_free)
    next_free = rho_lua_raw_get(table, reference);
  rho_lua_raw_set(table, rho_integer(FIRST_FREE), next_free, 0);
  if (!has_free)
    reference = rho_integer(rho_lua_raw_length(table) + 1);
  rho_lua_raw_set(table, reference, value, 0);
  return (int)rho_integer_value(reference);
}

void luaL_unref(lua_State *L, int index, int reference) {
  if (reference < 0)
    return;
  RhoValue table = rho_value_at(L, index);
  rho_lua_raw_set(table, rho_integer(reference), rho_lua_raw_get(table, rho_integer(FIRST_FREE)), 0);
  rho_lua_raw_set(table, rho_integer(FIRST_FREE), rho_integer(reference), 0);
}
