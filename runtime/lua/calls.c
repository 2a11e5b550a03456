// Calls between C and Lua.
#include "runtime/core/primitives.h"
#include "runtime/lua/library/library.h"

// Of `__call` metamethods that are found through one another. Each adds an argument.
enum { CHAIN_LIMIT = 20000 };

uintptr_t rho_lua_stack_limit;
unsigned rho_lua_unyieldable;

static void check_count(size_t count) {
  if (count > RHO_LUA_VALUE_LIMIT)
    rho_lua_fail(0, "stack overflow");
}

RhoResults rho_lua_call(RhoValue function, const RhoValue *arguments, uint32_t count, RhoLine line) {
  rho_lua_check_depth(line);
  RhoValue first[RHO_REGISTER_ARGUMENTS] = {0};
  for (uint32_t i = 0; i < count; i++)
    (i < RHO_REGISTER_ARGUMENTS ? first : rho_passed)[i] = arguments[i];
  if (!rho_is_function(function) && rho_lua_metamethod(function, RHO_ON_CALL) == RHO_NIL)
    rho_lua_fail(line, "attempt to call a %s value", rho_lua_type_name(function));
  RhoCallRecord record = {rho_latest_call, line};
  rho_latest_call = &record;
  RhoResults results = rho_code_of(function)(function, rho_call_word(0, count), first[0], first[1], first[2], first[3]);
  rho_latest_call = record.earlier;
  return results;
}

RhoResults rho_lua_call_unyieldable(RhoValue function, const RhoValue *arguments, uint32_t count) {
  rho_lua_unyieldable++;
  RhoResults results = rho_lua_call(function, arguments, count, 0);
  rho_lua_unyieldable--;
  return results;
}

RhoResults rho_lua_call_other(RhoValue callee, uint64_t call, RhoValue a0, RhoValue a1, RhoValue a2, RhoValue a3) {
  RhoValue method = rho_lua_metamethod(callee, RHO_ON_CALL);
  uint32_t count = (uint32_t)call;
  if (method == RHO_NIL) {
    // The call has a record already, but no function has begun.
    if (rho_latest_call && rho_latest_call->line == call >> 32)
      rho_latest_call = rho_latest_call->earlier;
    rho_lua_fail_on(callee, "call", 0, (RhoLine)(call >> 32));
  }
  if (count >= CHAIN_LIMIT && !rho_is_function(method))
    rho_lua_fail((RhoLine)(call >> 32), "stack overflow");
  check_count(count);
  if (count > RHO_REGISTER_ARGUMENTS)
    memmove(rho_passed + RHO_REGISTER_ARGUMENTS + 1, rho_passed + RHO_REGISTER_ARGUMENTS,
            (count - RHO_REGISTER_ARGUMENTS) * sizeof(RhoValue));
  rho_passed[RHO_REGISTER_ARGUMENTS] = a3;
  RhoCode *code = rho_code_of(method);
  __attribute__((musttail)) return code(method, call + 1, callee, a0, a1, a2);
}

RhoResults rho_lua_return(const RhoValue *values, size_t count) {
  for (size_t i = 1; i < count; i++)
    rho_passed[i] = values[i];
  return (RhoResults){count ? values[0] : RHO_NIL, count};
}

RhoResults rho_lua_prepend(RhoValue first, RhoResults others) {
  check_count(others.count);
  rho_shift(others.count, 1, 0);
  rho_passed[1] = others.first;
  return (RhoResults){first, others.count + 1};
}

void rho_lua_copy_results(RhoValue *to, RhoResults results) {
  for (size_t i = 0; i < results.count; i++)
    to[i] = i ? rho_passed[i] : results.first;
}

// The arguments are copied to the stack, where the collector sees them and calls leave them alone.
__attribute__((noinline)) static RhoResults run_with_many(RhoCall *call) {
  rho_lua_check_room(call->count, call->line);
  RhoValue all[call->count];
  memcpy(all, rho_passed, sizeof all);
  call->arguments = memcpy(all, call->arguments, RHO_REGISTER_ARGUMENTS * sizeof(RhoValue));
  return call->function->run(call);
}

RhoResults rho_lua_run_builtin(RhoValue closure, uint64_t word, RhoValue a0, RhoValue a1, RhoValue a2, RhoValue a3) {
  RhoCall call = {(const RhoBuiltin *)closure, (RhoValue[]){a0, a1, a2, a3}, (uint32_t)word, (RhoLine)(word >> 32)};
  return RHO_UNLIKELY(call.count > RHO_REGISTER_ARGUMENTS) ? run_with_many(&call) : call.function->run(&call);
}

RhoValue rho_lua_new_builtin(RhoBuiltinCode *run, const char *name, const RhoValue *held, uint32_t count) {
  uint32_t length = sizeof(RhoBuiltin) / sizeof(RhoValue) - 1 + count;
  RhoBuiltin *builtin = (RhoBuiltin *)rho_new_object(RHO_CLOSURE, length, length);
  *builtin = (RhoBuiltin){RHO_CLOSURE, length, rho_lua_run_builtin, run, name};
  memcpy(builtin + 1, held, count * sizeof(RhoValue));
  return (RhoValue)builtin;
}
