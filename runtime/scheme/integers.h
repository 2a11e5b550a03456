// Exact integers of any size. Each function takes small and big ones, and its result is
// small whenever it can be.
#pragma once

#include "runtime/core/buffer.h"
#include "runtime/scheme/contract/numerals.h"
#include "runtime/scheme/values.h"

// LibTomMath counts bits in an int. This keeps a product well below that.
enum { RHO_BIT_LIMIT = 1 << 29 };

static inline bool rho_is_exact_integer(RhoValue value) {
  return rho_has_integer_tag(value) || rho_has_shape(value, RHO_BIG);
}

RhoValue rho_scheme_big_add(RhoValue a, RhoValue b);
RhoValue rho_scheme_big_subtract(RhoValue a, RhoValue b);
RhoValue rho_scheme_big_multiply(RhoValue a, RhoValue b);
RhoValue rho_scheme_big_gcd(RhoValue a, RhoValue b);
RhoValue rho_scheme_big_shift_left(RhoValue a, int bits); // a negative count shifts the magnitude right
RhoValue rho_scheme_big_power(RhoValue a, uint32_t exponent);
RhoValue rho_scheme_big_square_root(RhoValue a); // rounded down; `a` is not negative

static inline RhoValue rho_scheme_big_negate(RhoValue a) { return rho_scheme_big_subtract(rho_integer(0), a); }

// Truncates. `b` is not zero.
typedef struct RhoDivision {
  RhoValue quotient, remainder;
} RhoDivision;

RhoDivision rho_scheme_big_divide(RhoValue a, RhoValue b);

// -1, 0 or 1.
int rho_scheme_big_compare(RhoValue a, RhoValue b);
static inline int rho_scheme_big_sign(RhoValue a) { return rho_scheme_big_compare(a, rho_integer(0)); }

// Of the magnitude: how many bits it has, and how many of them are set.
int rho_scheme_big_bit_count(RhoValue a);
int rho_scheme_big_population(RhoValue a);

// These take integers as two's complement.
RhoValue rho_scheme_big_and(RhoValue a, RhoValue b);
RhoValue rho_scheme_big_or(RhoValue a, RhoValue b);
RhoValue rho_scheme_big_xor(RhoValue a, RhoValue b);
RhoValue rho_scheme_big_shift_right(RhoValue a, int bits);
bool rho_scheme_big_has_bit(RhoValue a, int index);

// An integer whose magnitude has at most RHO_MEDIUM_BITS bits is *medium*, and the machine can work on it.
// Of any other, `value` has only so many of the lowest bits right.
enum { RHO_MEDIUM_BITS = 120 };

typedef struct RhoLowBits {
  __int128 value;
  bool is_medium;
} RhoLowBits;

RhoLowBits rho_scheme_big_low_bits(RhoValue a);
RhoValue rho_scheme_big_of_medium(__int128 value);

void rho_scheme_big_spell(RhoBuffer *text, RhoValue a, unsigned radix);
RhoValue rho_scheme_big_parse(RhoDigits digits, unsigned radix);
