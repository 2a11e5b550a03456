// Slots that are to be closed. Their values are in the same list as those of Lua's `<close>` variables, so errors and
// coroutine.close see to both in the right order.
#include "runtime/core/memory.h"
#include "runtime/lua/api/state.h"

// C may also mark a slot of a thread that is not running, which has a list of its own.
static bool uses_running_list(const lua_State *L) { return L->thread == rho_lua_running || L == rho_current_state(); }

static RhoValue list_of(const lua_State *L) { return uses_running_list(L) ? rho_lua_closing : L->thread->closing; }

static void set_list(const lua_State *L, RhoValue list) {
  if (uses_running_list(L))
    rho_lua_closing = list;
  else
    rho_store((RhoValue)L->thread, &L->thread->closing, list);
}

void lua_toclose(lua_State *L, int index) {
  const RhoValue *slot = rho_slot_at(L, index);
  assert(!rho_has_marked_slots(L, slot) && "a slot is marked only above the others");
  if (!rho_is_truthy(*slot))
    return;
  if (rho_lua_metamethod(*slot, RHO_ON_CLOSE) == RHO_NIL)
    rho_lua_fail(0, "variable '(C temporary)' got a non-closable value");
  L->marked = rho_resize(L->marked, (L->marked_count + 1) * sizeof *L->marked);
  set_list(L, rho_new_pair(*slot, list_of(L)));
  L->marked[L->marked_count++] = rho_height(L, slot);
}

void rho_lua_close_slots(lua_State *L, size_t height) {
  while (L->marked_count > 0 && L->marked[L->marked_count - 1] >= height) {
    L->marked_count--;
    const RhoValue *pair = rho_pair_fields(list_of(L));
    RhoValue value = pair[RHO_PAIR_HEAD];
    set_list(L, pair[RHO_PAIR_TAIL]);
    (void)RHO_LUA_CALL(0, rho_lua_metamethod(value, RHO_ON_CLOSE), value, RHO_NIL);
  }
}

void lua_closeslot(lua_State *L, int index) {
  size_t height = rho_height(L, rho_slot_at(L, index));
  rho_lua_close_slots(L, height);
  L->bottom[height] = RHO_NIL;
}
