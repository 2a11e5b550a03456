// Moving values about on the value stack.
#include "runtime/lua/api/state.h"

int lua_gettop(lua_State *L) { return (int)(L->top - L->base); }

const RhoValue *rho_lua_slot_below_stack(int index) {
  enum { REGISTRY_INDEX_OF_5_1 = -10000 }; // the globals and the upvalues follow it
  if (index <= REGISTRY_INDEX_OF_5_1)
    rho_lua_fail(0, "a C module uses the stack index %d: it was built for Lua 5.1 or LuaJIT, not for Lua 5.4", index);
  return &rho_lua_no_value;
}

int lua_absindex(lua_State *L, int index) {
  if (index > 0 || index <= LUA_REGISTRYINDEX || index < L->bottom - L->top)
    return index;
  return lua_gettop(L) + index + 1;
}

__attribute__((noinline)) static void set_height(lua_State *L, size_t height) {
  rho_lua_close_slots(L, height);
  while (rho_height(L, L->top) < height)
    rho_push(L, RHO_NIL);
  L->top = L->bottom + height;
}

void lua_settop(lua_State *L, int index) {
  ptrdiff_t count = L->top - L->base;
  ptrdiff_t wanted = index >= 0 ? index : count + index + 1;
  if (wanted > count || L->marked_count > 0)
    set_height(L, rho_height(L, L->base) + (size_t)wanted);
  else
    L->top = L->base + wanted;
}

void lua_pushvalue(lua_State *L, int index) { rho_push(L, rho_value_at(L, index)); }

void rho_lua_store_at(lua_State *L, int index, RhoValue value) {
  RhoValue *slot = (RhoValue *)rho_slot_at(L, index);
  assert(slot != &rho_lua_no_value && "the index must be valid");
  if (index < LUA_REGISTRYINDEX)
    rho_store((RhoValue)L->call.function, slot, value);
  else
    *slot = value;
}

void lua_copy(lua_State *L, int from, int to) { rho_lua_store_at(L, to, rho_value_at(L, from)); }

static void reverse(RhoValue *start, RhoValue *end) {
  while (end - start > 1) {
    end--;
    RhoValue first = *start;
    *start = *end;
    *end = first;
    start++;
  }
}

// Rotation by three reversals.
void lua_rotate(lua_State *L, int index, int count) {
  RhoValue *start = L->base + lua_absindex(L, index) - 1;
  RhoValue *new_start = count >= 0 ? L->top - count : start - count;
  reverse(start, new_start);
  reverse(new_start, L->top);
  reverse(start, L->top);
}

// The stack grows as values are pushed.
int lua_checkstack(lua_State *L, int count) { return (ptrdiff_t)rho_height(L, L->top) + count <= LUAI_MAXSTACK; }

void luaL_checkstack(lua_State *L, int count, const char *message) {
  if (lua_checkstack(L, count))
    return;
  if (message)
    luaL_error(L, "stack overflow (%s)", message);
  luaL_error(L, "stack overflow");
}

void lua_xmove(lua_State *from, lua_State *to, int count) {
  if (from == to)
    return;
  rho_make_room(to, (size_t)count);
  from->top -= count;
  memcpy(to->top, from->top, (size_t)count * sizeof(RhoValue));
  to->top += count;
}
