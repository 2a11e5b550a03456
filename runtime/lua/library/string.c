// The string library, but for patterns, `format` and `pack`.
#include "runtime/core/primitives.h"
#include "runtime/lua/library/library.h"

RHO_BUILTIN(string, len) { return rho_result(rho_integer(rho_length(rho_lua_string_argument(call, 1)))); }

RHO_BUILTIN(string, sub) {
  RhoValue string = rho_lua_string_argument(call, 1);
  size_t start = rho_lua_start_position(rho_lua_integer_argument(call, 2), rho_length(string));
  size_t end = rho_lua_end_position(rho_lua_optional_integer(call, 3, -1), rho_length(string));
  if (start > end)
    return rho_result(rho_lua_text(""));
  return rho_result(rho_lua_string(rho_bytes(string) + start - 1, end - start + 1));
}

RHO_BUILTIN(string, byte) {
  RhoValue string = rho_lua_string_argument(call, 1);
  int64_t first = rho_lua_optional_integer(call, 2, 1);
  size_t start = rho_lua_start_position(first, rho_length(string));
  size_t end = rho_lua_end_position(rho_lua_optional_integer(call, 3, first), rho_length(string));
  if (start > end)
    return rho_no_results();
  if (end - start >= RHO_LUA_VALUE_LIMIT)
    rho_lua_fail(call->line, "stack overflow (string slice too long)");
  for (size_t i = start; i <= end; i++)
    rho_passed[i - start] = rho_integer((unsigned char)rho_bytes(string)[i - 1]);
  return (RhoResults){rho_passed[0], end - start + 1};
}

RHO_BUILTIN(string, char) {
  char bytes[call->count + 1];
  for (uint32_t i = 1; i <= call->count; i++) {
    int64_t code = rho_lua_integer_argument(call, i);
    rho_check_argument(call, i, (uint64_t)code <= UINT8_MAX, "value out of range");
    bytes[i - 1] = (char)code;
  }
  return rho_result(rho_lua_string(bytes, call->count));
}

// Changes the letters of the alphabet that starts with `first`.
static RhoResults change_case(const RhoCall *call, char first) {
  enum { LETTER_COUNT = 26, CASE_BIT = 'a' ^ 'A' };
  RhoValue string = rho_lua_string_argument(call, 1);
  RhoValue changed = rho_lua_new_bytes(rho_length(string));
  const char *from = rho_bytes(string);
  char *to = rho_bytes(changed);
  for (size_t i = 0, length = rho_length(string); i < length; i++) {
    bool is_letter = (unsigned char)(from[i] - first) < LETTER_COUNT;
    to[i] = (char)(is_letter ? from[i] ^ CASE_BIT : from[i]);
  }
  return rho_result(changed);
}

RHO_BUILTIN(string, lower) { return change_case(call, 'A'); }
RHO_BUILTIN(string, upper) { return change_case(call, 'a'); }

RHO_BUILTIN(string, reverse) {
  RhoValue string = rho_lua_string_argument(call, 1);
  RhoValue reversed = rho_lua_new_bytes(rho_length(string));
  for (size_t i = 0, length = rho_length(string); i < length; i++)
    rho_bytes(reversed)[i] = rho_bytes(string)[length - 1 - i];
  return rho_result(reversed);
}

// Each copy doubles what is there.
static void fill_with(char *bytes, size_t length, RhoValue unit) {
  size_t done = rho_smaller_size(length, rho_length(unit));
  memcpy(bytes, rho_bytes(unit), done);
  for (; done < length; done *= 2)
    memcpy(bytes + done, bytes, rho_smaller_size(done, length - done));
}

RHO_BUILTIN(string, rep) {
  RhoValue string = rho_lua_string_argument(call, 1);
  int64_t count = rho_lua_integer_argument(call, 2);
  RhoValue unit = string;
  if (rho_argument(call, 3) != RHO_NIL)
    unit = rho_lua_concat_2(string, rho_lua_string_argument(call, 3), 0);
  size_t length = 0;
  if (count > 0) {
    int64_t size;
    if (__builtin_mul_overflow(count, rho_length(unit), &size) || size > INT32_MAX)
      rho_lua_fail(call->line, "resulting string too large");
    size_t last_separator = rho_length(unit) - rho_length(string);
    length = (size_t)size - last_separator;
  }
  rho_allocating_line = call->line;
  RhoValue repeated = rho_lua_new_bytes(length);
  rho_allocating_line = 0;
  fill_with(rho_bytes(repeated), length, unit);
  return rho_result(repeated);
}

// Arithmetic.

RhoValue rho_lua_operate_on_strings(RhoValue a, RhoValue b, RhoEvent event, RhoLine line) {
  RhoValue x = rho_lua_to_number(a);
  RhoValue y = rho_lua_to_number(b);
  if (x != RHO_NIL && y != RHO_NIL)
    return rho_lua_operate_on_numbers(x, y, event, 0);
  RhoValue method = rho_is_lua_string(b) ? RHO_NIL : rho_lua_metamethod(b, event);
  if (method == RHO_NIL)
    rho_lua_fail(line, "attempt to %s a '%s' with a '%s'", rho_event_name(event), rho_bytes(rho_lua_type(a)),
                 rho_bytes(rho_lua_type(b)));
  return RHO_LUA_CALL(0, method, a, b);
}

// The arithmetic metamethods of strings. Each holds its event.
static RhoResults operate(const RhoCall *call) {
  RhoEvent event = (RhoEvent)rho_integer_value(*rho_held(call));
  return rho_result(rho_lua_operate_on_strings(rho_argument(call, 1), rho_argument(call, 2), event, call->line));
}

bool rho_lua_is_string_operator(RhoValue method, RhoEvent event) {
  const RhoBuiltin *builtin = (const RhoBuiltin *)method;
  return rho_is_function(method) && builtin->code == rho_lua_run_builtin && builtin->run == operate &&
         *(const RhoValue *)(builtin + 1) == rho_integer(event);
}

void rho_lua_open_string(void) {
  static const RhoBuiltin *const builtins[] = {&rho_lua_string_len,      &rho_lua_string_sub,    &rho_lua_string_byte,
                                               &rho_lua_string_char,     &rho_lua_string_lower,  &rho_lua_string_upper,
                                               &rho_lua_string_reverse,  &rho_lua_string_rep,    &rho_lua_string_dump,
                                               &rho_lua_string_find,     &rho_lua_string_match,  &rho_lua_string_gmatch,
                                               &rho_lua_string_gsub,     &rho_lua_string_format, &rho_lua_string_pack,
                                               &rho_lua_string_packsize, &rho_lua_string_unpack, NULL};
  static const RhoEvent arithmetic[] = {RHO_ON_ADD,    RHO_ON_SUBTRACT, RHO_ON_MULTIPLY,     RHO_ON_DIVIDE,
                                        RHO_ON_MODULO, RHO_ON_POWER,    RHO_ON_FLOOR_DIVIDE, RHO_ON_NEGATE};
  RhoValue metatable = rho_lua_new_table(0);
  *rho_lua_string_metatable = metatable;
  rho_lua_raw_set_field(metatable, RHO_ON_INDEX, rho_lua_new_library("string", builtins), false);
  for (size_t i = 0; i < sizeof arithmetic / sizeof *arithmetic; i++) {
    RhoValue event = rho_integer(arithmetic[i]);
    rho_lua_raw_set_field(metatable, arithmetic[i], rho_lua_new_builtin(operate, "?", &event, 1), false);
  }
}
