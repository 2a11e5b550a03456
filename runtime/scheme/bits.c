// Bit operations on exact integers of any size. Those of 64-bit hashing are medium, and need no arithmetic on digits.
#include "runtime/scheme/bits.h"

#include "runtime/scheme/integers.h"

#include <stdio.h>
#include <stdlib.h>

static void require_integer(RhoValue value, RhoLine line) {
  rho_scheme_require(rho_is_exact_integer(value), value, "an exact integer", line);
}

static RhoLowBits checked_low_bits(RhoValue value, RhoLine line) {
  require_integer(value, line);
  return rho_scheme_big_low_bits(value);
}

RhoValue rho_scheme_bitwise_and_slowly(RhoValue a, RhoValue b, RhoLine line) {
  RhoLowBits x = checked_low_bits(a, line);
  RhoLowBits y = checked_low_bits(b, line);
  if (x.is_medium && y.is_medium)
    return rho_scheme_big_of_medium(x.value & y.value);
  return rho_scheme_big_and(a, b);
}

RhoValue rho_scheme_bitwise_ior_slowly(RhoValue a, RhoValue b, RhoLine line) {
  RhoLowBits x = checked_low_bits(a, line);
  RhoLowBits y = checked_low_bits(b, line);
  if (x.is_medium && y.is_medium)
    return rho_scheme_big_of_medium(x.value | y.value);
  return rho_scheme_big_or(a, b);
}

RhoValue rho_scheme_bitwise_xor_slowly(RhoValue a, RhoValue b, RhoLine line) {
  RhoLowBits x = checked_low_bits(a, line);
  RhoLowBits y = checked_low_bits(b, line);
  if (x.is_medium && y.is_medium)
    return rho_scheme_big_of_medium(x.value ^ y.value);
  return rho_scheme_big_xor(a, b);
}

int64_t rho_scheme_low_word_slowly(RhoValue a, RhoLine line) { return (int64_t)checked_low_bits(a, line).value; }

// A distance in bits. All those that reach past the end of every integer are alike.
static int clamped_distance(RhoValue distance) {
  enum { FAR = 2 * RHO_BIT_LIMIT };
  if (rho_has_integer_tag(distance) && rho_integer_value(distance) > -FAR && rho_integer_value(distance) < FAR)
    return (int)rho_integer_value(distance);
  return rho_scheme_big_sign(distance) * FAR;
}

RHO_FAILURE static void fail_too_large(RhoLine line) {
  char message[80];
  snprintf(message, sizeof message, "an integer would have more than the limit of %d bits", RHO_BIT_LIMIT);
  rho_scheme_fail(RHO_PLAIN_ERROR, message, RHO_EMPTY_LIST, line);
}

RhoValue rho_scheme_arithmetic_shift_slowly(RhoValue a, RhoValue count, RhoLine line) {
  RhoLowBits x = checked_low_bits(a, line);
  require_integer(count, line);
  if (a == rho_integer(0))
    return a;
  int distance = clamped_distance(count);
  if (x.is_medium && abs(distance) < RHO_MEDIUM_BITS) {
    if (distance < 0)
      return rho_scheme_big_of_medium(x.value >> -distance);
    __int128 bound = (__int128)1 << (RHO_MEDIUM_BITS - distance);
    if (x.value > -bound && x.value < bound)
      return rho_scheme_big_of_medium(x.value * ((__int128)1 << distance));
  }
  if (distance < 0)
    return rho_scheme_big_shift_right(a, -distance);
  if (distance > RHO_BIT_LIMIT - rho_scheme_big_bit_count(a))
    fail_too_large(line);
  return rho_scheme_big_shift_left(a, distance);
}

// The integer or its complement, whichever is not negative. Its ones are the bits that differ from the sign.
static RhoValue without_sign(RhoValue a, RhoLine line) {
  require_integer(a, line);
  if (rho_scheme_big_sign(a) < 0)
    return rho_scheme_big_subtract(rho_integer(-1), a);
  return a;
}

int64_t rho_scheme_integer_length_slowly(RhoValue a, RhoLine line) {
  return rho_scheme_big_bit_count(without_sign(a, line));
}

int64_t rho_scheme_population_slowly(RhoValue a, RhoLine line) {
  return rho_scheme_big_population(without_sign(a, line));
}

bool rho_scheme_is_bit_set_slowly(RhoValue index, RhoValue a, RhoLine line) {
  bool is_index = rho_is_exact_integer(index) && rho_scheme_big_sign(index) >= 0;
  rho_scheme_require(is_index, index, "the index of a bit", line);
  require_integer(a, line);
  return rho_scheme_big_has_bit(a, clamped_distance(index));
}
