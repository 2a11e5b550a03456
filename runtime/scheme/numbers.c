// Arithmetic on all kinds of number.
#include "runtime/scheme/numbers.h"

#include "runtime/scheme/complex_numbers.h"

#include <float.h>
#include <math.h>

// An exact number. An integer has the denominator 1.
typedef struct Fraction {
  RhoValue above, below;
} Fraction;

#define ZERO rho_integer(0)
#define ONE rho_integer(1)

static Fraction fraction_of(RhoValue exact, RhoLine line) {
  if (rho_has_shape(exact, RHO_RATIO))
    return (Fraction){rho_numerator(exact), rho_denominator(exact)};
  rho_scheme_require(!rho_holds_complex(exact), exact, "a real number", line);
  rho_scheme_require(rho_is_exact_integer(exact), exact, "a number", line);
  return (Fraction){exact, ONE};
}

static RhoValue quotient(RhoValue a, RhoValue b) { return b == ONE ? a : rho_scheme_big_divide(a, b).quotient; }

// Takes a fraction in lowest terms.
static RhoValue number_of(RhoValue above, RhoValue below) {
  if (rho_scheme_big_sign(below) < 0)
    return number_of(rho_scheme_big_negate(above), rho_scheme_big_negate(below));
  if (below == ONE || above == ZERO)
    return above;
  RhoValue ratio = rho_new_object(RHO_RATIO, RHO_RATIO_FIELD_COUNT, RHO_RATIO_FIELD_COUNT);
  rho_fields(ratio)[RHO_RATIO_NUMERATOR] = above;
  rho_fields(ratio)[RHO_RATIO_DENOMINATOR] = below;
  return ratio;
}

RhoValue rho_scheme_ratio(RhoValue numerator, RhoValue denominator) {
  RhoValue common = rho_scheme_big_gcd(numerator, denominator);
  return number_of(quotient(numerator, common), quotient(denominator, common));
}

// Between exact and inexact.

// Takes a quotient of about this many bits, whose last says whether anything is left over. A long double
// holds that exactly, so the result is rounded only once.
enum { QUOTIENT_BITS = 60 };
static_assert(QUOTIENT_BITS + 1 <= LDBL_MANT_DIG, "the quotient must fit a long double");

static long double nearly(Fraction fraction) {
  bool negative = rho_scheme_big_sign(fraction.above) < 0;
  RhoValue dividend = negative ? rho_scheme_big_negate(fraction.above) : fraction.above;
  RhoValue divisor = fraction.below;
  int scale = rho_scheme_big_bit_count(dividend) - rho_scheme_big_bit_count(divisor) - QUOTIENT_BITS;
  if (scale < 0)
    dividend = rho_scheme_big_shift_left(dividend, -scale);
  else
    divisor = rho_scheme_big_shift_left(divisor, scale);
  RhoDivision division = rho_scheme_big_divide(dividend, divisor);
  assert(rho_has_integer_tag(division.quotient));
  int64_t bits = rho_integer_value(division.quotient);
  if (division.remainder != ZERO)
    bits |= 1;
  long double size = ldexpl(bits, scale);
  return negative ? -size : size;
}

double rho_scheme_to_double_slowly(RhoValue number, RhoLine line) {
  if (rho_holds_double(number))
    return rho_double_value(number);
  return (double)nearly(fraction_of(number, line));
}

RhoValue rho_scheme_exact(RhoValue number, RhoLine line) {
  rho_scheme_require(rho_scheme_is_number(number), number, "a number", line);
  if (rho_holds_complex(number)) {
    RhoValue real = rho_scheme_exact(rho_real_part(number), line);
    return rho_scheme_make_rectangular(real, rho_scheme_exact(rho_imaginary_part(number), line), line);
  }
  if (!rho_holds_double(number))
    return number;
  double value = rho_double_value(number);
  rho_scheme_require(isfinite(value), number, "a finite number", line);
  if (fabs(value) < 0x1p62 && value == (double)(int64_t)value)
    return rho_integer((int64_t)value);
  int exponent;
  double mantissa = frexp(value, &exponent);
  RhoValue digits = rho_integer((int64_t)ldexp(mantissa, DBL_MANT_DIG));
  exponent -= DBL_MANT_DIG;
  if (exponent >= 0)
    return rho_scheme_big_shift_left(digits, exponent);
  return rho_scheme_ratio(digits, rho_scheme_big_shift_left(ONE, -exponent));
}

// The four operations. Common factors are taken out early, while the numbers are small.

static RhoValue add_fractions(Fraction a, Fraction b, RhoValue (*add)(RhoValue, RhoValue)) {
  if (a.below == ONE && b.below == ONE)
    return add(a.above, b.above);
  RhoValue common = rho_scheme_big_gcd(a.below, b.below);
  RhoValue a_share = quotient(a.below, common);
  RhoValue b_share = quotient(b.below, common);
  RhoValue sum = add(rho_scheme_big_multiply(a.above, b_share), rho_scheme_big_multiply(b.above, a_share));
  common = rho_scheme_big_gcd(sum, common);
  return number_of(quotient(sum, common), rho_scheme_big_multiply(a_share, quotient(b.below, common)));
}

static RhoValue exact_multiply(Fraction a, Fraction b) {
  if (a.below == ONE && b.below == ONE)
    return rho_scheme_big_multiply(a.above, b.above);
  RhoValue first = rho_scheme_big_gcd(a.above, b.below);
  RhoValue second = rho_scheme_big_gcd(b.above, a.below);
  return number_of(rho_scheme_big_multiply(quotient(a.above, first), quotient(b.above, second)),
                   rho_scheme_big_multiply(quotient(a.below, second), quotient(b.below, first)));
}

static RhoValue exact_add(Fraction a, Fraction b) { return add_fractions(a, b, rho_scheme_big_add); }
static RhoValue exact_subtract(Fraction a, Fraction b) { return add_fractions(a, b, rho_scheme_big_subtract); }
static RhoValue exact_divide(Fraction a, Fraction b) { return exact_multiply(a, (Fraction){b.below, b.above}); }

static void refuse_zero(bool is_zero, RhoLine line) {
  if (is_zero)
    rho_scheme_fail(RHO_PLAIN_ERROR, "division by zero", RHO_EMPTY_LIST, line);
}

// The part for two doubles stands apart, so that it has no registers to save.
#define DEFINE_ARITHMETIC(name, op, divides) \
  __attribute__((noinline)) RHO_SLOW_PATH static RhoValue name##_any(RhoValue a, RhoValue b, RhoLine line) { \
    refuse_zero((divides) && b == ZERO, line); \
    if (rho_holds_complex(a) || rho_holds_complex(b)) \
      return rho_scheme_complex_##name(a, b, line); \
    if (rho_holds_double(a) || rho_holds_double(b)) \
      return rho_double(rho_scheme_to_double(a, line) op rho_scheme_to_double(b, line)); \
    Fraction left = fraction_of(a, line); \
    return exact_##name(left, fraction_of(b, line)); \
  } \
  RhoValue rho_scheme_##name##_slowly(RhoValue a, RhoValue b, RhoLine line) { \
    if (rho_has_double_tag(a) && rho_has_double_tag(b)) \
      return rho_double(rho_tagged_double_value(a) op rho_tagged_double_value(b)); \
    return name##_any(a, b, line); \
  }

DEFINE_ARITHMETIC(add, +, false)
DEFINE_ARITHMETIC(subtract, -, false)
DEFINE_ARITHMETIC(multiply, *, false)
DEFINE_ARITHMETIC(divide, /, true)

// Comparisons.

// Whether converting it to a double surely loses nothing.
static bool is_exactly_double(RhoValue number) {
  if (!rho_has_integer_tag(number))
    return rho_holds_double(number);
  int64_t limit = INT64_C(1) << DBL_MANT_DIG;
  int64_t integer = rho_integer_value(number);
  return integer >= -limit && integer < limit;
}

static double compare_doubles(double x, double y) {
  if (x < y)
    return -1;
  if (x > y)
    return 1;
  return x == y ? 0 : NAN;
}

// Returns a number that compares with zero as `a` does with `b`.
__attribute__((noinline)) RHO_SLOW_PATH static double compare(RhoValue a, RhoValue b, RhoLine line) {
  if (rho_holds_double(a) || rho_holds_double(b)) {
    double x = rho_scheme_to_double(a, line);
    double y = rho_scheme_to_double(b, line);
    // Rounding keeps the order, but can make two different numbers equal.
    if (x != y || (is_exactly_double(a) && is_exactly_double(b)))
      return compare_doubles(x, y);
    // The exact one is too large for a double, but the infinity lies beyond it.
    if (isinf(x))
      return rho_holds_double(a) ? x : -x;
  }
  rho_scheme_require(!rho_holds_complex(a), a, "a real number", line);
  rho_scheme_require(!rho_holds_complex(b), b, "a real number", line);
  Fraction left = fraction_of(rho_scheme_exact(a, line), line);
  Fraction right = fraction_of(rho_scheme_exact(b, line), line);
  if (left.below == right.below)
    return rho_scheme_big_compare(left.above, right.above);
  return rho_scheme_big_compare(rho_scheme_big_multiply(left.above, right.below),
                                rho_scheme_big_multiply(right.above, left.below));
}

// Returns zero if they are equal. Complex numbers have no order, but can be that.
static inline double tell_apart(RhoValue a, RhoValue b, RhoLine line) {
  if (rho_holds_complex(a) || rho_holds_complex(b))
    return rho_scheme_complex_same(a, b, line) ? 0 : NAN;
  return compare(a, b, line);
}

#define DEFINE_COMPARISON(name, op, on_any) \
  bool rho_scheme_##name##_slowly(RhoValue a, RhoValue b, RhoLine line) { \
    if (rho_has_double_tag(a) && rho_has_double_tag(b)) \
      return rho_tagged_double_value(a) op rho_tagged_double_value(b); \
    return on_any(a, b, line) op 0; \
  }

DEFINE_COMPARISON(same, ==, tell_apart)
DEFINE_COMPARISON(less, <, compare)
DEFINE_COMPARISON(at_most, <=, compare)

// Integers and roots.

// Returns it as an exact one.
static RhoValue checked_integer(RhoValue number, RhoLine line) {
  if (!rho_holds_double(number)) {
    rho_scheme_require(rho_is_exact_integer(number), number, "an integer", line);
    return number;
  }
  double value = rho_double_value(number);
  rho_scheme_require(isfinite(value) && value == trunc(value), number, "an integer", line);
  return rho_scheme_exact(number, line);
}

RhoValue rho_scheme_divide_integers(RhoValue a, RhoValue b, RhoDivisionPart part, RhoLine line) {
  RhoValue dividend = checked_integer(a, line);
  RhoValue divisor = checked_integer(b, line);
  refuse_zero(divisor == ZERO, line);
  RhoDivision division = rho_scheme_big_divide(dividend, divisor);
  RhoValue result = part == RHO_QUOTIENT ? division.quotient : division.remainder;
  if (part == RHO_MODULO && rho_scheme_big_sign(result) == -rho_scheme_big_sign(divisor))
    result = rho_scheme_big_add(result, divisor);
  bool were_exact = dividend == a && divisor == b;
  if (were_exact)
    return result;
  return rho_double(rho_scheme_to_double(result, line));
}

RhoValue rho_scheme_integer_gcd(RhoValue a, RhoValue b) { return rho_scheme_big_gcd(a, b); }
RhoValue rho_scheme_integer_root(RhoValue a) { return rho_scheme_big_square_root(a); }
RhoValue rho_scheme_bit_count(RhoValue a) { return rho_integer(rho_scheme_big_bit_count(a)); }

RhoValue rho_scheme_integer_power(RhoValue a, RhoValue exponent, RhoLine line) {
  if (!rho_has_integer_tag(exponent) || rho_integer_value(exponent) > INT32_MAX)
    rho_scheme_fail_on("the result is too large for the exponent", exponent, line);
  return rho_scheme_big_power(a, (uint32_t)rho_integer_value(exponent));
}

void rho_scheme_fail_complex(RhoValue argument, RhoLine line) {
  rho_scheme_fail_on("there is no real result for", argument, line);
}

static bool is_square(RhoValue root, RhoValue integer) {
  return rho_scheme_big_compare(rho_scheme_big_multiply(root, root), integer) == 0;
}

RhoValue rho_scheme_sqrt(RhoValue number, RhoLine line) {
  if (rho_holds_double(number))
    return rho_scheme_sqrt_of_double(rho_double_value(number));
  if (rho_holds_complex(number))
    return rho_scheme_complex_sqrt(number, line);
  Fraction fraction = fraction_of(number, line);
  if (rho_scheme_big_sign(fraction.above) < 0)
    return rho_scheme_make_rectangular(ZERO, rho_scheme_sqrt(rho_scheme_subtract(ZERO, number, line), line), line);
  Fraction root = {rho_scheme_big_square_root(fraction.above), rho_scheme_big_square_root(fraction.below)};
  if (is_square(root.above, fraction.above) && is_square(root.below, fraction.below))
    return number_of(root.above, root.below);
  if (is_exactly_double(number))
    return rho_double(sqrt((double)rho_integer_value(number)));
  return rho_double((double)sqrtl(nearly(fraction)));
}
