// Bit operations on small integers, which are worth inlining.
//
// The small integer n is the word 2n + 1, so `and` and `or` work on the words as they are.
#include "runtime/scheme/bits.h"

// A word can be shifted by less than this.
enum { WORD_BITS = 64 };

static bool both_small(RhoValue a, RhoValue b) { return RHO_LIKELY(rho_has_integer_tag(a) && rho_has_integer_tag(b)); }

static bool is_small_mask(RhoValue value) { return rho_has_integer_tag(value) && rho_integer_value(value) >= 0; }

// Under a small mask, only the low word of a big integer counts. LLVM then sees that (bitwise-and x 255) is a byte
// whatever x is, and drops the checks of what follows.
RhoValue rho_scheme_bitwise_and(RhoValue a, RhoValue b, RhoLine line) {
  if (both_small(a, b))
    return a & b;
  if (is_small_mask(b))
    return rho_integer(rho_scheme_low_word_slowly(a, line)) & b;
  if (is_small_mask(a))
    return a & rho_integer(rho_scheme_low_word_slowly(b, line));
  return rho_scheme_bitwise_and_slowly(a, b, line);
}

RhoValue rho_scheme_bitwise_ior(RhoValue a, RhoValue b, RhoLine line) {
  if (both_small(a, b))
    return a | b;
  return rho_scheme_bitwise_ior_slowly(a, b, line);
}

RhoValue rho_scheme_bitwise_xor(RhoValue a, RhoValue b, RhoLine line) {
  if (both_small(a, b))
    return (a ^ b) | RHO_TAG_INTEGER;
  return rho_scheme_bitwise_xor_slowly(a, b, line);
}

RhoValue rho_scheme_arithmetic_shift(RhoValue a, RhoValue count, RhoLine line) {
  int64_t distance = rho_integer_value(count);
  if (both_small(a, count) && RHO_LIKELY(distance > -WORD_BITS && distance < WORD_BITS)) {
    if (distance < 0)
      return (RhoValue)((int64_t)a >> -distance) | RHO_TAG_INTEGER;
    RhoValue untagged = a ^ RHO_TAG_INTEGER;
    RhoValue shifted = untagged << distance;
    bool loses_nothing = (int64_t)shifted >> distance == (int64_t)untagged;
    if (RHO_LIKELY(loses_nothing))
      return shifted | RHO_TAG_INTEGER;
  }
  return rho_scheme_arithmetic_shift_slowly(a, count, line);
}

// The bits of a small integer that differ from its sign.
static uint64_t without_sign(RhoValue a) {
  int64_t number = rho_integer_value(a);
  return (uint64_t)(number < 0 ? ~number : number);
}

RhoValue rho_scheme_integer_length(RhoValue a, RhoLine line) {
  if (RHO_UNLIKELY(!rho_has_integer_tag(a)))
    return rho_integer(rho_scheme_integer_length_slowly(a, line));
  uint64_t bits = without_sign(a);
  if (bits == 0)
    return rho_integer(0);
  return rho_integer(WORD_BITS - __builtin_clzll(bits));
}

RhoValue rho_scheme_population(RhoValue a, RhoLine line) {
  if (RHO_UNLIKELY(!rho_has_integer_tag(a)))
    return rho_integer(rho_scheme_population_slowly(a, line));
  return rho_integer(__builtin_popcountll(without_sign(a)));
}

bool rho_scheme_is_bit_set(RhoValue index, RhoValue a, RhoLine line) {
  if (both_small(index, a) && RHO_LIKELY(rho_unsigned_value(index) < WORD_BITS))
    return rho_integer_value(a) >> rho_unsigned_value(index) & 1;
  return rho_scheme_is_bit_set_slowly(index, a, line);
}
