// What the inlined bit operations of fast_bits.c fall back on. Each takes any values, and checks them.
#pragma once

#include "runtime/scheme/primitives.h"
#include "runtime/scheme/values.h"

RHO_SLOW_PATH RhoValue rho_scheme_bitwise_and_slowly(RhoValue a, RhoValue b, RhoLine line);
RHO_SLOW_PATH RhoValue rho_scheme_bitwise_ior_slowly(RhoValue a, RhoValue b, RhoLine line);
RHO_SLOW_PATH RhoValue rho_scheme_bitwise_xor_slowly(RhoValue a, RhoValue b, RhoLine line);
RHO_SLOW_PATH RhoValue rho_scheme_arithmetic_shift_slowly(RhoValue a, RhoValue count, RhoLine line);
RHO_SLOW_PATH int64_t rho_scheme_integer_length_slowly(RhoValue a, RhoLine line);
RHO_SLOW_PATH int64_t rho_scheme_population_slowly(RhoValue a, RhoLine line);
RHO_SLOW_PATH bool rho_scheme_is_bit_set_slowly(RhoValue index, RhoValue a, RhoLine line);

// The lowest 64 bits of an exact integer.
RHO_SLOW_PATH int64_t rho_scheme_low_word_slowly(RhoValue a, RhoLine line);
