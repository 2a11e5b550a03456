// Big integers are LibTomMath's. One lies on our heap as a sign and then the library's
// digits, which it reads in place. It writes results to scratch numbers, from which they are copied.
#include "runtime/scheme/integers.h"

#include "runtime/core/errors.h"
#include "runtime/core/numbers.h"

#include <stdlib.h>
#include <string.h>
#include <tommath.h>

// The library counts bits in an int. This keeps a product well below that.
enum { BIT_LIMIT = 1 << 29 };

typedef struct View {
  mp_int number;
  mp_digit digits[2]; // of a small integer
} View;

static const mp_int *view(View *view, RhoValue value) {
  if (rho_has_integer_tag(value)) {
    uint64_t size = (uint64_t)llabs(rho_integer_value(value));
    view->digits[0] = size & MP_MASK;
    view->digits[1] = size >> MP_DIGIT_BIT;
    view->number = (mp_int){view->digits[1] ? 2 : size > 0, 2, (int64_t)value < 0 ? MP_NEG : MP_ZPOS, view->digits};
  } else {
    int count = (int)(rho_length(value) / sizeof(mp_digit)) - 1;
    view->number = (mp_int){count, count, (mp_sign)rho_fields(value)[0], rho_fields(value) + 1};
  }
  return &view->number;
}

#define VIEW(value) view(&(View){0}, value)

static void check(mp_err error) {
  if (error != MP_OKAY)
    rho_fail_memory();
}

static void check_size(int64_t bits) {
  if (bits > BIT_LIMIT)
    rho_fail(0, "an integer would have more than the limit of %d bits", BIT_LIMIT);
}

// The library clears what a number held before, so one that was huge is not kept.
static mp_int *scratch(size_t index) {
  static mp_int numbers[2];
  if (numbers[index].alloc > 1024)
    mp_clear(&numbers[index]);
  if (!numbers[index].dp)
    check(mp_init(&numbers[index]));
  return &numbers[index];
}

static RhoValue keep(const mp_int *number) {
  if (number->used <= 2) {
    __int128 size =
        (number->used > 1 ? (__int128)number->dp[1] << MP_DIGIT_BIT : 0) + (number->used ? number->dp[0] : 0);
    if (size <= (__int128)RHO_INTEGER_MAX + (number->sign == MP_NEG))
      return rho_integer((int64_t)(number->sign == MP_NEG ? -size : size));
  }
  size_t size = (size_t)number->used * sizeof(mp_digit);
  RhoValue big = rho_scheme_new_bytes(RHO_BIG, sizeof(RhoValue) + size);
  rho_fields(big)[0] = (RhoValue)number->sign;
  memcpy(rho_fields(big) + 1, number->dp, size);
  return big;
}

static RhoValue combine(mp_err (*operation)(const mp_int *, const mp_int *, mp_int *), RhoValue a, RhoValue b) {
  mp_int *result = scratch(0);
  check(operation(VIEW(a), VIEW(b), result));
  return keep(result);
}

RhoValue rho_scheme_big_add(RhoValue a, RhoValue b) { return combine(mp_add, a, b); }
RhoValue rho_scheme_big_subtract(RhoValue a, RhoValue b) { return combine(mp_sub, a, b); }

RhoValue rho_scheme_big_multiply(RhoValue a, RhoValue b) {
  int64_t product;
  if (rho_has_integer_tag(a & b) && !__builtin_mul_overflow(rho_integer_value(a), (int64_t)b - 1, &product))
    return (RhoValue)product + 1;
  View x;
  View y;
  check_size((int64_t)(view(&x, a)->used + view(&y, b)->used) * MP_DIGIT_BIT);
  mp_int *result = scratch(0);
  const mp_int *longer = x.number.used > y.number.used ? &x.number : &y.number;
  const mp_int *shorter = longer == &x.number ? &y.number : &x.number;
  if (shorter->used == 1 && shorter->sign == MP_ZPOS)
    check(mp_mul_d(longer, shorter->dp[0], result));
  else
    check(a == b ? mp_sqr(longer, result) : mp_mul(longer, shorter, result));
  return keep(result);
}

// Algorithm D of Knuth's volume 2, on the library's digits. Its own division goes over the
// whole dividend for each digit of the quotient, which is several times slower.
// The divisor has two digits or more, and the top bit of its last is set. The dividend ends
// with a spare digit, and becomes the remainder.
static void divide_digits(mp_digit *dividend, int count, const mp_digit *divisor, int width, mp_digit *quotient) {
  typedef unsigned __int128 Wide;
  for (int place = count - width; place >= 0; place--) {
    mp_digit *part = dividend + place;
    Wide top = (Wide)part[width] << MP_DIGIT_BIT | part[width - 1];
    mp_digit guess = (mp_digit)(top / divisor[width - 1]);
    Wide rest = top - (Wide)guess * divisor[width - 1];
    for (; guess > MP_MASK || (Wide)guess * divisor[width - 2] > (rest << MP_DIGIT_BIT | part[width - 2]); guess--)
      rest += divisor[width - 1];
    __int128 carry = 0;
    for (int i = 0; i < width; i++) {
      carry += (__int128)part[i] - (__int128)((Wide)guess * divisor[i]);
      part[i] = (mp_digit)carry & MP_MASK;
      carry >>= MP_DIGIT_BIT;
    }
    bool too_large = carry + part[width] < 0;
    for (mp_digit i = 0, sum = 0; too_large && i < (mp_digit)width; i++, sum >>= MP_DIGIT_BIT)
      part[i] = (sum += part[i] + divisor[i]) & MP_MASK;
    part[width] = 0;
    quotient[place] = guess - too_large;
  }
}

static void divide_long(const mp_int *a, const mp_int *b, mp_int *quotient, mp_int *remainder) {
  int shift = (MP_DIGIT_BIT - mp_count_bits(b) % MP_DIGIT_BIT) % MP_DIGIT_BIT;
  mp_int divisor;
  check(mp_init(&divisor));
  check(mp_mul_2d(b, shift, &divisor));
  check(mp_mul_2d(a, shift, remainder));
  check(mp_grow(remainder, a->used + 1));
  mp_zero(quotient);
  check(mp_grow(quotient, a->used - b->used + 1));
  divide_digits(remainder->dp, a->used, divisor.dp, b->used, quotient->dp);
  quotient->used = a->used - b->used + 1;
  quotient->sign = a->sign == b->sign ? MP_ZPOS : MP_NEG;
  mp_clamp(quotient);
  mp_clamp(remainder);
  check(mp_div_2d(remainder, shift, remainder, NULL));
  mp_clear(&divisor);
}

RhoDivision rho_scheme_big_divide(RhoValue a, RhoValue b) {
  if (rho_has_integer_tag(a & b) && b != rho_integer(-1))
    return (RhoDivision){rho_integer(rho_integer_value(a) / rho_integer_value(b)),
                         rho_integer(rho_integer_value(a) % rho_integer_value(b))};
  View x;
  View y;
  if (view(&x, a)->used < view(&y, b)->used)
    return (RhoDivision){rho_integer(0), a};
  mp_int *quotient = scratch(0);
  if (y.number.used > 1) {
    mp_int *remainder = scratch(1);
    divide_long(&x.number, &y.number, quotient, remainder);
    return (RhoDivision){keep(quotient), keep(remainder)};
  }
  mp_digit remainder;
  check(mp_div_d(&x.number, y.number.dp[0], quotient, &remainder));
  if (y.number.sign == MP_NEG)
    check(mp_neg(quotient, quotient));
  return (RhoDivision){keep(quotient), rho_integer(x.number.sign == MP_NEG ? -(int64_t)remainder : (int64_t)remainder)};
}

RhoValue rho_scheme_big_gcd(RhoValue a, RhoValue b) {
  while (b != rho_integer(0)) {
    RhoValue remainder = rho_scheme_big_divide(a, b).remainder;
    a = b;
    b = remainder;
  }
  return rho_scheme_big_sign(a) < 0 ? rho_scheme_big_subtract(rho_integer(0), a) : a;
}

RhoValue rho_scheme_big_shift_left(RhoValue a, int bits) {
  mp_int *result = scratch(0);
  check(bits >= 0 ? mp_mul_2d(VIEW(a), bits, result) : mp_div_2d(VIEW(a), -bits, result, NULL));
  return keep(result);
}

RhoValue rho_scheme_big_power(RhoValue a, uint32_t exponent) {
  check_size((int64_t)(rho_scheme_big_bit_count(a) - 1) * exponent);
  if (exponent == 0)
    return rho_integer(1);
  RhoValue half = rho_scheme_big_power(a, exponent / 2);
  RhoValue square = rho_scheme_big_multiply(half, half);
  return exponent % 2 ? rho_scheme_big_multiply(square, a) : square;
}

// The root of the upper half of the digits is a guess from above that Newton's method soon corrects.
RhoValue rho_scheme_big_square_root(RhoValue a) {
  int quarter = rho_scheme_big_bit_count(a) / 4;
  if (quarter < 13)
    return rho_integer((int64_t)__builtin_sqrt((double)rho_integer_value(a)));
  RhoValue root = rho_scheme_big_square_root(rho_scheme_big_shift_left(a, -2 * quarter));
  root = rho_scheme_big_shift_left(rho_scheme_big_add(root, rho_integer(1)), quarter);
  do
    root = rho_scheme_big_shift_left(rho_scheme_big_add(root, rho_scheme_big_divide(a, root).quotient), -1);
  while (rho_scheme_big_compare(rho_scheme_big_multiply(root, root), a) > 0);
  return root;
}

int rho_scheme_big_compare(RhoValue a, RhoValue b) {
  return rho_has_integer_tag(a & b) ? ((int64_t)a > (int64_t)b) - ((int64_t)a < (int64_t)b) : mp_cmp(VIEW(a), VIEW(b));
}

int rho_scheme_big_bit_count(RhoValue a) { return mp_count_bits(VIEW(a)); }

// Text. Long numbers are split in halves, so that most of the work is a few large operations.

static void spell_padded(RhoBuffer *text, RhoValue a, unsigned radix, size_t width) {
  if (rho_has_integer_tag(a)) {
    char digits[64];
    size_t count = 0;
    for (uint64_t rest = a >> 1; rest > 0; rest /= radix)
      digits[sizeof digits - ++count] = "0123456789abcdefghijklmnopqrstuvwxyz"[rest % radix];
    if (width > count)
      memset(rho_buffer_extend(text, width - count), '0', width - count);
    rho_buffer_add(text, digits + sizeof digits - count, count);
    return;
  }
  uint32_t half = (uint32_t)rho_scheme_big_bit_count(a) / 2 / (32 - (uint32_t)__builtin_clz(radix - 1));
  RhoDivision halves = rho_scheme_big_divide(a, rho_scheme_big_power(rho_integer(radix), half));
  spell_padded(text, halves.quotient, radix, width > half ? width - half : 0);
  spell_padded(text, halves.remainder, radix, half);
}

void rho_scheme_big_spell(RhoBuffer *text, RhoValue a, unsigned radix) {
  bool negative = rho_scheme_big_sign(a) < 0;
  rho_buffer_add_text(text, negative ? "-" : "");
  spell_padded(text, negative ? rho_scheme_big_subtract(rho_integer(0), a) : a, radix, 1);
}

RhoValue rho_scheme_big_parse(RhoDigits digits, unsigned radix) {
  if (digits.count < 12) {
    int64_t value = 0;
    for (size_t i = 0; i < digits.count; i++)
      value = value * radix + rho_digit_value(digits.start[i]);
    return rho_integer(value);
  }
  RhoDigits high = {digits.start, digits.count / 2};
  RhoDigits low = {high.start + high.count, digits.count - high.count};
  RhoValue scale = rho_scheme_big_power(rho_integer(radix), (uint32_t)low.count);
  return rho_scheme_big_add(rho_scheme_big_multiply(rho_scheme_big_parse(high, radix), scale),
                            rho_scheme_big_parse(low, radix));
}
