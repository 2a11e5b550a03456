// Loading chunks, by way of the library's `load`.
#include "runtime/lua/api/state.h"
#include "runtime/lua/library/load.h"

int luaL_loadbufferx(lua_State *L, const char *bytes, size_t length, const char *name, const char *mode) {
  rho_push(L, (RhoValue)&rho_lua_basic_load);
  lua_pushlstring(L, bytes, length);
  lua_pushstring(L, name ? name : "?");
  lua_pushstring(L, mode);
  int status = lua_pcall(L, 3, 2, 0);
  if (status != LUA_OK)
    return status;
  RhoValue message = rho_pop(L);
  if (L->top[-1] != RHO_NIL)
    return LUA_OK;
  L->top[-1] = message;
  return LUA_ERRSYNTAX;
}

int luaL_loadstring(lua_State *L, const char *text) { return luaL_loadbuffer(L, text, strlen(text), text); }

typedef struct Reading {
  lua_Reader reader;
  void *data;
  RhoText text;
} Reading;

// The reader runs in the frame of lua_load's caller, whose values it may use.
RHO_BUILTIN(api, read_all) {
  lua_State *L = rho_lua_light_pointer(rho_argument(call, 1));
  Reading *reading = rho_lua_light_pointer(rho_argument(call, 2));
  for (;;) {
    size_t length = 0;
    const char *piece = reading->reader(L, reading->data, &length);
    if (!piece || length == 0)
      return rho_no_results();
    rho_lua_add_bytes(&reading->text, piece, length);
  }
}

int lua_load(lua_State *L, lua_Reader reader, void *data, const char *name, const char *mode) {
  Reading reading = {.reader = reader, .data = data};
  RhoValue arguments[] = {rho_lua_light_userdata(L), rho_lua_light_userdata(&reading)};
  int count = lua_gettop(L);
  RhoResults results;
  if (!rho_lua_protect((RhoValue)&rho_lua_api_read_all, arguments, 2, RHO_NIL, &results)) {
    lua_settop(L, count);
    rho_push(L, results.first);
    return rho_lua_status_of_error(results.first);
  }
  RhoValue text = rho_lua_finish_text(&reading.text);
  return luaL_loadbufferx(L, rho_bytes(text), rho_length(text), name, mode);
}

// The message of a syntax error starts with the path.
static bool is_about_file(RhoValue message, const char *action, const char *path) {
  RhoValue start = rho_lua_format("cannot %s %s", action, path ? path : "stdin");
  return strncmp(rho_bytes(message), rho_bytes(start), rho_length(start)) == 0;
}

int luaL_loadfilex(lua_State *L, const char *path, const char *mode) {
  RhoValue loaded = rho_lua_load_file(path, mode ? mode : "bt", rho_lua_globals_table);
  rho_push(L, loaded);
  if (!rho_is_lua_string(loaded))
    return LUA_OK;
  if (is_about_file(loaded, "open", path) || is_about_file(loaded, "read", path))
    return LUA_ERRFILE;
  return LUA_ERRSYNTAX;
}
