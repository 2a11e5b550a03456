// MicroScala's primitives. All are small, and are inlined into the program.
#include "runtime/core/errors.h"
#include "runtime/core/output.h"
#include "runtime/microscala/microscala.h"

// An element has its number in the upper half, from where one load fetches it, and the tag of an integer below.
enum { NUMBER_SHIFT = 32 };

RhoValue rho_microscala_element(int32_t number) { return (RhoValue)number << NUMBER_SHIFT | rho_integer(0); }

int32_t rho_microscala_head(RhoValue list) { return (int32_t)(rho_pair_fields(list)[RHO_PAIR_HEAD] >> NUMBER_SHIFT); }
RhoValue rho_microscala_tail(RhoValue list) { return rho_pair_fields(list)[RHO_PAIR_TAIL]; }

bool rho_microscala_is_empty(RhoValue list) { return list == rho_integer(0); }

void rho_microscala_check_head(RhoValue list, RhoLine line) {
  if (RHO_UNLIKELY(rho_microscala_is_empty(list)))
    rho_fail(line, "head of an empty list");
}

void rho_microscala_check_tail(RhoValue list, RhoLine line) {
  if (RHO_UNLIKELY(rho_microscala_is_empty(list)))
    rho_fail(line, "tail of an empty list");
}

bool rho_microscala_equal(RhoValue a, RhoValue b) {
  while (a != b) {
    if (rho_microscala_is_empty(a) || rho_microscala_is_empty(b))
      return false;
    if (rho_microscala_head(a) != rho_microscala_head(b))
      return false;
    a = rho_microscala_tail(a);
    b = rho_microscala_tail(b);
  }
  return true;
}

// The processor traps on a divisor of 0, and on -1 if the quotient does not fit. One comparison finds both.
int32_t rho_microscala_divide(int32_t a, int32_t b, RhoLine line) {
  bool may_trap = (uint32_t)b + 1 <= 1;
  if (RHO_LIKELY(!may_trap))
    return a / b;
  if (b == 0)
    rho_fail(line, "division by zero");
  return (int32_t)-(uint32_t)a;
}

void rho_microscala_println(int32_t number) { rho_output_line(&rho_standard_output, number); }
