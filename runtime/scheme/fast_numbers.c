// Arithmetic that is worth inlining: on small integers, and where an operand is known to be a double.
#include "runtime/scheme/numbers.h"

static bool both_small(RhoValue a, RhoValue b) { return RHO_LIKELY(rho_has_integer_tag(a) && rho_has_integer_tag(b)); }

bool rho_scheme_is_number(RhoValue value) {
  if (!rho_has_object_tag(value))
    return rho_has_integer_tag(value) || rho_has_double_tag(value);
  uint32_t shape = rho_object(value)->shape;
  return shape == RHO_DOUBLE || shape == RHO_BIG || shape == RHO_RATIO;
}

double rho_scheme_to_double(RhoValue number, RhoLine line) {
  if (RHO_LIKELY(rho_has_double_tag(number)))
    return rho_tagged_double_value(number);
  return RHO_LIKELY(rho_has_integer_tag(number)) ? (double)rho_integer_value(number)
                                                 : rho_scheme_to_double_slowly(number, line);
}

RhoValue rho_scheme_add(RhoValue a, RhoValue b, RhoLine line) {
  int64_t sum;
  if (both_small(a, b) && RHO_LIKELY(!__builtin_add_overflow((int64_t)a, (int64_t)(b - 1), &sum)))
    return (RhoValue)sum;
  return rho_scheme_add_slowly(a, b, line);
}

RhoValue rho_scheme_subtract(RhoValue a, RhoValue b, RhoLine line) {
  int64_t difference;
  if (both_small(a, b) && RHO_LIKELY(!__builtin_sub_overflow((int64_t)a, (int64_t)(b - 1), &difference)))
    return (RhoValue)difference;
  return rho_scheme_subtract_slowly(a, b, line);
}

RhoValue rho_scheme_multiply(RhoValue a, RhoValue b, RhoLine line) {
  int64_t product;
  if (both_small(a, b) && RHO_LIKELY(!__builtin_mul_overflow((int64_t)(a - 1), rho_integer_value(b), &product)))
    return (RhoValue)product | 1;
  return rho_scheme_multiply_slowly(a, b, line);
}

RhoValue rho_scheme_divide(RhoValue a, RhoValue b, RhoLine line) { return rho_scheme_divide_slowly(a, b, line); }

#define DEFINE_MIXED(name, op) \
  double rho_scheme_##name##_left(double a, RhoValue b, RhoLine line) { return a op rho_scheme_to_double(b, line); } \
  double rho_scheme_##name##_right(RhoValue a, double b, RhoLine line) { return rho_scheme_to_double(a, line) op b; }

DEFINE_MIXED(add, +)
DEFINE_MIXED(subtract, -)
DEFINE_MIXED(multiply, *)

double rho_scheme_divide_left(double a, RhoValue b, RhoLine line) {
  if (RHO_UNLIKELY(b == rho_integer(0)))
    rho_scheme_fail(RHO_PLAIN_ERROR, "division by zero", RHO_EMPTY_LIST, line);
  return a / rho_scheme_to_double(b, line);
}

double rho_scheme_divide_right(RhoValue a, double b, RhoLine line) { return rho_scheme_to_double(a, line) / b; }

// Comparisons are exact, so only an integer that is a double too may be converted.
static bool converts_exactly(RhoValue value) {
  return RHO_LIKELY(rho_has_double_tag(value) || (rho_has_integer_tag(value) && value == (RhoValue)(int32_t)value));
}

#define DEFINE_COMPARISON(name, op) \
  bool rho_scheme_##name(RhoValue a, RhoValue b, RhoLine line) { \
    return both_small(a, b) ? (int64_t)a op(int64_t) b : rho_scheme_##name##_slowly(a, b, line); \
  } \
  bool rho_scheme_##name##_left(double a, RhoValue b, RhoLine line) { \
    return converts_exactly(b) ? a op rho_scheme_to_double(b, line) \
                               : rho_scheme_##name##_slowly(rho_double(a), b, line); \
  } \
  bool rho_scheme_##name##_right(RhoValue a, double b, RhoLine line) { \
    return converts_exactly(a) ? rho_scheme_to_double(a, line) op b \
                               : rho_scheme_##name##_slowly(a, rho_double(b), line); \
  }

DEFINE_COMPARISON(same, ==)
DEFINE_COMPARISON(less, <)
DEFINE_COMPARISON(at_most, <=)

static bool divides_simply(RhoValue a, RhoValue b) { return both_small(a, b) && RHO_LIKELY((int64_t)b > 1); }

RhoValue rho_scheme_quotient(RhoValue a, RhoValue b, RhoLine line) {
  return divides_simply(a, b) ? rho_integer(rho_integer_value(a) / rho_integer_value(b))
                              : rho_scheme_divide_integers(a, b, RHO_QUOTIENT, line);
}

RhoValue rho_scheme_remainder(RhoValue a, RhoValue b, RhoLine line) {
  return divides_simply(a, b) ? rho_integer(rho_integer_value(a) % rho_integer_value(b))
                              : rho_scheme_divide_integers(a, b, RHO_REMAINDER, line);
}

RhoValue rho_scheme_modulo(RhoValue a, RhoValue b, RhoLine line) {
  if (!divides_simply(a, b))
    return rho_scheme_divide_integers(a, b, RHO_MODULO, line);
  int64_t remainder = rho_integer_value(a) % rho_integer_value(b);
  return rho_integer(remainder < 0 ? remainder + rho_integer_value(b) : remainder);
}

double rho_scheme_double_sqrt(double number, RhoLine line) {
  if (RHO_UNLIKELY(number < 0))
    rho_scheme_fail_complex(rho_double(number), line);
  return __builtin_sqrt(number);
}

#define DEFINE_FUNCTION(name, c_name) \
  double rho_scheme_double_##name(double number) { return __builtin_##c_name(number); }
RHO_DOUBLE_FUNCTIONS(DEFINE_FUNCTION)

double rho_scheme_double_angle(double y, double x) { return __builtin_atan2(y, x); }
double rho_scheme_double_power(double base, double exponent) { return __builtin_pow(base, exponent); }
