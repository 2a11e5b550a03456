// Hooks written in C, over runtime/lua/hooks.h.
#include "runtime/lua/api/state.h"

static_assert(RHO_HOOK_CALL == LUA_HOOKCALL && RHO_HOOK_RETURN == LUA_HOOKRET && RHO_HOOK_LINE == LUA_HOOKLINE &&
                  RHO_HOOK_COUNT == LUA_HOOKCOUNT && RHO_HOOK_TAIL_CALL == LUA_HOOKTAILCALL,
              "events and masks need no translation");

// The hook gets an empty frame that belongs to no function, and the record of level 0.
static void call_c_hook(const RhoHookCall *call) {
  lua_State *L = rho_current_state();
  lua_Debug record = {.event = (int)call->event, .currentline = -1};
  if (call->event == RHO_HOOK_LINE)
    record.currentline = (int)rho_lua_line_number(call->line);
  RhoCFrame frame;
  rho_open_frame(&frame, L);
  L->call = (RhoCFunctionCall){0};
  rho_lua_unyieldable++;
  ((lua_Hook)rho_lua_running->hook.c_function)(L, &record);
  rho_lua_unyieldable--;
  rho_close_frame(&frame);
}

// A hook that Lua code has set is shown to C as this function, so that C can put it back.
static RhoHookCode *lua_hook_code;

static void call_lua_hook(lua_State *L, lua_Debug *record) {
  (void)L;
  (void)record;
  lua_hook_code(rho_lua_running->hook.call);
}

void lua_sethook(lua_State *L, lua_Hook function, int mask, int count) {
  if (!function || mask == 0) {
    rho_lua_set_hook(L->thread, NULL, 0, count);
  } else if (function == call_lua_hook) {
    rho_lua_set_hook(L->thread, lua_hook_code, (uint8_t)mask, count);
  } else {
    rho_lua_set_hook(L->thread, call_c_hook, (uint8_t)mask, count);
    L->thread->hook.c_function = (void (*)(void))function;
  }
}

lua_Hook lua_gethook(lua_State *L) {
  const RhoHook *hook = &L->thread->hook;
  if (!hook->code || hook->code == call_c_hook)
    return (lua_Hook)hook->c_function;
  lua_hook_code = hook->code;
  return call_lua_hook;
}

int lua_gethookmask(lua_State *L) { return L->thread->hook.mask; }
int lua_gethookcount(lua_State *L) { return L->thread->hook.count; }
