// Doubles and 64-bit integers as values. Most fit the word, and the others are boxed.
//
// A double fits by *self-tagging* (Melançon, Feeley and Serrano, arXiv 2411.16544). Adding a
// bias gives three bits of the exponent one pattern for zero, infinity, NaN and all sizes
// from 1e-19 to 3e19. A rotation then moves those bits to where the tag is.
#pragma once

#include "runtime/core/values.h"

#define RHO_DOUBLE_BIAS ((uint64_t)(1 + 2 * RHO_TAG_DOUBLE) << 58)

typedef union RhoDoubleBits {
  double number;
  uint64_t bits;
} RhoDoubleBits;

static inline uint64_t rho_bits_of_double(double number) { return (RhoDoubleBits){.number = number}.bits; }
static inline double rho_double_of_bits(uint64_t bits) { return (RhoDoubleBits){.bits = bits}.number; }

// Returns an object that holds one raw word.
RHO_SLOW_PATH RhoValue rho_box(RhoKind kind, uint64_t bits);

static inline bool rho_has_double_tag(RhoValue value) { return (value & RHO_TAG_MASK) == RHO_TAG_DOUBLE; }

static inline bool rho_holds_double(RhoValue value) {
  return RHO_LIKELY(rho_has_double_tag(value)) || rho_has_shape(value, RHO_DOUBLE);
}

static inline RhoValue rho_double(double number) {
  uint64_t bits = (RhoDoubleBits){.number = number}.bits;
  RhoValue value = (bits + RHO_DOUBLE_BIAS) << 5 | (bits + RHO_DOUBLE_BIAS) >> 59;
  return RHO_LIKELY(rho_has_double_tag(value)) ? value : rho_box(RHO_DOUBLE, bits);
}

static inline double rho_tagged_double_value(RhoValue value) {
  return (RhoDoubleBits){.bits = (value >> 5 | value << 59) - RHO_DOUBLE_BIAS}.number;
}

static inline double rho_double_value(RhoValue value) {
  return RHO_LIKELY(rho_has_double_tag(value)) ? rho_tagged_double_value(value)
                                               : (RhoDoubleBits){.bits = rho_fields(value)[0]}.number;
}

static inline bool rho_fits_integer(int64_t number) { return rho_integer_value(rho_integer(number)) == number; }

static inline RhoValue rho_wide(int64_t number) {
  int64_t doubled;
  return RHO_UNLIKELY(__builtin_add_overflow(number, number, &doubled)) ? rho_box(RHO_WIDE, (uint64_t)number)
                                                                        : (RhoValue)doubled + 1;
}

static inline int64_t rho_wide_value(RhoValue value) {
  return RHO_LIKELY(rho_has_integer_tag(value)) ? rho_integer_value(value) : (int64_t)rho_fields(value)[0];
}
