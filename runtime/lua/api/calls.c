// Calls from C into Lua, and errors.
#include "runtime/lua/api/state.h"

static bool is_message(RhoValue error, const char *text) {
  return rho_is_lua_string(error) && rho_length(error) == strlen(text) && strcmp(rho_bytes(error), text) == 0;
}

int rho_lua_status_of_error(RhoValue error) { return is_message(error, "not enough memory") ? LUA_ERRMEM : LUA_ERRRUN; }

// A call from C that is under way.
typedef struct Call {
  RhoCFrame frame;
  RhoValue function;
  const RhoValue *arguments;
  bool may_yield;
  unsigned unyieldable;  // as it was before
  unsigned resume_count; // of the thread, as it was before
} Call;

static inline void begin_call(Call *call, lua_State *L, int argument_count, lua_KFunction continuation) {
  call->arguments = L->top - argument_count;
  call->function = call->arguments[-1];
  call->may_yield = continuation && L->call.function && rho_lua_may_yield(L);
  call->unyieldable = rho_lua_unyieldable;
  call->resume_count = L->thread->resume_count;
  // The function and its arguments give way to the new frame. They are read before anything else is pushed.
  L->top -= argument_count + 1;
  rho_open_frame(&call->frame, L);
  if (call->may_yield)
    rho_lua_unyieldable = 0;
}

static inline void end_call(const Call *call, RhoResults results, int wanted) {
  lua_State *L = call->frame.state;
  rho_lua_unyieldable = call->unyieldable;
  rho_close_frame(&call->frame);
  if (wanted == 1) {
    rho_push(L, results.first);
    return;
  }
  if (wanted != LUA_MULTRET)
    results.count = rho_smaller_size(results.count, (size_t)wanted);
  rho_lua_push_results(L, results);
  for (int count = (int)results.count; count < wanted; count++)
    rho_push(L, RHO_NIL);
}

static bool has_yielded(const Call *call) {
  return call->may_yield && rho_lua_running->resume_count != call->resume_count;
}

void lua_callk(lua_State *L, int argument_count, int wanted, lua_KContext context, lua_KFunction continuation) {
  Call call;
  begin_call(&call, L, argument_count, continuation);
  end_call(&call, rho_lua_call(call.function, call.arguments, (uint32_t)argument_count, 0), wanted);
  if (has_yielded(&call))
    rho_lua_continue_with((RhoCContinuation){.function = continuation, .context = context, .status = LUA_YIELD});
}

// Where the call may yield, an error goes to the continuation too.
int lua_pcallk(lua_State *L, int argument_count, int wanted, int handler_index, lua_KContext context,
               lua_KFunction continuation) {
  RhoValue handler = handler_index ? rho_value_at(L, handler_index) : RHO_NIL;
  Call call;
  begin_call(&call, L, argument_count, continuation);
  RhoResults results;
  if (rho_lua_protect(call.function, call.arguments, (uint32_t)argument_count, handler, &results)) {
    end_call(&call, results, wanted);
    if (has_yielded(&call))
      rho_lua_continue_with((RhoCContinuation){.function = continuation, .context = context, .status = LUA_YIELD});
    return LUA_OK;
  }
  end_call(&call, results, 1);
  int status = rho_lua_status_of_error(results.first);
  if (handler != RHO_NIL && is_message(results.first, "error in error handling"))
    status = LUA_ERRERR;
  if (call.may_yield)
    rho_lua_continue_with((RhoCContinuation){.function = continuation, .context = context, .status = status});
  return status;
}

int rho_lua_call_with_frame(lua_State *L, RhoValue function) {
  int count = lua_gettop(L);
  rho_push(L, function);
  for (int index = 1; index <= count; index++)
    lua_pushvalue(L, index);
  lua_call(L, count, LUA_MULTRET);
  return lua_gettop(L) - count;
}

// Errors.

int lua_error(lua_State *L) {
  rho_lua_error_line = L->call.line;
  rho_lua_throw(rho_pop(L));
}

void luaL_where(lua_State *L, int level) {
  RhoLevel found = rho_lua_level_of_state(L, level);
  rho_push(L, rho_lua_where(found.exists ? found.line : 0));
}

int luaL_error(lua_State *L, const char *format, ...) {
  luaL_where(L, 1);
  va_list arguments;
  va_start(arguments, format);
  lua_pushvfstring(L, format, arguments);
  va_end(arguments);
  lua_concat(L, 2);
  return lua_error(L);
}
