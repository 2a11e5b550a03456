// The shared primitives that are not inlined.
#include "runtime/core/primitives.h"

#include "runtime/core/errors.h"
#include "runtime/core/heap/heap.h"
#include "runtime/core/numbers.h"
#include "runtime/core/output.h"

#include <inttypes.h>
#include <string.h>

RhoValue rho_box(RhoKind kind, uint64_t bits) {
  RhoValue box = rho_new_object(kind, 0, 1);
  *rho_fields(box) = bits;
  return box;
}

RhoValue rho_list_of_array(RhoValue array, RhoValue tail) {
  for (size_t i = rho_length(array); i > 0; i--)
    tail = rho_new_pair(rho_fields(array)[i - 1], tail);
  return tail;
}

RhoValue rho_string_copy(RhoValue string) { return rho_new_string(rho_bytes(string), rho_length(string)); }

bool rho_string_equal(RhoValue a, RhoValue b) {
  return rho_length(a) == rho_length(b) && memcmp(rho_bytes(a), rho_bytes(b), rho_length(a)) == 0;
}

void rho_print_integer(int64_t number) { rho_output_integer(&rho_standard_output, number); }

void rho_print_string(RhoValue string) { rho_output(&rho_standard_output, rho_bytes(string), rho_length(string)); }

void rho_fail_with(RhoValue cause, RhoLine line) { rho_fail_text(line, rho_bytes(cause), rho_length(cause)); }

void rho_fail_with_number(RhoValue cause, int64_t number, RhoLine line) {
  rho_fail(line, "%s%" PRId64, rho_bytes(cause), number);
}
