// Making and copying objects, and what a closure has captured.
#include "runtime/core/errors.h"
#include "runtime/core/heap/heap.h"
#include "runtime/lama/lama.h"

#include <string.h>

RhoValue *rho_lama_capture(RhoValue container, RhoValue index, RhoLine line) {
  if (!rho_has_kind(container, RHO_CLOSURE))
    rho_lama_fail_index(container, index, line);
  int64_t place = rho_integer_value(index);
  if (place < RHO_LAMA_FIRST_CAPTURE || place >= rho_lama_visible_length(container))
    rho_lama_fail_index(container, index, line);
  return &rho_fields(container)[place];
}

// The function's code may rely on what it captured. An equal value is enough for hash-consing.
void rho_lama_set_capture(RhoValue container, RhoValue index, RhoValue value, RhoLine line) {
  RhoValue *slot = rho_lama_capture(container, index, line);
  if (!rho_lama_equal(*slot, value))
    rho_fail(line, "what a function has captured can be replaced only by an equal value");
  rho_store(container, slot, value);
}

RhoValue rho_lama_clone(RhoValue value) {
  if (rho_has_integer_tag(value))
    return value;
  if (rho_has_pair_tag(value))
    return rho_new_pair(rho_pair_fields(value)[RHO_LAMA_HEAD], rho_pair_fields(value)[RHO_LAMA_TAIL]);
  uint32_t length = rho_length(value);
  if (rho_kind(value) == RHO_STRING) {
    RhoValue string = rho_new_string(rho_bytes(value), length);
    rho_object(string)->shape = rho_object(value)->shape; // a regular expression is a variant
    return string;
  }
  RhoValue copy = rho_new_object(rho_object(value)->shape, length, length);
  memcpy(rho_fields(copy), rho_fields(value), length * sizeof(RhoValue));
  return copy;
}

static size_t checked_length(RhoValue length, RhoLine line) {
  if (!rho_has_integer_tag(length) || rho_integer_value(length) < 0)
    rho_fail_kind(length, "a length", line);
  return (size_t)rho_integer_value(length);
}

RhoValue rho_lama_make_array(RhoValue length, RhoLine line) {
  return rho_new_array(checked_length(length, line), rho_integer(0));
}

RhoValue rho_lama_make_string(RhoValue length, RhoLine line) {
  return rho_new_string(NULL, checked_length(length, line));
}
