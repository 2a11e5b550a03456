// Arithmetic on all kinds of number.
#include "runtime/scheme/numbers.h"

#include <math.h>

typedef struct Fraction {
  RhoValue above, below;
} Fraction;

enum { ZERO = 1, ONE = 3 }; // as values

static Fraction fraction_of(RhoValue exact, RhoLine line) {
  if (rho_has_shape(exact, RHO_RATIO))
    return (Fraction){rho_fields(exact)[0], rho_fields(exact)[1]};
  rho_scheme_require(rho_is_exact_integer(exact), exact, "a number", line);
  return (Fraction){exact, ONE};
}

static RhoValue negate(RhoValue integer) { return rho_scheme_big_subtract(ZERO, integer); }
static RhoValue quotient(RhoValue a, RhoValue b) { return b == ONE ? a : rho_scheme_big_divide(a, b).quotient; }

// Takes a fraction in lowest terms.
static RhoValue number_of(RhoValue above, RhoValue below) {
  if (rho_scheme_big_sign(below) < 0)
    return number_of(negate(above), negate(below));
  if (below == ONE || above == ZERO)
    return above;
  RhoValue ratio = rho_new_object(RHO_RATIO, 2, 2);
  rho_fields(ratio)[0] = above;
  rho_fields(ratio)[1] = below;
  return ratio;
}

RhoValue rho_scheme_ratio(RhoValue numerator, RhoValue denominator) {
  RhoValue common = rho_scheme_big_gcd(numerator, denominator);
  return number_of(quotient(numerator, common), quotient(denominator, common));
}

// Between exact and inexact.

// Takes a quotient of 60 bits, whose last says whether anything is left over. A long double
// holds that exactly, so the result is rounded only once.
static long double nearly(Fraction fraction) {
  bool negative = rho_scheme_big_sign(fraction.above) < 0;
  RhoValue size = negative ? negate(fraction.above) : fraction.above;
  int scale = rho_scheme_big_bit_count(size) - rho_scheme_big_bit_count(fraction.below) - 60;
  RhoDivision division = rho_scheme_big_divide(rho_scheme_big_shift_left(size, scale < 0 ? -scale : 0),
                                               rho_scheme_big_shift_left(fraction.below, scale > 0 ? scale : 0));
  long double result = ldexpl(rho_integer_value(division.quotient) | (division.remainder != ZERO), scale);
  return negative ? -result : result;
}

double rho_scheme_to_double_slowly(RhoValue number, RhoLine line) {
  return rho_holds_double(number) ? rho_double_value(number) : (double)nearly(fraction_of(number, line));
}

RhoValue rho_scheme_exact(RhoValue number, RhoLine line) {
  rho_scheme_require(rho_scheme_is_number(number), number, "a number", line);
  if (!rho_holds_double(number))
    return number;
  double value = rho_double_value(number);
  rho_scheme_require(isfinite(value), number, "a finite number", line);
  if (fabs(value) < 0x1p62 && value == (double)(int64_t)value)
    return rho_integer((int64_t)value);
  int exponent;
  RhoValue digits = rho_integer((int64_t)ldexp(frexp(value, &exponent), 53));
  exponent -= 53;
  return exponent >= 0 ? rho_scheme_big_shift_left(digits, exponent)
                       : rho_scheme_ratio(digits, rho_scheme_big_shift_left(ONE, -exponent));
}

// The four operations. Common factors are taken out early, while the numbers are small.

static RhoValue add_fractions(Fraction a, Fraction b, RhoValue (*add)(RhoValue, RhoValue)) {
  if (a.below == ONE && b.below == ONE)
    return add(a.above, b.above);
  RhoValue common = rho_scheme_big_gcd(a.below, b.below);
  RhoValue a_share = quotient(a.below, common);
  RhoValue sum =
      add(rho_scheme_big_multiply(a.above, quotient(b.below, common)), rho_scheme_big_multiply(b.above, a_share));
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

static bool is_exactly_double(RhoValue number) {
  return rho_holds_double(number) || (rho_has_integer_tag(number) && number + (1ULL << 54) < 1ULL << 55);
}

// Returns a number that compares with zero as `a` does with `b`.
__attribute__((noinline)) RHO_SLOW_PATH static double compare(RhoValue a, RhoValue b, RhoLine line) {
  if (rho_holds_double(a) || rho_holds_double(b)) {
    double x = rho_scheme_to_double(a, line);
    double y = rho_scheme_to_double(b, line);
    if (x != y || (is_exactly_double(a) && is_exactly_double(b)))
      return x == y ? 0 : x < y ? -1 : x > y ? 1 : NAN;
    if (isinf(x))
      return rho_holds_double(a) ? x : -x;
  }
  Fraction left = fraction_of(rho_scheme_exact(a, line), line);
  Fraction right = fraction_of(rho_scheme_exact(b, line), line);
  if (left.below == right.below)
    return rho_scheme_big_compare(left.above, right.above);
  return rho_scheme_big_compare(rho_scheme_big_multiply(left.above, right.below),
                                rho_scheme_big_multiply(right.above, left.below));
}

#define DEFINE_COMPARISON(name, op) \
  bool rho_scheme_##name##_slowly(RhoValue a, RhoValue b, RhoLine line) { \
    if (rho_has_double_tag(a) && rho_has_double_tag(b)) \
      return rho_tagged_double_value(a) op rho_tagged_double_value(b); \
    return compare(a, b, line) op 0; \
  }

DEFINE_COMPARISON(same, ==)
DEFINE_COMPARISON(less, <)
DEFINE_COMPARISON(at_most, <=)

// Integers and roots.

static RhoValue checked_integer(RhoValue number, RhoLine line) {
  bool whole = rho_holds_double(number) && isfinite(rho_double_value(number)) &&
               rho_double_value(number) == trunc(rho_double_value(number));
  rho_scheme_require(whole || rho_is_exact_integer(number), number, "an integer", line);
  return whole ? rho_scheme_exact(number, line) : number;
}

RhoValue rho_scheme_divide_integers(RhoValue a, RhoValue b, RhoDivisionPart part, RhoLine line) {
  RhoValue dividend = checked_integer(a, line);
  RhoValue divisor = checked_integer(b, line);
  refuse_zero(divisor == ZERO, line);
  RhoDivision division = rho_scheme_big_divide(dividend, divisor);
  RhoValue result = part == RHO_QUOTIENT ? division.quotient : division.remainder;
  if (part == RHO_MODULO && rho_scheme_big_sign(result) == -rho_scheme_big_sign(divisor))
    result = rho_scheme_big_add(result, divisor);
  return dividend == a && divisor == b ? result : rho_double(rho_scheme_to_double(result, line));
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
  rho_scheme_fail_on("complex numbers are not supported, and would be needed for", argument, line);
}

static bool is_square(RhoValue root, RhoValue integer) {
  return rho_scheme_big_compare(rho_scheme_big_multiply(root, root), integer) == 0;
}

RhoValue rho_scheme_sqrt(RhoValue number, RhoLine line) {
  if (rho_holds_double(number))
    return rho_double(rho_scheme_double_sqrt(rho_double_value(number), line));
  Fraction fraction = fraction_of(number, line);
  if (rho_scheme_big_sign(fraction.above) < 0)
    rho_scheme_fail_complex(number, line);
  Fraction root = {rho_scheme_big_square_root(fraction.above), rho_scheme_big_square_root(fraction.below)};
  if (is_square(root.above, fraction.above) && is_square(root.below, fraction.below))
    return number_of(root.above, root.below);
  return rho_double(is_exactly_double(number) ? sqrt((double)rho_integer_value(number))
                                              : (double)sqrtl(nearly(fraction)));
}
