// The utf8 library. Where it is lax, it takes codes of up to 31 bits.
#include "runtime/core/contract/utf8.h"

#include "runtime/core/primitives.h"
#include "runtime/lua/library/library.h"

enum { SEQUENCE_LIMIT = 6 }; // bytes

static bool continues(char byte) { return (byte & 0xc0) == 0x80; }

// Returns the sequence's length, or 0 if it is malformed. A zero byte follows every string.
static size_t decode(const char *bytes, bool lax, uint32_t *code) {
  unsigned char first = (unsigned char)*bytes;
  if (first < 0x80) {
    *code = first;
    return 1;
  }
  size_t length = (size_t)__builtin_clz(~((uint32_t)first << 24)); // its leading ones
  if (length < 2 || length > SEQUENCE_LIMIT)
    return 0;
  *code = first & 0x7fU >> length;
  for (size_t i = 1; i < length; i++) {
    if (!continues(bytes[i]))
      return 0;
    *code = *code << 6 | (bytes[i] & 0x3f);
  }
  char shortest[SEQUENCE_LIMIT];
  if (rho_utf8_encode(shortest, *code) != length)
    return 0;
  if (lax || rho_is_character_code(*code))
    return length;
  return 0;
}

static int64_t position_argument(const RhoCall *call, uint32_t number, int64_t otherwise, RhoValue string) {
  int64_t position = rho_lua_optional_integer(call, number, otherwise);
  if (position >= 0)
    return position;
  return (int64_t)rho_lua_end_position(position, rho_length(string));
}

RHO_BUILTIN(utf8, char) {
  RhoText text = {0};
  for (uint32_t i = 1; i <= call->count; i++) {
    int64_t code = rho_lua_integer_argument(call, i);
    rho_check_argument(call, i, (uint64_t)code <= INT32_MAX, "value out of range");
    char bytes[SEQUENCE_LIMIT];
    rho_lua_add_bytes(&text, bytes, rho_utf8_encode(bytes, (uint32_t)code));
  }
  return rho_result(rho_lua_finish_text(&text));
}

RHO_BUILTIN(utf8, len) {
  RhoValue string = rho_lua_string_argument(call, 1);
  int64_t position = position_argument(call, 2, 1, string);
  int64_t last = position_argument(call, 3, -1, string);
  rho_check_argument(call, 2, position >= 1 && position - 1 <= rho_length(string), "initial position out of bounds");
  rho_check_argument(call, 3, last <= rho_length(string), "final position out of bounds");
  int64_t count = 0;
  bool lax = rho_is_truthy(rho_argument(call, 4));
  while (position <= last) {
    uint32_t code;
    size_t length = decode(rho_bytes(string) + position - 1, lax, &code);
    if (length == 0)
      return RHO_RESULTS(RHO_NIL, rho_integer(position));
    position += (int64_t)length;
    count++;
  }
  return rho_result(rho_integer(count));
}

static size_t decode_or_fail(const RhoCall *call, const char *bytes, bool lax, uint32_t *code) {
  size_t length = decode(bytes, lax, code);
  if (length == 0)
    rho_lua_fail(call->line, "invalid UTF-8 code");
  return length;
}

RHO_BUILTIN(utf8, codepoint) {
  RhoValue string = rho_lua_string_argument(call, 1);
  int64_t position = position_argument(call, 2, 1, string);
  int64_t last = position_argument(call, 3, position, string);
  rho_check_argument(call, 2, position >= 1, "out of bounds");
  rho_check_argument(call, 3, last <= rho_length(string), "out of bounds");
  if (last - position >= RHO_LUA_VALUE_LIMIT)
    rho_lua_fail(call->line, "stack overflow (string slice too long)");
  size_t count = 0;
  bool lax = rho_is_truthy(rho_argument(call, 4));
  while (position <= last) {
    uint32_t code;
    position += (int64_t)decode_or_fail(call, rho_bytes(string) + position - 1, lax, &code);
    rho_passed[count++] = rho_integer(code);
  }
  return rho_lua_return(rho_passed, count);
}

static int64_t start_of_character(const char *bytes, int64_t offset) {
  while (offset > 0 && continues(bytes[offset]))
    offset--;
  return offset;
}

RHO_BUILTIN(utf8, offset) {
  RhoValue string = rho_lua_string_argument(call, 1);
  const char *bytes = rho_bytes(string);
  int64_t length = rho_length(string);
  int64_t steps = rho_lua_integer_argument(call, 2);
  int64_t offset = position_argument(call, 3, steps >= 0 ? 1 : length + 1, string) - 1;
  rho_check_argument(call, 3, offset >= 0 && offset <= length, "position out of bounds");
  if (steps != 0 && continues(bytes[offset]))
    rho_lua_fail(call->line, "initial position is a continuation byte");
  offset = start_of_character(bytes, offset);
  for (; steps < 0; steps++) {
    if (offset == 0)
      return rho_result(RHO_NIL);
    offset = start_of_character(bytes, offset - 1);
  }
  for (; steps > 1; steps--) { // the first is the character at the position itself
    if (offset == length)
      return rho_result(RHO_NIL);
    offset++;
    while (continues(bytes[offset]))
      offset++;
  }
  return rho_result(rho_integer(offset + 1));
}

static RhoResults next_code(const RhoCall *call, bool lax) {
  RhoValue string = rho_lua_string_argument(call, 1);
  uint64_t offset = (uint64_t)rho_lua_optional_integer(call, 2, 0);
  while (offset < rho_length(string) && continues(rho_bytes(string)[offset]))
    offset++;
  if (offset >= rho_length(string))
    return rho_no_results();
  uint32_t code;
  decode_or_fail(call, rho_bytes(string) + offset, lax, &code);
  return RHO_RESULTS(rho_integer((int64_t)offset + 1), rho_integer(code));
}

RHO_BUILTIN(utf8, next_strictly) { return next_code(call, false); }
RHO_BUILTIN(utf8, next_laxly) { return next_code(call, true); }

RHO_BUILTIN(utf8, codes) {
  const RhoBuiltin *iterator =
      rho_is_truthy(rho_argument(call, 2)) ? &rho_lua_utf8_next_laxly : &rho_lua_utf8_next_strictly;
  return RHO_RESULTS((RhoValue)iterator, rho_lua_string_argument(call, 1), rho_integer(0));
}

void rho_lua_open_utf8(void) {
  static const RhoBuiltin *const builtins[] = {&rho_lua_utf8_char,   &rho_lua_utf8_len,   &rho_lua_utf8_codepoint,
                                               &rho_lua_utf8_offset, &rho_lua_utf8_codes, NULL};
  static const char pattern[] = "[\0-\x7F\xC2-\xFD][\x80-\xBF]*";
  rho_lua_set_named(rho_lua_new_library("utf8", builtins), "charpattern", rho_lua_string(pattern, sizeof pattern - 1));
}
