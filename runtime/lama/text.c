// Looking into strings and at characters.
#include "runtime/core/errors.h"
#include "runtime/core/heap/heap.h"
#include "runtime/lama/lama.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static int64_t as_integer(RhoValue value, RhoLine line) {
  rho_lama_check_integer(value, line);
  return rho_integer_value(value);
}

size_t rho_lama_as_offset(RhoValue string, RhoValue position, RhoLine line) {
  int64_t offset = as_integer(position, line);
  uint32_t length = rho_length(rho_lama_as_string(string, line));
  if (offset < 0 || offset > length)
    rho_fail(line, "position %" PRId64 " is outside a string of length %" PRIu32, offset, length);
  return (size_t)offset;
}

RhoValue rho_lama_substring(RhoValue string, RhoValue position, RhoValue length, RhoLine line) {
  size_t start = rho_lama_as_offset(rho_lama_as_string(string, line), position, line);
  int64_t count = as_integer(length, line);
  size_t rest = rho_length(string) - start;
  if (count < 0 || (size_t)count > rest)
    rho_fail(line, "a string of length %" PRIu32 " has no substring of length %" PRId64 " at position %zu",
             rho_length(string), count, start);
  return rho_new_string(rho_bytes(string) + start, (size_t)count);
}

bool rho_lama_match_sub_string(RhoValue subject, RhoValue pattern, RhoValue position, RhoLine line) {
  int64_t start = as_integer(position, line);
  int64_t length = rho_length(rho_lama_as_string(pattern, line));
  int64_t subject_length = rho_length(rho_lama_as_string(subject, line));
  if (start < 0 || start + length > subject_length)
    return false;
  return memcmp(rho_bytes(subject) + start, rho_bytes(pattern), (size_t)length) == 0;
}

RhoValue rho_lama_string_int(RhoValue string, RhoLine line) {
  const char *text = rho_bytes(rho_lama_as_string(string, line));
  long long number = strtoll(text, NULL, 10);
  if (number > RHO_INTEGER_MAX || number < -RHO_INTEGER_MAX - 1)
    rho_fail(line, "the number %.100s does not fit in 63 bits", text);
  return rho_integer(number);
}

static RhoValue change_case(RhoValue character, int (*change)(int), RhoLine line) {
  enum { LAST_ASCII = 127 };
  int64_t code = as_integer(character, line);
  if (code < 0 || code > LAST_ASCII)
    return character;
  return rho_integer(change((int)code));
}

RhoValue rho_lama_uppercase(RhoValue character, RhoLine line) { return change_case(character, toupper, line); }
RhoValue rho_lama_lowercase(RhoValue character, RhoLine line) { return change_case(character, tolower, line); }
