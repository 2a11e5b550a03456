// Scheme's numbers: exact integers, exact ratios, doubles, and the complex numbers of complex_numbers.h. An operation
// with one inexact operand has an inexact result.
#pragma once

#include "runtime/core/numbers.h"
#include "runtime/scheme/contract/unicode.h"
#include "runtime/scheme/integers.h"
#include "runtime/scheme/primitives.h"

// numbers.c. What the inlined operations of fast_numbers.c fall back on. Each takes any values.

RHO_SLOW_PATH RhoValue rho_scheme_add_slowly(RhoValue a, RhoValue b, RhoLine line);
RHO_SLOW_PATH RhoValue rho_scheme_subtract_slowly(RhoValue a, RhoValue b, RhoLine line);
RHO_SLOW_PATH RhoValue rho_scheme_multiply_slowly(RhoValue a, RhoValue b, RhoLine line);
RHO_SLOW_PATH RhoValue rho_scheme_divide_slowly(RhoValue a, RhoValue b, RhoLine line);
RHO_SLOW_PATH bool rho_scheme_same_slowly(RhoValue a, RhoValue b, RhoLine line);
RHO_SLOW_PATH bool rho_scheme_less_slowly(RhoValue a, RhoValue b, RhoLine line);
RHO_SLOW_PATH bool rho_scheme_at_most_slowly(RhoValue a, RhoValue b, RhoLine line);

typedef enum RhoDivisionPart { RHO_QUOTIENT, RHO_REMAINDER, RHO_MODULO } RhoDivisionPart;
RHO_SLOW_PATH RhoValue rho_scheme_divide_integers(RhoValue a, RhoValue b, RhoDivisionPart part, RhoLine line);

RHO_SLOW_PATH double rho_scheme_to_double_slowly(RhoValue number, RhoLine line);

// The quotient of two exact integers, in lowest terms. The denominator is not zero.
RhoValue rho_scheme_ratio(RhoValue numerator, RhoValue denominator);

// number_text.c

void rho_scheme_spell_number(RhoBuffer *text, RhoValue number, unsigned radix);
RhoValue rho_scheme_parse_number(const char *text, size_t length, unsigned radix, RhoLine line); // or #f
