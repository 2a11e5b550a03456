// The C functions whose calls calls.lua times.
#include <lua5.4/lauxlib.h>

static int empty(lua_State *L) {
  (void)L;
  return 0;
}

static int add(lua_State *L) {
  lua_pushnumber(L, luaL_checknumber(L, 1) + luaL_checknumber(L, 2));
  return 1;
}

static int count(lua_State *L) {
  lua_Integer *counter = luaL_checkudata(L, 1, "callees.counter");
  lua_pushinteger(L, ++*counter);
  return 1;
}

static int copy_field(lua_State *L) {
  lua_getfield(L, 1, "width");
  lua_setfield(L, 1, "known_only_to_c");
  return 0;
}

static int greet(lua_State *L) {
  lua_pushstring(L, "hello, world");
  return 1;
}

static int call_back(lua_State *L) {
  lua_call(L, 1, 1);
  return 1;
}

// NOLINTNEXTLINE(misc-use-internal-linkage): `require` finds it by name
int luaopen_callees(lua_State *L) {
  static const luaL_Reg functions[] = {
      {"empty", empty},         {"add", add}, {"count", count}, {"copy_field", copy_field}, {"greet", greet},
      {"call_back", call_back}, {NULL, NULL}};
  luaL_newlib(L, functions);
  *(lua_Integer *)lua_newuserdatauv(L, sizeof(lua_Integer), 0) = 0;
  luaL_newmetatable(L, "callees.counter");
  lua_pushvalue(L, -3);
  lua_setfield(L, -2, "__index");
  lua_setmetatable(L, -2);
  lua_setfield(L, -2, "counter");
  return 1;
}
