// Lua's operators on values of the stack.
#include "runtime/lua/api/state.h"

typedef struct Operator {
  RhoValue (*apply)(RhoValue a, RhoValue b, RhoLine line);
  int operand_count;
} Operator;

static const Operator operators[] = {[LUA_OPADD] = {rho_lua_add, 2},
                                     [LUA_OPSUB] = {rho_lua_subtract, 2},
                                     [LUA_OPMUL] = {rho_lua_multiply, 2},
                                     [LUA_OPMOD] = {rho_lua_modulo, 2},
                                     [LUA_OPPOW] = {rho_lua_power, 2},
                                     [LUA_OPDIV] = {rho_lua_divide, 2},
                                     [LUA_OPIDIV] = {rho_lua_floor_divide, 2},
                                     [LUA_OPBAND] = {rho_lua_and, 2},
                                     [LUA_OPBOR] = {rho_lua_or, 2},
                                     [LUA_OPBXOR] = {rho_lua_xor, 2},
                                     [LUA_OPSHL] = {rho_lua_shift_left, 2},
                                     [LUA_OPSHR] = {rho_lua_shift_right, 2},
                                     [LUA_OPUNM] = {rho_lua_negate, 1},
                                     [LUA_OPBNOT] = {rho_lua_complement, 1}};

// A unary operator gets its operand twice, as its metamethod does.
void lua_arith(lua_State *L, int code) {
  int count = operators[code].operand_count;
  RhoValue result = operators[code].apply(L->top[-count], L->top[-1], 0);
  L->top -= count;
  rho_push(L, result);
}

static bool are_valid(const lua_State *L, int left, int right) {
  return rho_slot_at(L, left) != &rho_lua_no_value && rho_slot_at(L, right) != &rho_lua_no_value;
}

int lua_rawequal(lua_State *L, int left, int right) {
  return are_valid(L, left, right) && rho_lua_raw_equal(rho_value_at(L, left), rho_value_at(L, right));
}

int lua_compare(lua_State *L, int left, int right, int code) {
  static bool (*const comparisons[])(RhoValue a, RhoValue b, RhoLine line) = {
      [LUA_OPEQ] = rho_lua_equal, [LUA_OPLT] = rho_lua_less, [LUA_OPLE] = rho_lua_at_most};
  return are_valid(L, left, right) && comparisons[code](rho_value_at(L, left), rho_value_at(L, right), 0);
}

void lua_concat(lua_State *L, int count) {
  if (count == 0)
    lua_pushliteral(L, "");
  if (count <= 1)
    return;
  RhoValue parts = rho_new_array((size_t)count, RHO_NIL);
  L->top -= count;
  memcpy(rho_fields(parts), L->top, (size_t)count * sizeof(RhoValue));
  rho_push(L, rho_lua_concat_all(parts, 0));
}

void lua_len(lua_State *L, int index) { rho_push(L, rho_lua_length(rho_value_at(L, index), 0)); }

lua_Integer luaL_len(lua_State *L, int index) {
  int64_t length = 0;
  if (!rho_lua_to_integer(rho_lua_length(rho_value_at(L, index), 0), &length))
    luaL_error(L, "object length is not an integer");
  return length;
}
