// Checking the arguments of a C function. The messages are those of the standard library.
#include "runtime/lua/api/state.h"

int luaL_argerror(lua_State *L, int argument, const char *complaint) {
  if (!L->call.function)
    return luaL_error(L, "bad argument #%d (%s)", argument, complaint);
  RhoCall call = rho_call_of(L);
  rho_lua_bad_argument(&call, (uint32_t)argument, "%s", complaint);
}

int luaL_typeerror(lua_State *L, int argument, const char *expected) {
  const char *found = "no value";
  if (!lua_isnone(L, argument))
    found = rho_lua_argument_type_name(rho_value_at(L, argument));
  return luaL_argerror(L, argument, rho_bytes(rho_lua_format("%s expected, got %s", expected, found)));
}

void luaL_checktype(lua_State *L, int argument, int type) {
  if (lua_type(L, argument) != type)
    luaL_typeerror(L, argument, lua_typename(L, type));
}

void luaL_checkany(lua_State *L, int argument) {
  if (rho_slot_at(L, argument) == &rho_lua_no_value)
    luaL_argerror(L, argument, "value expected");
}

lua_Number luaL_checknumber(lua_State *L, int argument) {
  RhoValue value = rho_value_at(L, argument);
  if (RHO_LIKELY(rho_is_lua_number(value)))
    return rho_as_double(value);
  if (!lua_isnumber(L, argument))
    luaL_typeerror(L, argument, "number");
  return lua_tonumber(L, argument);
}

lua_Integer luaL_checkinteger(lua_State *L, int argument) {
  RhoValue value = rho_value_at(L, argument);
  if (RHO_LIKELY(rho_has_integer_tag(value)))
    return rho_integer_value(value);
  int64_t integer;
  if (rho_lua_to_integer(value, &integer))
    return integer;
  if (!lua_isnumber(L, argument))
    return luaL_typeerror(L, argument, "number");
  return luaL_argerror(L, argument, "number has no integer representation");
}

const char *luaL_checklstring(lua_State *L, int argument, size_t *length) {
  const char *text = lua_tolstring(L, argument, length);
  if (!text)
    luaL_typeerror(L, argument, "string");
  return text;
}

static bool is_absent(const lua_State *L, int argument) { return rho_value_at(L, argument) == RHO_NIL; }

lua_Number luaL_optnumber(lua_State *L, int argument, lua_Number otherwise) {
  return is_absent(L, argument) ? otherwise : luaL_checknumber(L, argument);
}

lua_Integer luaL_optinteger(lua_State *L, int argument, lua_Integer otherwise) {
  return is_absent(L, argument) ? otherwise : luaL_checkinteger(L, argument);
}

const char *luaL_optlstring(lua_State *L, int argument, const char *otherwise, size_t *length) {
  if (!is_absent(L, argument))
    return luaL_checklstring(L, argument, length);
  if (length)
    *length = otherwise ? strlen(otherwise) : 0;
  return otherwise;
}

int luaL_checkoption(lua_State *L, int argument, const char *otherwise, const char *const words[]) {
  const char *word = otherwise;
  if (!otherwise || !is_absent(L, argument))
    word = luaL_checkstring(L, argument);
  for (int i = 0; words[i]; i++)
    if (strcmp(words[i], word) == 0)
      return i;
  return luaL_argerror(L, argument, lua_pushfstring(L, "invalid option '%s'", word));
}
