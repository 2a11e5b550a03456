// The coroutine library.
#include "runtime/lua/library.h"
#include "runtime/lua/threads.h"

// Of coroutines that wait for one another.
enum { NESTING_LIMIT = 197 };

static const char *const status_names[] = {"suspended", "running", "normal", "dead"};
static unsigned nesting;

static RhoThread *thread_argument(const RhoCall *call) {
  if (!rho_has_shape(rho_argument(call, 1), RHO_THREAD))
    rho_wrong_type(call, 1, "thread");
  return (RhoThread *)call->arguments[0];
}

static RhoResults leave(RhoStatus status, const RhoValue *values, size_t count) {
  RhoThread *resumer = (RhoThread *)rho_lua_running->resumer;
  rho_lua_running->status = status;
  resumer->status = RHO_RUNNING;
  return rho_lua_switch(resumer, values, count, NULL);
}

__attribute__((noinline)) static void finish(RhoResults results) {
  RhoValue values[results.count + 1];
  rho_lua_copy_results(values, results);
  leave(RHO_DEAD, values, results.count);
}

// What is still to be closed after an error waits for coroutine.close.
static void run_body(RhoResults given) {
  RhoThread *thread = rho_lua_running;
  RhoValue arguments[given.count + 1];
  rho_lua_copy_results(arguments, given);
  RhoResults results;
  thread->has_failed = !rho_lua_try(thread->function, arguments, (uint32_t)given.count, RHO_NIL, &results);
  thread->function = RHO_NIL;
  if (thread->has_failed)
    rho_store((RhoValue)thread, &thread->function, results.first);
  finish(results);
}

static bool resume(RhoThread *thread, const RhoValue *values, size_t count, RhoResults *results) {
  if (thread->status != RHO_SUSPENDED || nesting == NESTING_LIMIT) {
    *results = rho_result(rho_lua_text(thread->status == RHO_DEAD        ? "cannot resume dead coroutine"
                                       : thread->status == RHO_SUSPENDED ? "C stack overflow"
                                                                         : "cannot resume non-suspended coroutine"));
    return false;
  }
  rho_store((RhoValue)thread, &thread->resumer, (RhoValue)rho_lua_running);
  rho_lua_running->status = RHO_NORMAL;
  thread->status = RHO_RUNNING;
  nesting++;
  *results = rho_lua_switch(thread, values, count, run_body);
  nesting--;
  thread->resumer = RHO_NIL;
  return !thread->has_failed;
}

// Returns whether there is an error in the end.
static bool close_thread(RhoThread *thread, RhoValue *error) {
  RhoValue own = rho_lua_closing;
  bool failed = thread->has_failed;
  *error = failed ? thread->function : RHO_NIL;
  rho_lua_closing = thread->closing;
  rho_lua_release_stack(thread);
  thread->closing = thread->function = RHO_NIL;
  thread->has_failed = false;
  thread->status = RHO_RUNNING;
  rho_lua_unyieldable++;
  failed = rho_lua_close_until(RHO_NIL, failed, error, RHO_NIL);
  rho_lua_unyieldable--;
  thread->status = RHO_DEAD;
  rho_lua_closing = own;
  return failed;
}

RHO_BUILTIN(coroutine, create) { return rho_result((RhoValue)rho_lua_new_thread(rho_function_argument(call, 1))); }

RHO_BUILTIN(coroutine, resume) {
  RhoResults results;
  bool succeeded = resume(thread_argument(call), call->arguments + 1, call->count - 1, &results);
  return rho_lua_prepend(rho_boolean(succeeded), results);
}

static RhoResults resume_wrapped(const RhoCall *call) {
  RhoThread *thread = (RhoThread *)*rho_held(call);
  RhoResults results;
  if (resume(thread, call->arguments, call->count, &results))
    return results;
  RhoValue error = results.first;
  if (thread->has_failed)
    close_thread(thread, &error);
  rho_lua_throw(rho_is_lua_string(error) ? rho_lua_concat_2(rho_lua_where(call->line), error, 0) : error);
}

RHO_BUILTIN(coroutine, wrap) {
  RhoValue thread = run_coroutine_create(call).first;
  return rho_result(rho_lua_new_builtin(resume_wrapped, "?", &thread, 1));
}

RHO_BUILTIN(coroutine, yield) {
  if (rho_lua_running == rho_lua_main_thread)
    rho_lua_fail(0, "attempt to yield from outside a coroutine");
  if (rho_lua_unyieldable)
    rho_lua_fail(0, "attempt to yield across a C-call boundary");
  return leave(RHO_SUSPENDED, call->arguments, call->count);
}

RHO_BUILTIN(coroutine, status) { return rho_result(rho_lua_text(status_names[thread_argument(call)->status])); }
RHO_BUILTIN(coroutine, running) {
  return RHO_RESULTS((RhoValue)rho_lua_running, rho_boolean(rho_lua_running == rho_lua_main_thread));
}

RHO_BUILTIN(coroutine, isyieldable) {
  const RhoThread *thread = call->count ? thread_argument(call) : rho_lua_running;
  return rho_result(rho_boolean(thread != rho_lua_main_thread &&
                                !(thread == rho_lua_running ? rho_lua_unyieldable : thread->unyieldable)));
}

RHO_BUILTIN(coroutine, close) {
  RhoThread *thread = thread_argument(call);
  if (thread->status == RHO_RUNNING || thread->status == RHO_NORMAL)
    rho_lua_fail(call->line, "cannot close a %s coroutine", status_names[thread->status]);
  RhoValue error;
  return close_thread(thread, &error) ? RHO_RESULTS(RHO_FALSE, error) : rho_result(RHO_TRUE);
}

void rho_lua_open_coroutine(void) {
  static const RhoBuiltin *const builtins[] = {
      &rho_lua_coroutine_create,      &rho_lua_coroutine_resume, &rho_lua_coroutine_wrap,
      &rho_lua_coroutine_yield,       &rho_lua_coroutine_status, &rho_lua_coroutine_running,
      &rho_lua_coroutine_isyieldable, &rho_lua_coroutine_close,  NULL};
  rho_new_library("coroutine", builtins);
}
