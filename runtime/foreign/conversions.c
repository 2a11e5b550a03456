// Between a language's values and C's, as arguments, as results and in memory.
#include "runtime/foreign/types.h"

#include "runtime/core/heap/heap.h"

#include <assert.h>
#include <inttypes.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void rho_foreign_fail(RhoForeignCaller caller, const char *format, ...) {
  char message[480];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  caller.language->fail(message, caller.line);
  abort();
}

static RhoForeign take(RhoForeignCaller caller, RhoValue value, RhoForeignKind wanted) {
  return caller.language->to_c(value, wanted, caller.line);
}

const char *rho_foreign_describe(RhoForeignCaller caller, RhoValue value) {
  static const char *const phrases[] = {[RHO_C_NOTHING] = "nothing",     [RHO_C_REAL] = "a float",
                                        [RHO_C_TRUTH] = "a boolean",     [RHO_C_TEXT] = "a string",
                                        [RHO_C_BUFFER] = "a buffer",     [RHO_C_POINTER] = "a pointer",
                                        [RHO_C_FUNCTION] = "a function", [RHO_C_OTHER] = "a value that C cannot take"};
  static char digits[24];
  RhoForeign taken = take(caller, value, RHO_C_OTHER);
  if (taken.kind == RHO_C_INTEGER)
    snprintf(digits, sizeof digits, "%" PRId64, taken.integer);
  else if (taken.kind == RHO_C_UNSIGNED)
    snprintf(digits, sizeof digits, "%" PRIu64, (uint64_t)taken.integer);
  else
    return phrases[taken.kind];
  return digits;
}

// To C. Each of the functions `to_...` returns null, or else what was expected.

static bool fits(RhoForeignCaller caller, RhoForeign number, RhoCType type) {
  bool is_signed = type.class == RHO_SIGNED_TYPE;
  bool is_widest = type.size == sizeof(int64_t);
  assert(is_signed || type.class == RHO_UNSIGNED_TYPE);
  if (number.kind == RHO_C_UNSIGNED)
    return is_widest && !is_signed;
  if (number.kind != RHO_C_INTEGER)
    return false;
  if (is_widest)
    return is_signed || number.integer >= 0 || caller.language->wraps;
  int64_t range = INT64_C(1) << (CHAR_BIT * type.size);
  int64_t least = is_signed ? -range / 2 : 0;
  return number.integer >= least && number.integer < least + range;
}

static const char *to_bool(RhoForeignCaller caller, RhoValue value, RhoCWord *word) {
  RhoForeign truth = take(caller, value, RHO_C_TRUTH);
  word->integer = truth.integer != 0;
  if (truth.kind != RHO_C_TRUTH && truth.kind != RHO_C_INTEGER)
    return "a boolean";
  return NULL;
}

static const char *to_integer(RhoForeignCaller caller, RhoValue value, RhoCType type, RhoCWord *word) {
  static char expected[48];
  RhoForeign number = take(caller, value, RHO_C_INTEGER);
  word->integer = number.integer;
  if (fits(caller, number, type))
    return NULL;
  const char *article = type.class == RHO_SIGNED_TYPE ? "an" : "an unsigned";
  snprintf(expected, sizeof expected, "%s integer of %d bits", article, CHAR_BIT * type.size);
  return expected;
}

static const char *to_real(RhoForeignCaller caller, RhoValue value, RhoCType type, RhoCWord *word) {
  RhoForeign number = take(caller, value, RHO_C_REAL);
  if (number.kind != RHO_C_REAL && number.kind != RHO_C_INTEGER)
    return "a number";
  double real = number.kind == RHO_C_REAL ? number.real : (double)number.integer;
  if (type.size == sizeof(float))
    *word = (RhoCWord){.single = (float)real};
  else
    *word = (RhoCWord){.real = real};
  return NULL;
}

static const char *to_pointer(RhoForeignCaller caller, RhoValue value, RhoCType type, RhoCWord *word) {
  RhoForeign given = take(caller, value, RHO_C_POINTER);
  word->address = given.kind == RHO_C_NOTHING ? NULL : given.address;
  if (given.kind == RHO_C_NOTHING || given.kind == RHO_C_POINTER)
    return NULL;
  if (type.class == RHO_FUNCTION_TYPE)
    return "a function";
  if (given.kind != RHO_C_TEXT && given.kind != RHO_C_BUFFER)
    return type.class == RHO_STRING_TYPE ? "a string" : "a pointer or a buffer";
  // What C may write to must not be a string that cannot change.
  if (given.kind == RHO_C_TEXT && !type.is_read_only)
    word->address = rho_bytes(rho_new_string(given.address, given.size));
  size_t room = given.size;
  if (given.kind == RHO_C_TEXT)
    room++; // its zero
  if (room < type.pointee_size)
    return "a buffer that is large enough";
  return NULL;
}

const char *rho_to_c(RhoForeignCaller caller, RhoValue value, RhoCType type, RhoCWord *word) {
  switch (type.class) {
  case RHO_VOID_TYPE: return NULL;
  case RHO_BOOL_TYPE: return to_bool(caller, value, word);
  case RHO_SIGNED_TYPE:
  case RHO_UNSIGNED_TYPE: return to_integer(caller, value, type, word);
  case RHO_REAL_TYPE: return to_real(caller, value, type, word);
  default: return to_pointer(caller, value, type, word);
  }
}

// From C.

static int64_t extend_sign(int64_t integer, size_t size) {
  size_t unused_bits = CHAR_BIT * (sizeof integer - size);
  return (int64_t)((uint64_t)integer << unused_bits) >> unused_bits;
}

static RhoForeign from_unsigned(int64_t bits) {
  RhoForeignKind kind = bits < 0 ? RHO_C_UNSIGNED : RHO_C_INTEGER;
  return (RhoForeign){kind, .integer = bits};
}

static RhoForeign from_real(RhoCWord word, RhoCType type) {
  double real = type.size == sizeof(float) ? word.single : word.real;
  return (RhoForeign){RHO_C_REAL, .real = real};
}

static RhoForeign from_pointer(char *address, RhoCType type) {
  if (!address)
    return (RhoForeign){.kind = RHO_C_NOTHING};
  if (type.class == RHO_STRING_TYPE)
    return (RhoForeign){RHO_C_TEXT, .address = address, .size = strlen(address)};
  return (RhoForeign){RHO_C_POINTER, .address = address};
}

static RhoForeign foreign_of(RhoCWord word, RhoCType type) {
  switch (type.class) {
  case RHO_VOID_TYPE: return (RhoForeign){.kind = RHO_C_OTHER};
  case RHO_BOOL_TYPE: return (RhoForeign){RHO_C_TRUTH, .integer = word.integer != 0};
  case RHO_SIGNED_TYPE: return (RhoForeign){RHO_C_INTEGER, .integer = extend_sign(word.integer, type.size)};
  case RHO_UNSIGNED_TYPE: return from_unsigned(word.integer);
  case RHO_REAL_TYPE: return from_real(word, type);
  default: return from_pointer(word.address, type);
  }
}

RhoValue rho_from_c(RhoForeignCaller caller, const void *bytes, RhoCType type) {
  static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "a narrow integer is the start of a wide one");
  assert(type.size <= sizeof(RhoCWord));
  RhoCWord word = {0};
  memcpy(&word, bytes, type.size);
  return caller.language->from_c(foreign_of(word, type), caller.line);
}

// Memory.

static RhoCType type_named(RhoForeignCaller caller, const char *name) {
  RhoCType type;
  char problem[RHO_C_PROBLEM_SIZE];
  if (!rho_parse_c_type(name, &type, problem))
    rho_foreign_fail(caller, "bad C type \"%.150s\": %s", name, problem);
  return type;
}

static RhoForeign take_memory(RhoForeignCaller caller, RhoValue value, bool writes) {
  RhoForeign memory = take(caller, value, RHO_C_POINTER);
  if (memory.kind == RHO_C_NOTHING)
    rho_foreign_fail(caller, "expected a pointer or a buffer, found the null pointer");
  bool is_writable = memory.kind == RHO_C_POINTER || memory.kind == RHO_C_BUFFER;
  bool is_read_text = memory.kind == RHO_C_TEXT && !writes;
  if (!is_writable && !is_read_text)
    rho_foreign_fail(caller, "expected a pointer or a buffer, found %s", rho_foreign_describe(caller, value));
  return memory;
}

static int64_t take_integer(RhoForeignCaller caller, RhoValue value) {
  RhoForeign number = take(caller, value, RHO_C_INTEGER);
  if (number.kind != RHO_C_INTEGER)
    rho_foreign_fail(caller, "expected an integer, found %s", rho_foreign_describe(caller, value));
  return number.integer;
}

static char *element(RhoForeignCaller caller, RhoForeign memory, RhoCType type, RhoValue index_value) {
  assert(type.size > 0);
  uint64_t index = (uint64_t)take_integer(caller, index_value);
  if (memory.kind != RHO_C_POINTER && index >= memory.size / type.size)
    rho_foreign_fail(caller, "index %" PRId64 " is out of range: the buffer holds %zu of this type", (int64_t)index,
                     memory.size / type.size);
  return (char *)((uintptr_t)memory.address + index * type.size);
}

RhoValue rho_foreign_get(RhoForeignCaller caller, RhoValue memory, const char *type, RhoValue index) {
  RhoCType parsed = type_named(caller, type);
  const char *address = element(caller, take_memory(caller, memory, false), parsed, index);
  return rho_from_c(caller, address, parsed);
}

void rho_foreign_set(RhoForeignCaller caller, RhoValue memory, const char *type, RhoValue index, RhoValue value) {
  RhoCType parsed = type_named(caller, type);
  RhoCWord word;
  const char *expected = rho_to_c(caller, value, parsed, &word);
  if (expected)
    rho_foreign_fail(caller, "expected %s to store, found %s", expected, rho_foreign_describe(caller, value));
  char *address = element(caller, take_memory(caller, memory, true), parsed, index);
  memcpy(address, &word, parsed.size);
}

RhoValue rho_foreign_string(RhoForeignCaller caller, RhoValue memory, const RhoValue *size) {
  RhoForeign bytes = take_memory(caller, memory, false);
  size_t most = bytes.kind == RHO_C_POINTER ? UINT32_MAX : bytes.size;
  size_t wanted;
  if (size)
    wanted = (size_t)take_integer(caller, *size);
  else
    wanted = strnlen(bytes.address, most);
  if (wanted > most)
    rho_foreign_fail(caller, "cannot take %" PRId64 " bytes; there are at most %zu", (int64_t)wanted, most);
  return caller.language->from_c((RhoForeign){RHO_C_TEXT, .address = bytes.address, .size = wanted}, caller.line);
}

RhoValue rho_foreign_size_of(RhoForeignCaller caller, const char *type) {
  return rho_integer(type_named(caller, type).size);
}
