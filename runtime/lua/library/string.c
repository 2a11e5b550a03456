// The string library, but for patterns, `format` and `pack`.
#include "runtime/core/primitives.h"
#include "runtime/lua/library/library.h"

RHO_BUILTIN(string, len) { return rho_result(rho_integer(rho_length(rho_lua_string_argument(call, 1)))); }

RHO_BUILTIN(string, sub) {
  RhoValue string = rho_lua_string_argument(call, 1);
  size_t start = rho_lua_start_position(rho_lua_integer_argument(call, 2), rho_length(string));
  size_t end = rho_lua_end_position(rho_lua_optional_integer(call, 3, -1), rho_length(string));
  return rho_result(start <= end ? rho_lua_string(rho_bytes(string) + start - 1, end - start + 1) : rho_lua_text(""));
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

static RhoResults change_case(const RhoCall *call, char first) {
  RhoValue string = rho_lua_string_argument(call, 1);
  RhoValue changed = rho_lua_new_bytes(rho_length(string));
  const char *from = rho_bytes(string);
  char *to = rho_bytes(changed);
  for (size_t i = 0, length = rho_length(string); i < length; i++)
    to[i] = (char)((unsigned char)(from[i] - first) < 26 ? from[i] ^ 0x20 : from[i]);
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

RHO_BUILTIN(string, rep) {
  RhoValue string = rho_lua_string_argument(call, 1);
  int64_t count = rho_lua_integer_argument(call, 2);
  RhoValue unit =
      rho_argument(call, 3) == RHO_NIL ? string : rho_lua_concat_2(string, rho_lua_string_argument(call, 3), 0);
  int64_t size;
  if (count > 0 && (__builtin_mul_overflow(count, rho_length(unit), &size) || size > INT32_MAX))
    rho_lua_fail(call->line, "resulting string too large");
  size_t length = count > 0 ? (size_t)size - (rho_length(unit) - rho_length(string)) : 0;
  char *bytes = rho_bytes(string = rho_lua_new_bytes(length));
  size_t done = length < rho_length(unit) ? length : rho_length(unit);
  for (memcpy(bytes, rho_bytes(unit), done); done < length; done *= 2)
    memcpy(bytes + done, bytes, done < length - done ? done : length - done);
  return rho_result(string);
}

RHO_BUILTIN(string, dump) {
  rho_lua_fail(call->line, "string.dump is not offered: a compiled function has no bytecode");
}

// Arithmetic.

RhoValue rho_lua_operate_on_strings(RhoValue a, RhoValue b, RhoEvent event, RhoLine line) {
  RhoValue x = rho_lua_to_number(a);
  RhoValue y = rho_lua_to_number(b);
  if (x != RHO_NIL && y != RHO_NIL)
    return rho_lua_operate_on_numbers(x, y, event, 0);
  RhoValue method = rho_is_lua_string(b) ? RHO_NIL : rho_lua_metamethod(b, event);
  if (method == RHO_NIL)
    rho_lua_fail(line, "attempt to %s a '%s' with a '%s'", rho_bytes(rho_fields(rho_lua_field_names)[event]) + 2,
                 rho_bytes(rho_lua_type(a)), rho_bytes(rho_lua_type(b)));
  return RHO_LUA_CALL(0, method, a, b);
}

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
  RhoValue metatable = *rho_lua_type_metatable(rho_lua_text("")) = rho_lua_new_table(0);
  rho_lua_raw_set_field(metatable, RHO_ON_INDEX, rho_lua_new_library("string", builtins), false);
  for (RhoEvent event = RHO_ON_ADD; event <= RHO_ON_NEGATE; event++)
    rho_lua_raw_set_field(metatable, event, rho_lua_new_builtin(operate, "?", &(RhoValue){rho_integer(event)}, 1),
                          false);
}
