// Scheme's numbers: exact integers, exact ratios and doubles. An operation with one double
// among its operands gives a double.
#pragma once

#include "runtime/core/numbers.h"
#include "runtime/scheme/integers.h"
#include "runtime/scheme/primitives.h"

// fast_numbers.c. An operation has two more forms, for a double on the left or the right.

#define RHO_DECLARE_OPERATION(Result, DoubleResult, name) \
  RHO_SLOW_PATH Result rho_scheme_##name##_slowly(RhoValue a, RhoValue b, RhoLine line);

RHO_DECLARE_OPERATION(RhoValue, double, add)
RHO_DECLARE_OPERATION(RhoValue, double, subtract)
RHO_DECLARE_OPERATION(RhoValue, double, multiply)
RHO_DECLARE_OPERATION(RhoValue, double, divide)
RHO_DECLARE_OPERATION(bool, bool, same)
RHO_DECLARE_OPERATION(bool, bool, less)
RHO_DECLARE_OPERATION(bool, bool, at_most)

// The C library's functions, by the name that Scheme has for each.
// clang-format off
#define RHO_DOUBLE_FUNCTIONS(F) \
  F(exp, exp) F(log, log) F(sin, sin) F(cos, cos) F(tan, tan) F(asin, asin) F(acos, acos) F(atan, atan) \
  F(floor, floor) F(ceiling, ceil) F(round, nearbyint) F(truncate, trunc) F(abs, fabs)
// clang-format on

// numbers.c

typedef enum RhoDivisionPart { RHO_QUOTIENT, RHO_REMAINDER, RHO_MODULO } RhoDivisionPart;
RHO_SLOW_PATH RhoValue rho_scheme_divide_integers(RhoValue a, RhoValue b, RhoDivisionPart part, RhoLine line);

RHO_SLOW_PATH double rho_scheme_to_double_slowly(RhoValue number, RhoLine line);
RhoValue rho_scheme_ratio(RhoValue numerator, RhoValue denominator); // the denominator is not zero

// number_text.c

void rho_scheme_spell_number(RhoBuffer *text, RhoValue number, unsigned radix);
RhoValue rho_scheme_parse_number(const char *text, size_t length, unsigned radix, RhoLine line); // or #f
