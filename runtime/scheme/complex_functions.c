// Roots, powers, logarithms and trigonometry, for numbers that may be complex.
//
// C's functions have the branch cuts of R7RS, and the sign of a zero says which side of a cut an argument is on.
// An exact zero has no sign, so here it gets the one that gives the value of R7RS's formula.
#include "runtime/scheme/complex_numbers.h"

#include <complex.h>
#include <math.h>

static double complex to_c(RhoValue number, RhoLine line) {
  if (!rho_holds_complex(number))
    return __builtin_complex(rho_scheme_to_double(number, line), 0.0);
  return __builtin_complex(rho_scheme_to_double(rho_real_part(number), line),
                           rho_scheme_to_double(rho_imaginary_part(number), line));
}

static RhoValue from_c(double complex z) { return rho_scheme_inexact_complex(creal(z), cimag(z)); }

// The root of an exact z is x + yi, where x² = (|z| + Re z) / 2 and 2xy = Im z. It is inexact unless x is a ratio.
static RhoValue root_by_formula(RhoValue z, RhoLine line) {
  RhoValue real = rho_real_part(z);
  RhoValue imaginary = rho_imaginary_part(z);
  RhoValue two = rho_integer(2);
  RhoValue norm =
      rho_scheme_add(rho_scheme_multiply(real, real, line), rho_scheme_multiply(imaginary, imaginary, line), line);
  RhoValue sum = rho_scheme_add(rho_scheme_sqrt(norm, line), real, line);
  if (rho_holds_double(sum))
    return from_c(csqrt(to_c(z, line)));
  RhoValue x = rho_scheme_sqrt(rho_scheme_divide(sum, two, line), line);
  RhoValue y = rho_scheme_divide(imaginary, rho_scheme_multiply(two, x, line), line);
  return rho_scheme_make_rectangular(x, y, line);
}

RhoValue rho_scheme_complex_sqrt(RhoValue z, RhoLine line) {
  if (!rho_holds_double(rho_real_part(z)))
    return root_by_formula(z, line);
  double complex root = csqrt(to_c(z, line));
  // R7RS wants the root with a positive real part, or else with an imaginary part that is not negative.
  if (creal(root) == 0 && cimag(root) < 0)
    root = conj(root);
  return from_c(root);
}

// A function of one number, whose result for an exact zero is exact.
typedef struct Elementary {
  int at_zero;
  double (*on_real)(double);
  double complex (*on_complex)(double complex);
} Elementary;

static inline RhoValue apply(Elementary function, RhoValue z, RhoLine line) {
  if (z == rho_integer(0))
    return rho_integer(function.at_zero);
  if (rho_holds_complex(z))
    return from_c(function.on_complex(to_c(z, line)));
  return rho_double(function.on_real(rho_scheme_to_double(z, line)));
}

RhoValue rho_scheme_exp(RhoValue z, RhoLine line) { return apply((Elementary){1, exp, cexp}, z, line); }
RhoValue rho_scheme_sin(RhoValue z, RhoLine line) { return apply((Elementary){0, sin, csin}, z, line); }
RhoValue rho_scheme_cos(RhoValue z, RhoLine line) { return apply((Elementary){1, cos, ccos}, z, line); }
RhoValue rho_scheme_tan(RhoValue z, RhoLine line) { return apply((Elementary){0, tan, ctan}, z, line); }

RhoValue rho_scheme_complex_log(RhoValue z, RhoLine line) { return from_c(clog(to_c(z, line))); }

RhoValue rho_scheme_complex_power(RhoValue base, RhoValue exponent, RhoLine line) {
  return from_c(cpow(to_c(base, line), to_c(exponent, line)));
}

// A real number above 1 lies below the cut, and one below -1 lies above it.
static double complex sine_to_c(RhoValue number, RhoLine line) {
  double complex z = to_c(number, line);
  if (!rho_holds_complex(number) && creal(z) > 0)
    return conj(z);
  return z;
}

RhoValue rho_scheme_complex_asin(RhoValue z, RhoLine line) { return from_c(casin(sine_to_c(z, line))); }
RhoValue rho_scheme_complex_acos(RhoValue z, RhoLine line) { return from_c(cacos(sine_to_c(z, line))); }

// An exact imaginary number above +i lies to the right of the cut, and one below -i to the left.
RhoValue rho_scheme_atan(RhoValue z, RhoLine line) {
  if (!rho_holds_complex(z) || rho_real_part(z) != rho_integer(0))
    return apply((Elementary){0, atan, catan}, z, line);
  double complex tangent = to_c(z, line);
  RhoValue imaginary = rho_imaginary_part(z);
  if (imaginary == rho_integer(1) || imaginary == rho_integer(-1))
    rho_scheme_fail_on("there is no result for", z, line);
  if (cimag(tangent) < -1)
    tangent = __builtin_complex(-0.0, cimag(tangent));
  return from_c(catan(tangent));
}
