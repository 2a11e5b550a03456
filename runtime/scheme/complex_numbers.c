// Making complex numbers, and their arithmetic.
//
// A real operand is not taken for one with an imaginary part of 0.0. That would lose the sign of a zero in a sum, and
// make a NaN of an infinity in a product.
#include "runtime/scheme/complex_numbers.h"

#include <complex.h>
#include <math.h>

#define ZERO rho_integer(0)

static inline RhoValue new_complex(RhoValue real, RhoValue imaginary) {
  RhoValue z = rho_new_object(RHO_COMPLEX, RHO_COMPLEX_FIELD_COUNT, RHO_COMPLEX_FIELD_COUNT);
  rho_fields(z)[RHO_COMPLEX_REAL] = real;
  rho_fields(z)[RHO_COMPLEX_IMAGINARY] = imaginary;
  return z;
}

RhoValue rho_scheme_inexact_complex(double real, double imaginary) {
  return new_complex(rho_double(real), rho_double(imaginary));
}

static void require_real(RhoValue value, RhoLine line) {
  rho_scheme_require(rho_scheme_is_number(value) && !rho_holds_complex(value), value, "a real number", line);
}

RhoValue rho_scheme_make_rectangular(RhoValue real, RhoValue imaginary, RhoLine line) {
  require_real(real, line);
  require_real(imaginary, line);
  if (imaginary == ZERO)
    return real;
  if (rho_holds_double(real) == rho_holds_double(imaginary))
    return new_complex(real, imaginary);
  return rho_scheme_inexact_complex(rho_scheme_to_double(real, line), rho_scheme_to_double(imaginary, line));
}

RhoValue rho_scheme_make_polar(RhoValue magnitude, RhoValue angle, RhoLine line) {
  require_real(magnitude, line);
  require_real(angle, line);
  if (angle == ZERO || magnitude == ZERO)
    return magnitude;
  double length = rho_scheme_to_double(magnitude, line);
  double radians = rho_scheme_to_double(angle, line);
  return rho_scheme_inexact_complex(length * cos(radians), length * sin(radians));
}

RhoValue rho_scheme_inexact(RhoValue number, RhoLine line) {
  if (!rho_holds_complex(number))
    return rho_double(rho_scheme_to_double(number, line));
  return rho_scheme_inexact_complex(rho_scheme_to_double(rho_real_part(number), line),
                                    rho_scheme_to_double(rho_imaginary_part(number), line));
}

// Arithmetic.

typedef struct Parts {
  RhoValue real, imaginary;
} Parts;

static Parts parts_of(RhoValue number, RhoLine line) {
  if (rho_holds_complex(number))
    return (Parts){rho_real_part(number), rho_imaginary_part(number)};
  rho_scheme_require(rho_scheme_is_number(number), number, "a number", line);
  return (Parts){number, ZERO};
}

static RhoValue add_parts(RhoValue a, RhoValue b, RhoLine line) {
  if (a == ZERO)
    return b;
  if (b == ZERO)
    return a;
  return rho_scheme_add(a, b, line);
}

__attribute__((noinline)) static RhoValue add_any(RhoValue a, RhoValue b, RhoLine line) {
  Parts x = parts_of(a, line);
  Parts y = parts_of(b, line);
  return rho_scheme_make_rectangular(add_parts(x.real, y.real, line), add_parts(x.imaginary, y.imaginary, line), line);
}

__attribute__((noinline)) static RhoValue subtract_any(RhoValue a, RhoValue b, RhoLine line) {
  return add_any(a, rho_scheme_multiply(b, rho_integer(-1), line), line);
}

static RhoValue scale(Parts z, RhoValue factor, RhoLine line) {
  return rho_scheme_make_rectangular(rho_scheme_multiply(z.real, factor, line),
                                     rho_scheme_multiply(z.imaginary, factor, line), line);
}

__attribute__((noinline)) static RhoValue multiply_any(RhoValue a, RhoValue b, RhoLine line) {
  Parts x = parts_of(a, line);
  Parts y = parts_of(b, line);
  if (!rho_holds_complex(a))
    return scale(y, a, line);
  if (!rho_holds_complex(b))
    return scale(x, b, line);
  RhoValue real = rho_scheme_subtract(rho_scheme_multiply(x.real, y.real, line),
                                      rho_scheme_multiply(x.imaginary, y.imaginary, line), line);
  RhoValue imaginary = rho_scheme_add(rho_scheme_multiply(x.real, y.imaginary, line),
                                      rho_scheme_multiply(x.imaginary, y.real, line), line);
  return rho_scheme_make_rectangular(real, imaginary, line);
}

// The usual case stands apart, so that it has few registers to save: all four parts are doubles that fit a word.

static bool has_tagged_parts(RhoValue value) {
  return rho_holds_complex(value) && rho_has_double_tag(rho_real_part(value)) &&
         rho_has_double_tag(rho_imaginary_part(value));
}

static bool is_usual(RhoValue a, RhoValue b) { return RHO_LIKELY(has_tagged_parts(a) && has_tagged_parts(b)); }
static double real_double(RhoValue z) { return rho_tagged_double_value(rho_real_part(z)); }
static double imaginary_double(RhoValue z) { return rho_tagged_double_value(rho_imaginary_part(z)); }

RhoValue rho_scheme_complex_add(RhoValue a, RhoValue b, RhoLine line) {
  if (!is_usual(a, b))
    return add_any(a, b, line);
  return rho_scheme_inexact_complex(real_double(a) + real_double(b), imaginary_double(a) + imaginary_double(b));
}

RhoValue rho_scheme_complex_subtract(RhoValue a, RhoValue b, RhoLine line) {
  if (!is_usual(a, b))
    return subtract_any(a, b, line);
  return rho_scheme_inexact_complex(real_double(a) - real_double(b), imaginary_double(a) - imaginary_double(b));
}

RhoValue rho_scheme_complex_multiply(RhoValue a, RhoValue b, RhoLine line) {
  if (!is_usual(a, b))
    return multiply_any(a, b, line);
  return rho_scheme_inexact_complex(real_double(a) * real_double(b) - imaginary_double(a) * imaginary_double(b),
                                    real_double(a) * imaginary_double(b) + imaginary_double(a) * real_double(b));
}

static double complex c_number(Parts z, RhoLine line) {
  return __builtin_complex(rho_scheme_to_double(z.real, line), rho_scheme_to_double(z.imaginary, line));
}

RhoValue rho_scheme_complex_divide(RhoValue a, RhoValue b, RhoLine line) {
  Parts x = parts_of(a, line);
  Parts y = parts_of(b, line);
  if (!rho_holds_complex(b))
    return rho_scheme_make_rectangular(rho_scheme_divide(x.real, b, line), rho_scheme_divide(x.imaginary, b, line),
                                       line);
  if (rho_holds_double(x.real) || rho_holds_double(y.real)) {
    // C scales the operands, so that no step overflows needlessly.
    double complex quotient = c_number(x, line) / c_number(y, line);
    return rho_scheme_inexact_complex(creal(quotient), cimag(quotient));
  }
  RhoValue conjugate = new_complex(y.real, rho_scheme_subtract(ZERO, y.imaginary, line));
  return rho_scheme_divide(rho_scheme_multiply(a, conjugate, line), rho_scheme_multiply(b, conjugate, line), line);
}

bool rho_scheme_complex_same(RhoValue a, RhoValue b, RhoLine line) {
  Parts x = parts_of(a, line);
  Parts y = parts_of(b, line);
  return rho_scheme_same(x.real, y.real, line) && rho_scheme_same(x.imaginary, y.imaginary, line);
}
