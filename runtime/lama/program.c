// The start of a Lama program, its plain input and output, and its errors.
#include "runtime/core/errors.h"
#include "runtime/core/heap/heap.h"
#include "runtime/core/input.h"
#include "runtime/core/output.h"
#include "runtime/lama/lama.h"

#include <inttypes.h>
#include <string.h>

// How much of a value an error message shows.
enum { SHOWN_LIMIT = 200 };

RhoValue rho_lama_constructor_names; // NOLINT(misc-use-internal-linkage): gdb reads it

void rho_lama_start(RhoValue constructor_names) {
  rho_lama_constructor_names = constructor_names;
  rho_error_style.before_place = "*** FAILURE: ";
  rho_error_style.before_cause = "";
  rho_error_style.exit_status = 255;
}

RhoValue rho_lama_constructor_name(RhoValue sexp) {
  return rho_fields(rho_lama_constructor_names)[rho_object(sexp)->shape >> RHO_VARIANT_SHIFT];
}

void rho_lama_no_match(RhoValue value, RhoLine line) {
  static RhoBuffer shown;
  rho_lama_show(&shown, value, SHOWN_LIMIT);
  bool cut = shown.length > SHOWN_LIMIT;
  rho_fail(line, "match failure: no pattern fits %.*s%s", cut ? SHOWN_LIMIT : (int)shown.length, shown.bytes,
           cut ? "..." : "");
}

void rho_lama_fail_index(RhoValue container, RhoValue index, RhoLine line) {
  if (container == rho_integer(0))
    rho_fail(line, "expected a value with elements, found 0 or the empty list");
  if (rho_has_integer_tag(container) || (rho_has_kind(container, RHO_CLOSURE) && rho_integer_value(index) < 1))
    rho_fail_kind(container, "a value with elements", line);
  rho_fail(line, "index %" PRId64 " is out of range: the length is %" PRIu32, rho_integer_value(index),
           rho_has_pair_tag(container) ? 2 : rho_visible_length(container));
}

RhoValue *rho_lama_capture(RhoValue container, RhoValue index, RhoLine line) {
  if (!rho_has_kind(container, RHO_CLOSURE) || rho_integer_value(index) < 1 ||
      rho_integer_value(index) >= rho_visible_length(container))
    rho_lama_fail_index(container, index, line);
  return &rho_fields(container)[rho_integer_value(index)];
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
    return rho_new_pair(rho_pair_fields(value)[0], rho_pair_fields(value)[1]);
  if (rho_kind(value) == RHO_STRING)
    return rho_new_string(rho_bytes(value), rho_length(value));
  RhoValue copy = rho_new_object(rho_object(value)->shape, rho_length(value), rho_length(value));
  memcpy(rho_fields(copy), rho_fields(value), rho_length(value) * sizeof(RhoValue));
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

RhoValue rho_lama_read(RhoLine line) {
  rho_output(&rho_standard_output, "> ", 2);
  return rho_integer(rho_read_integer(-RHO_INTEGER_MAX - 1, RHO_INTEGER_MAX, line));
}

RhoValue rho_lama_write(RhoValue number, RhoLine line) {
  if (!rho_has_integer_tag(number))
    rho_fail_kind(number, "an integer to write", line);
  rho_output_line(&rho_standard_output, rho_integer_value(number));
  return rho_integer(0);
}
