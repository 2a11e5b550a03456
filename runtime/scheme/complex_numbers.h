// Complex numbers. The two parts of one are both exact or both doubles, and its imaginary part is never an exact zero.
#pragma once

#include "runtime/scheme/numbers.h"

static inline bool rho_holds_complex(RhoValue value) { return rho_has_shape(value, RHO_COMPLEX); }

// These two take a complex number.
static inline RhoValue rho_real_part(RhoValue z) { return rho_fields(z)[RHO_COMPLEX_REAL]; }
static inline RhoValue rho_imaginary_part(RhoValue z) { return rho_fields(z)[RHO_COMPLEX_IMAGINARY]; }

// complex_numbers.c. One operand at least is complex, and the other may be any value. A divisor is not an exact zero.
RhoValue rho_scheme_complex_add(RhoValue a, RhoValue b, RhoLine line);
RhoValue rho_scheme_complex_subtract(RhoValue a, RhoValue b, RhoLine line);
RhoValue rho_scheme_complex_multiply(RhoValue a, RhoValue b, RhoLine line);
RhoValue rho_scheme_complex_divide(RhoValue a, RhoValue b, RhoLine line);
RHO_SLOW_PATH bool rho_scheme_complex_same(RhoValue a, RhoValue b, RhoLine line);

// complex_functions.c
RhoValue rho_scheme_complex_sqrt(RhoValue z, RhoLine line);
