// Scheme's numbers: exact integers, exact ratios and doubles. An operation with one double
// among its operands gives a double.
#pragma once

#include "runtime/core/numbers.h"
#include "runtime/scheme/integers.h"

// fast_numbers.c. An operation has two more forms, for a double on the left or the right.

#define RHO_DECLARE_OPERATION(Result, DoubleResult, name) \
  Result rho_scheme_##name(RhoValue a, RhoValue b, RhoLine line); \
  DoubleResult rho_scheme_##name##_left(double a, RhoValue b, RhoLine line); \
  DoubleResult rho_scheme_##name##_right(RhoValue a, double b, RhoLine line); \
  RHO_SLOW_PATH Result rho_scheme_##name##_slowly(RhoValue a, RhoValue b, RhoLine line);

RHO_DECLARE_OPERATION(RhoValue, double, add)
RHO_DECLARE_OPERATION(RhoValue, double, subtract)
RHO_DECLARE_OPERATION(RhoValue, double, multiply)
RHO_DECLARE_OPERATION(RhoValue, double, divide)
RHO_DECLARE_OPERATION(bool, bool, same)
RHO_DECLARE_OPERATION(bool, bool, less)
RHO_DECLARE_OPERATION(bool, bool, at_most)

RhoValue rho_scheme_quotient(RhoValue a, RhoValue b, RhoLine line);
RhoValue rho_scheme_remainder(RhoValue a, RhoValue b, RhoLine line);
RhoValue rho_scheme_modulo(RhoValue a, RhoValue b, RhoLine line);
bool rho_scheme_is_number(RhoValue value);
double rho_scheme_to_double(RhoValue number, RhoLine line);
double rho_scheme_double_sqrt(double number, RhoLine line);

// The C library's functions, by the name that Scheme has for each.
// clang-format off
#define RHO_DOUBLE_FUNCTIONS(F) \
  F(exp, exp) F(log, log) F(sin, sin) F(cos, cos) F(tan, tan) F(asin, asin) F(acos, acos) F(atan, atan) \
  F(floor, floor) F(ceiling, ceil) F(round, nearbyint) F(truncate, trunc) F(abs, fabs)
// clang-format on

#define RHO_DECLARE_FUNCTION(name, c_name) double rho_scheme_double_##name(double number);
RHO_DOUBLE_FUNCTIONS(RHO_DECLARE_FUNCTION)

double rho_scheme_double_angle(double y, double x);
double rho_scheme_double_power(double base, double exponent);

// numbers.c

typedef enum RhoDivisionPart { RHO_QUOTIENT, RHO_REMAINDER, RHO_MODULO } RhoDivisionPart;
RHO_SLOW_PATH RhoValue rho_scheme_divide_integers(RhoValue a, RhoValue b, RhoDivisionPart part, RhoLine line);

RHO_SLOW_PATH double rho_scheme_to_double_slowly(RhoValue number, RhoLine line);
RhoValue rho_scheme_exact(RhoValue number, RhoLine line);
RhoValue rho_scheme_ratio(RhoValue numerator, RhoValue denominator); // the denominator is not zero
RhoValue rho_scheme_sqrt(RhoValue number, RhoLine line);
RHO_FAILURE void rho_scheme_fail_complex(RhoValue argument, RhoLine line);

// These take exact integers that are checked already. An exponent is not negative.
RhoValue rho_scheme_integer_gcd(RhoValue a, RhoValue b);
RhoValue rho_scheme_integer_root(RhoValue a);
RhoValue rho_scheme_integer_power(RhoValue a, RhoValue exponent, RhoLine line);
RhoValue rho_scheme_bit_count(RhoValue a);

// number_text.c

void rho_scheme_spell_number(RhoBuffer *text, RhoValue number, unsigned radix);
RhoValue rho_scheme_parse_number(const char *text, size_t length, unsigned radix, RhoLine line); // or #f
RhoValue rho_scheme_number_to_string(RhoValue number, RhoValue radix, RhoLine line);
RhoValue rho_scheme_string_to_number(RhoValue text, RhoValue radix, RhoLine line);
