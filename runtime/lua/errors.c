// Raising and catching errors, and closing variables on the way.
#include "runtime/lua/contract/numerals.h"
#include "runtime/lua/primitives.h"

// A message handler that fails is given its own error, this many times.
enum { HANDLER_DEPTH_LIMIT = 20 };

struct RhoCatch {
  void *target[5]; // for __builtin_setjmp. A jmp_buf would be a third of a coroutine's stack.
  RhoCatch *outer;
  RhoValue handler;
  volatile RhoValue error;
  volatile unsigned handler_depth;
};

RhoCatch *rho_lua_catch;
RhoLine rho_lua_error_line;
RHO_ROOT RhoValue rho_lua_closing = RHO_NIL;

// Places.

RhoValue rho_lua_note_part(RhoLine line, unsigned index) {
  const char *part = rho_place_of(line).note;
  for (; index > 0 && *part; index--) {
    part += strcspn(part, "\t");
    part += *part != '\0';
  }
  return rho_lua_string(part, strcspn(part, "\t"));
}

const char *rho_lua_source_of(RhoLine line) {
  const char *path = rho_place_of(line).path ?: "?";
  return *path == RHO_LOADED_MARK ? path + 1 : rho_bytes(rho_lua_format("@%s", path));
}

RhoValue rho_lua_chunk_name(RhoLine line) {
  char shown[RHO_CHUNK_NAME_SIZE];
  rho_lua_shorten_chunk_name(shown, rho_lua_source_of(line));
  return rho_lua_text(shown);
}

RhoValue rho_lua_where(RhoLine line) {
  return line ? rho_lua_format("%s:%u: ", rho_bytes(rho_lua_chunk_name(line)), rho_place_of(line).line)
              : rho_lua_text("");
}

// Raising.

// The message handler is called from `line`, which is how a traceback learns of it.
RHO_FAILURE static void throw_from(RhoLine line, RhoValue error) {
  RhoCatch *catcher = rho_lua_catch;
  if (!catcher)
    rho_lua_end_coroutine(error, line);
  rho_lua_unyieldable++; // until the error is caught
  if (catcher->handler != RHO_NIL && ++catcher->handler_depth > HANDLER_DEPTH_LIMIT)
    error = rho_lua_text("error in error handling");
  else if (catcher->handler != RHO_NIL)
    error = RHO_LUA_CALL(line, catcher->handler, error);
  catcher->error = error;
  __builtin_longjmp(catcher->target, 1);
}

void rho_lua_throw(RhoValue error) { throw_from(0, error); }

void rho_lua_fail(RhoLine line, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  RhoValue cause = rho_lua_format_list(format, arguments);
  va_end(arguments);
  bool is_recorded = rho_latest_call && rho_latest_call->line == line;
  throw_from(is_recorded ? 0 : line, rho_lua_concat_2(rho_lua_where(line), cause, 0));
}

void rho_lua_fail_on(RhoValue value, const char *action, unsigned operand, RhoLine line) {
  const char *name = rho_bytes(rho_lua_note_part(line, operand + 1));
  rho_lua_fail(line, "attempt to %s a %s value%s%s%s", action, rho_lua_type_name(value), *name ? " (" : "", name,
               *name ? ")" : "");
}

void rho_lua_overflow(RhoLine line) {
  // The limit is even, until it is lowered into the reserve. Catching the error restores it.
  if (!(rho_lua_stack_limit & 1))
    rho_lua_stack_limit -= RHO_STACK_RESERVE / 2 + 1;
  else if (rho_lua_catch)
    rho_lua_catch->handler_depth = HANDLER_DEPTH_LIMIT;
  rho_lua_fail(line, "stack overflow");
}

const char *rho_lua_describe_error(RhoValue error) {
  if (rho_is_lua_string(error) || rho_is_lua_number(error) || rho_lua_metamethod(error, RHO_ON_TO_STRING) != RHO_NIL)
    return rho_bytes(rho_lua_to_string(error, 0));
  return rho_bytes(rho_lua_format("(error object is a %s value)", rho_bytes(rho_lua_type(error))));
}

// Catching.

bool rho_lua_try(RhoValue function, const RhoValue *arguments, uint32_t count, RhoValue handler, RhoResults *results) {
  RhoCatch catcher;
  catcher.outer = rho_lua_catch;
  catcher.handler = handler;
  catcher.handler_depth = 0;
  const RhoCallRecord *latest_call = rho_latest_call;
  uintptr_t stack_limit = rho_lua_stack_limit;
  unsigned unyieldable = rho_lua_unyieldable;
  rho_lua_catch = &catcher;
  if (__builtin_setjmp(catcher.target) == 0) {
    *results = rho_lua_call(function, arguments, count, 0);
    rho_lua_catch = catcher.outer;
    return true;
  }
  rho_lua_catch = catcher.outer;
  rho_latest_call = latest_call;
  rho_lua_stack_limit = stack_limit;
  rho_lua_unyieldable = unyieldable;
  *results = (RhoResults){catcher.error, 1};
  return false;
}

bool rho_lua_protect(RhoValue function, const RhoValue *arguments, uint32_t count, RhoValue handler,
                     RhoResults *results) {
  RhoValue closing = rho_lua_closing;
  return rho_lua_try(function, arguments, count, handler, results) ||
         !rho_lua_close_until(closing, true, &results->first, handler);
}

// Variables to be closed.

void rho_lua_mark_for_closing(RhoValue value, RhoLine line) {
  if (rho_lua_metamethod(value, RHO_ON_CLOSE) == RHO_NIL)
    rho_lua_fail(line, "variable '%s' got a non-closable value", rho_bytes(rho_lua_note_part(line, 1)));
  rho_lua_closing = rho_new_pair(value, rho_lua_closing);
}

static RhoValue take_closing(RhoValue *method, RhoLine line) {
  RhoValue value = rho_pair_fields(rho_lua_closing)[0];
  rho_lua_closing = rho_pair_fields(rho_lua_closing)[1];
  *method = rho_lua_metamethod(value, RHO_ON_CLOSE);
  if (line && !rho_is_function(*method) && rho_lua_metamethod(*method, RHO_ON_CALL) == RHO_NIL)
    rho_lua_fail(line, "attempt to call a %s value (metamethod 'close')", rho_lua_type_name(*method));
  return value;
}

void rho_lua_close(RhoLine line) {
  RhoValue method;
  RhoValue value = take_closing(&method, line);
  (void)RHO_LUA_CALL(line, method, value, RHO_NIL);
}

bool rho_lua_close_until(RhoValue until, bool failed, RhoValue *error, RhoValue handler) {
  while (rho_lua_closing != until) {
    RhoValue method;
    RhoValue arguments[] = {take_closing(&method, 0), failed ? *error : RHO_NIL};
    RhoResults results;
    if (!rho_lua_try(method, arguments, 2, handler, &results)) {
      failed = true;
      *error = results.first;
    }
  }
  return failed;
}
