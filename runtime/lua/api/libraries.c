// Making a library, and opening the standard ones.
#include "runtime/lua/api/state.h"

#include <lualib.h>
#include <stdlib.h>
#include <unistd.h>

// A row without a function reserves its name, with false.
void luaL_setfuncs(lua_State *L, const luaL_Reg *rows, int upvalue_count) {
  int table = lua_absindex(L, -upvalue_count - 1);
  for (const luaL_Reg *row = rows; row->name; row++) {
    if (row->func) {
      for (int i = 1; i <= upvalue_count; i++)
        lua_pushvalue(L, table + i);
      lua_pushcclosure(L, row->func, upvalue_count);
    } else {
      lua_pushboolean(L, false);
    }
    lua_setfield(L, table, row->name);
  }
  lua_settop(L, table);
}

int luaL_getsubtable(lua_State *L, int index, const char *name) {
  index = lua_absindex(L, index);
  if (lua_getfield(L, index, name) == LUA_TTABLE)
    return true;
  RhoValue table = rho_lua_new_table(0);
  L->top[-1] = table;
  rho_push(L, table);
  lua_setfield(L, index, name);
  return false;
}

void luaL_requiref(lua_State *L, const char *name, lua_CFunction open, int is_global) {
  RhoValue key = rho_lua_text(name);
  RhoValue module = rho_lua_get_slowly(rho_lua_loaded, key, 0);
  if (!rho_is_truthy(module)) {
    lua_pushcfunction(L, open);
    rho_push(L, key);
    lua_call(L, 1, 1);
    module = rho_pop(L);
    rho_lua_set_slowly(rho_lua_loaded, key, module, 0);
  }
  if (is_global)
    rho_lua_set_slowly(rho_lua_globals_table, key, module, 0);
  rho_push(L, module);
}

// The standard libraries are open from the start. One is made anew only if it has gone from package.loaded.
static int open_library(lua_State *L, const char *name, void (*open)(void)) {
  if (!rho_is_table(rho_lua_raw_get_named(rho_lua_loaded, name)))
    open();
  rho_push(L, rho_lua_raw_get_named(rho_lua_loaded, name));
  return 1;
}

int luaopen_base(lua_State *L) { return open_library(L, LUA_GNAME, rho_lua_open_basic); }
int luaopen_package(lua_State *L) { return open_library(L, LUA_LOADLIBNAME, rho_lua_open_package); }
int luaopen_coroutine(lua_State *L) { return open_library(L, LUA_COLIBNAME, rho_lua_open_coroutine); }
int luaopen_table(lua_State *L) { return open_library(L, LUA_TABLIBNAME, rho_lua_open_table); }
int luaopen_io(lua_State *L) { return open_library(L, LUA_IOLIBNAME, rho_lua_open_io); }
int luaopen_os(lua_State *L) { return open_library(L, LUA_OSLIBNAME, rho_lua_open_os); }
int luaopen_string(lua_State *L) { return open_library(L, LUA_STRLIBNAME, rho_lua_open_string); }
int luaopen_utf8(lua_State *L) { return open_library(L, LUA_UTF8LIBNAME, rho_lua_open_utf8); }
int luaopen_math(lua_State *L) { return open_library(L, LUA_MATHLIBNAME, rho_lua_open_math); }
int luaopen_debug(lua_State *L) { return open_library(L, LUA_DBLIBNAME, rho_lua_open_debug); }

void luaL_openlibs(lua_State *L) {
  static const luaL_Reg libraries[] = {{LUA_GNAME, luaopen_base},          {LUA_LOADLIBNAME, luaopen_package},
                                       {LUA_COLIBNAME, luaopen_coroutine}, {LUA_TABLIBNAME, luaopen_table},
                                       {LUA_IOLIBNAME, luaopen_io},        {LUA_OSLIBNAME, luaopen_os},
                                       {LUA_STRLIBNAME, luaopen_string},   {LUA_UTF8LIBNAME, luaopen_utf8},
                                       {LUA_MATHLIBNAME, luaopen_math},    {LUA_DBLIBNAME, luaopen_debug}};
  // Modules that start threads often pass on the result of luaL_newstate unchecked. This may be any thread of the
  // system.
  if (!L) {
    fflush(NULL);
    fputs("a C module needs a second Lua state, which a program built by rhoc cannot have\n", stderr);
    _exit(EXIT_FAILURE);
  }
  for (size_t i = 0; i < sizeof libraries / sizeof *libraries; i++) {
    luaL_requiref(L, libraries[i].name, libraries[i].func, true);
    rho_pop(L);
  }
}
