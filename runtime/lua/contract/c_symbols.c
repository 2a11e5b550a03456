// Spells the names of the functions that open modules, and knows those of the C API's earlier versions.
#include "runtime/lua/contract/c_symbols.h"

#include <string.h>

size_t rho_lua_opener_stems(const char *module, RhoOpenerStem stems[RHO_MOST_OPENER_STEMS]) {
  stems[0] = (RhoOpenerStem){module, strcspn(module, "-")};
  const char *hyphen = strchr(module, '-');
  if (!hyphen)
    return 1;
  stems[1] = (RhoOpenerStem){hyphen + 1, strlen(hyphen + 1)};
  return 2;
}

void rho_lua_spell_opener(char *name, RhoOpenerStem stem) {
  char *rest = stpcpy(name, RHO_LUA_OPENER_PREFIX);
  for (size_t i = 0; i < stem.length; i++)
    rest[i] = (char)(stem.start[i] == '.' ? '_' : stem.start[i]);
  rest[stem.length] = '\0';
}

// Many of these live on as macros, so a module's source may still use them. Each has a space on both sides.
static const struct {
  const char *versions, *symbols;
} retired[] = {
    {"LuaJIT", " luaJIT_setmode luaJIT_profile_start luaJIT_profile_stop luaJIT_profile_dumpstack lua_loadx "},
    {"Lua 5.1 or LuaJIT", " luaL_findtable luaL_loadbuffer luaL_loadfile luaL_prepbuffer luaL_register luaL_typerror "
                          "lua_call lua_cpcall lua_equal lua_getfenv lua_lessthan lua_objlen lua_pcall lua_setfenv "
                          "lua_setlevel lua_tointeger lua_tonumber lua_yield "},
    {"Lua 5.2", " luaL_checkunsigned luaL_optunsigned lua_getctx lua_pushunsigned lua_tounsignedx "},
    {"Lua 5.1, 5.2 or LuaJIT", " luaL_openlib luaL_pushmodule lua_insert lua_remove lua_replace "},
    {"Lua 5.2 or 5.3", " lua_getuservalue lua_setuservalue "},
    {"Lua 5.3 or older", " lua_newuserdata "},
};

const char *rho_lua_versions_with(const char *symbol) {
  if (strncmp(symbol, "lua", strlen("lua")) != 0)
    return NULL;
  size_t length = strlen(symbol);
  for (size_t i = 0; i < sizeof retired / sizeof *retired; i++)
    for (const char *found = strstr(retired[i].symbols, symbol); found; found = strstr(found + 1, symbol))
      if (found[-1] == ' ' && found[length] == ' ')
        return retired[i].versions;
  return NULL;
}
