// Values between C and the stack: asking for their types, reading them and pushing them.
#include "runtime/lua/api/state.h"

// Types.

int lua_type(lua_State *L, int index) {
  const RhoValue *slot = rho_slot_at(L, index);
  if (slot == &rho_lua_no_value)
    return LUA_TNONE;
  return rho_type_code(*slot);
}

const char *lua_typename(lua_State *L, int type) {
  static const char *const names[LUA_NUMTYPES] = {
      [LUA_TNIL] = "nil",           [LUA_TBOOLEAN] = "boolean",   [LUA_TLIGHTUSERDATA] = "userdata",
      [LUA_TNUMBER] = "number",     [LUA_TSTRING] = "string",     [LUA_TTABLE] = "table",
      [LUA_TFUNCTION] = "function", [LUA_TUSERDATA] = "userdata", [LUA_TTHREAD] = "thread"};
  (void)L;
  return type == LUA_TNONE ? "no value" : names[type];
}

int lua_isnumber(lua_State *L, int index) { return rho_lua_to_number(rho_value_at(L, index)) != RHO_NIL; }
int lua_isinteger(lua_State *L, int index) { return rho_is_lua_integer(rho_value_at(L, index)); }
int lua_isstring(lua_State *L, int index) { return rho_is_text(rho_value_at(L, index)); }

// Reading.

int lua_toboolean(lua_State *L, int index) { return rho_is_truthy(rho_value_at(L, index)); }

lua_Number lua_tonumberx(lua_State *L, int index, int *is_number) {
  RhoValue number = rho_value_at(L, index);
  if (!rho_is_lua_number(number))
    number = rho_lua_to_number(number);
  if (is_number)
    *is_number = number != RHO_NIL;
  return number == RHO_NIL ? 0 : rho_as_double(number);
}

lua_Integer lua_tointegerx(lua_State *L, int index, int *is_integer) {
  RhoValue value = rho_value_at(L, index);
  int64_t integer = rho_integer_value(value);
  bool converts = rho_has_integer_tag(value) || rho_lua_to_integer(value, &integer);
  if (is_integer)
    *is_integer = converts;
  return converts ? integer : 0;
}

// A number is replaced by its text, which keeps that alive.
__attribute__((noinline)) static RhoValue convert_to_string(lua_State *L, int index) {
  RhoValue value = rho_value_at(L, index);
  if (!rho_is_lua_number(value))
    return RHO_NIL;
  char text[RHO_NUMBER_SIZE];
  RhoValue string = rho_lua_string(text, rho_lua_spell_number(text, value));
  rho_lua_store_at(L, index, string);
  return string;
}

const char *lua_tolstring(lua_State *L, int index, size_t *length) {
  RhoValue string = rho_value_at(L, index);
  if (!rho_is_lua_string(string))
    string = convert_to_string(L, index);
  if (length)
    *length = string == RHO_NIL ? 0 : rho_length(string);
  return string == RHO_NIL ? NULL : rho_bytes(string);
}

const void *lua_topointer(lua_State *L, int index) { return rho_lua_address_of(rho_value_at(L, index)); }

lua_Unsigned lua_rawlen(lua_State *L, int index) {
  RhoValue value = rho_value_at(L, index);
  switch (rho_type_of(value)) {
  case RHO_TYPE_STRING: return rho_length(value);
  case RHO_TYPE_TABLE: return (lua_Unsigned)rho_lua_raw_length(value);
  case RHO_TYPE_USERDATA: return rho_block_size(value);
  default: return 0;
  }
}

// Pushing.

void lua_pushnil(lua_State *L) { rho_push(L, RHO_NIL); }
void lua_pushboolean(lua_State *L, int truth) { rho_push(L, rho_boolean(truth)); }
void lua_pushnumber(lua_State *L, lua_Number number) { rho_push(L, rho_double(number)); }
void lua_pushinteger(lua_State *L, lua_Integer integer) { rho_push(L, rho_wide(integer)); }

const char *lua_pushlstring(lua_State *L, const char *bytes, size_t length) {
  RhoValue string;
  if (length <= 1) {
    string = rho_lua_string(bytes, length);
  } else {
    string = rho_lua_new_bytes(length);
    memcpy(rho_bytes(string), bytes, length);
  }
  rho_push(L, string);
  return rho_bytes(string);
}

const char *lua_pushstring(lua_State *L, const char *text) {
  if (text)
    return lua_pushlstring(L, text, strlen(text));
  lua_pushnil(L);
  return NULL;
}

size_t lua_stringtonumber(lua_State *L, const char *text) {
  RhoValue number = rho_lua_to_number(rho_lua_text(text));
  if (number == RHO_NIL)
    return 0;
  rho_push(L, number);
  return strlen(text) + 1;
}
