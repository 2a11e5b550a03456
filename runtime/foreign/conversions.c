// Between a language's values and C's, as arguments, as results and in memory.
#include "runtime/foreign/types.h"

#include "runtime/core/heap/heap.h"

#include <inttypes.h>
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
  snprintf(digits, sizeof digits, taken.kind == RHO_C_INTEGER ? "%" PRId64 : "%" PRIu64, taken.integer);
  return phrases[taken.kind] ?: digits;
}

static bool fits(RhoForeignCaller caller, RhoForeign number, RhoCType type) {
  unsigned bits = 8 * type.size;
  if (number.kind == RHO_C_UNSIGNED)
    return type.class == RHO_UNSIGNED_TYPE && bits == 64;
  if (number.kind != RHO_C_INTEGER)
    return false;
  if (bits == 64)
    return type.class == RHO_SIGNED_TYPE || number.integer >= 0 || caller.language->wraps;
  return (uint64_t)(number.integer + (type.class == RHO_SIGNED_TYPE ? INT64_C(1) << (bits - 1) : 0)) >> bits == 0;
}

static const char *to_integer(RhoForeignCaller caller, RhoValue value, RhoCType type, RhoCWord *word) {
  static char expected[48];
  RhoForeign number = take(caller, value, RHO_C_INTEGER);
  word->integer = number.integer;
  if (fits(caller, number, type))
    return NULL;
  snprintf(expected, sizeof expected, "%s integer of %d bits", type.class == RHO_SIGNED_TYPE ? "an" : "an unsigned",
           8 * type.size);
  return expected;
}

static const char *to_real(RhoForeignCaller caller, RhoValue value, RhoCType type, RhoCWord *word) {
  RhoForeign number = take(caller, value, RHO_C_REAL);
  if (number.kind != RHO_C_REAL && number.kind != RHO_C_INTEGER)
    return "a number";
  double real = number.kind == RHO_C_REAL ? number.real : (double)number.integer;
  *word = type.size == sizeof(float) ? (RhoCWord){.single = (float)real} : (RhoCWord){.real = real};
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
  return given.size + (given.kind == RHO_C_TEXT) < type.pointee_size ? "a buffer that is large enough" : NULL;
}

const char *rho_to_c(RhoForeignCaller caller, RhoValue value, RhoCType type, RhoCWord *word) {
  switch (type.class) {
  case RHO_VOID_TYPE: return NULL;
  case RHO_BOOL_TYPE: {
    RhoForeign truth = take(caller, value, RHO_C_TRUTH);
    word->integer = truth.integer != 0;
    return truth.kind == RHO_C_TRUTH || truth.kind == RHO_C_INTEGER ? NULL : "a boolean";
  }
  case RHO_SIGNED_TYPE:
  case RHO_UNSIGNED_TYPE: return to_integer(caller, value, type, word);
  case RHO_REAL_TYPE: return to_real(caller, value, type, word);
  default: return to_pointer(caller, value, type, word);
  }
}

static RhoForeign foreign_of(RhoCWord word, RhoCType type) {
  unsigned unused = 64 - 8 * type.size;
  switch (type.class) {
  case RHO_VOID_TYPE: return (RhoForeign){RHO_C_OTHER, .integer = 0};
  case RHO_BOOL_TYPE: return (RhoForeign){RHO_C_TRUTH, .integer = word.integer != 0};
  case RHO_SIGNED_TYPE:
    return (RhoForeign){RHO_C_INTEGER, .integer = (int64_t)((uint64_t)word.integer << unused) >> unused};
  case RHO_UNSIGNED_TYPE:
    return (RhoForeign){word.integer < 0 ? RHO_C_UNSIGNED : RHO_C_INTEGER, .integer = word.integer};
  case RHO_REAL_TYPE: return (RhoForeign){RHO_C_REAL, .real = unused ? word.single : word.real};
  default:
    if (word.address && type.class == RHO_STRING_TYPE)
      return (RhoForeign){RHO_C_TEXT, .address = word.address, .size = strlen(word.address)};
    return (RhoForeign){word.address ? RHO_C_POINTER : RHO_C_NOTHING, .address = word.address};
  }
}

RhoValue rho_from_c(RhoForeignCaller caller, const void *bytes, RhoCType type) {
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
  if (memory.kind != RHO_C_POINTER && memory.kind != RHO_C_BUFFER && (memory.kind != RHO_C_TEXT || writes))
    rho_foreign_fail(caller, "expected a pointer or a buffer, found %s",
                     memory.kind == RHO_C_NOTHING ? "the null pointer" : rho_foreign_describe(caller, value));
  return memory;
}

static int64_t take_integer(RhoForeignCaller caller, RhoValue value) {
  RhoForeign number = take(caller, value, RHO_C_INTEGER);
  if (number.kind != RHO_C_INTEGER)
    rho_foreign_fail(caller, "expected an integer, found %s", rho_foreign_describe(caller, value));
  return number.integer;
}

static char *element(RhoForeignCaller caller, RhoForeign memory, RhoCType type, RhoValue index_value) {
  uint64_t index = (uint64_t)take_integer(caller, index_value);
  if (memory.kind != RHO_C_POINTER && index >= memory.size / type.size)
    rho_foreign_fail(caller, "index %" PRId64 " is out of range: the buffer holds %zu of this type", (int64_t)index,
                     memory.size / type.size);
  return (char *)((uintptr_t)memory.address + index * type.size);
}

RhoValue rho_foreign_get(RhoForeignCaller caller, RhoValue memory, const char *type, RhoValue index) {
  RhoCType parsed = type_named(caller, type);
  return rho_from_c(caller, element(caller, take_memory(caller, memory, false), parsed, index), parsed);
}

void rho_foreign_set(RhoForeignCaller caller, RhoValue memory, const char *type, RhoValue index, RhoValue value) {
  RhoCType parsed = type_named(caller, type);
  RhoCWord word;
  const char *expected = rho_to_c(caller, value, parsed, &word);
  if (expected)
    rho_foreign_fail(caller, "expected %s to store, found %s", expected, rho_foreign_describe(caller, value));
  memcpy(element(caller, take_memory(caller, memory, true), parsed, index), &word, parsed.size);
}

RhoValue rho_foreign_string(RhoForeignCaller caller, RhoValue memory, const RhoValue *size) {
  RhoForeign bytes = take_memory(caller, memory, false);
  size_t most = bytes.kind == RHO_C_POINTER ? UINT32_MAX : bytes.size;
  size_t wanted = size ? (size_t)take_integer(caller, *size) : strnlen(bytes.address, most);
  if (wanted > most)
    rho_foreign_fail(caller, "cannot take %" PRId64 " bytes; there are at most %zu", (int64_t)wanted, most);
  return caller.language->from_c((RhoForeign){RHO_C_TEXT, .address = bytes.address, .size = wanted}, caller.line);
}

RhoValue rho_foreign_size_of(RhoForeignCaller caller, const char *type) {
  return rho_integer(type_named(caller, type).size);
}
