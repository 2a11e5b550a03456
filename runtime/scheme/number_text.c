// Numbers to text and back.
#include "runtime/scheme/complex_numbers.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// digits × 10^exponent
typedef struct Decimal {
  long long digits;
  int exponent;
} Decimal;

static bool reads_as(Decimal decimal, double number) {
  char text[48];
  snprintf(text, sizeof text, "%llde%d", decimal.digits, decimal.exponent);
  return strtod(text, NULL) == number;
}

static Decimal rounded(double number, int digit_count) {
  char text[48];
  snprintf(text, sizeof text, "%#.*e", digit_count - 1, number);
  // The text is like "1.25e+07". Its first digit takes the place of the point.
  char *point = text + 1;
  *point = *text;
  char *exponent_mark;
  long long digits = strtoll(point, &exponent_mark, 10);
  assert(*exponent_mark == 'e');
  int exponent = (int)strtol(exponent_mark + 1, NULL, 10);
  return (Decimal){digits, exponent - (digit_count - 1)};
}

static Decimal without_trailing_zeros(Decimal decimal) {
  while (decimal.digits % 10 == 0) {
    decimal.digits /= 10;
    decimal.exponent++;
  }
  return decimal;
}

// The fewest digits that read back as a positive number. Up to DBL_DIG digits survive
// a double, so shorter forms show as trailing zeros. Just above a power of two, doubles lie
// twice as far apart as below it, so the decimal above may do where the nearest does not.
static Decimal shortest(double number) {
  assert(number > 0);
  bool is_subnormal = number < DBL_MIN;
  for (int count = is_subnormal ? 1 : DBL_DIG;; count++) {
    Decimal nearest = rounded(number, count);
    if (reads_as(nearest, number))
      return without_trailing_zeros(nearest);
    Decimal above = {nearest.digits + 1, nearest.exponent};
    if (reads_as(above, number))
      return without_trailing_zeros(above);
  }
}

// A number that would need more digits before the point, or more zeros after it, gets an exponent.
enum { WHOLE_DIGIT_LIMIT = 21, LEADING_ZERO_LIMIT = 6 };

static void spell_decimal(RhoBuffer *text, Decimal decimal) {
  static const char zeros[] = "000000000000000000000";
  char digits[24];
  int count = snprintf(digits, sizeof digits, "%lld", decimal.digits);
  int point = count + decimal.exponent;
  char spelt[64];
  if (point > WHOLE_DIGIT_LIMIT || point < -LEADING_ZERO_LIMIT)
    snprintf(spelt, sizeof spelt, "%c.%se%d", *digits, count > 1 ? digits + 1 : "0", point - 1);
  else if (point <= 0)
    snprintf(spelt, sizeof spelt, "0.%.*s%s", -point, zeros, digits);
  else if (point >= count)
    snprintf(spelt, sizeof spelt, "%s%.*s.0", digits, point - count, zeros);
  else
    snprintf(spelt, sizeof spelt, "%.*s.%s", point, digits, digits + point);
  rho_buffer_add_text(text, spelt);
}

static void spell_real(RhoBuffer *text, RhoValue number, unsigned radix);

static void spell_double(RhoBuffer *text, double number, unsigned radix) {
  if (isnan(number)) {
    rho_buffer_add_text(text, "+nan.0");
  } else if (isinf(number)) {
    rho_buffer_add_text(text, number > 0 ? "+inf.0" : "-inf.0");
  } else if (number == 0) {
    rho_buffer_add_text(text, signbit(number) ? "-0.0" : "0.0");
  } else if (radix != 10) {
    spell_real(text, rho_scheme_exact(rho_double(number), 0), radix);
  } else {
    if (number < 0)
      rho_buffer_add_text(text, "-");
    spell_decimal(text, shortest(fabs(number)));
  }
}

static void spell_real(RhoBuffer *text, RhoValue number, unsigned radix) {
  if (rho_has_integer_tag(number) && radix == 10) {
    rho_buffer_add_integer(text, rho_integer_value(number));
  } else if (rho_holds_double(number)) {
    spell_double(text, rho_double_value(number), radix);
  } else if (rho_has_shape(number, RHO_RATIO)) {
    rho_scheme_big_spell(text, rho_numerator(number), radix);
    rho_buffer_add_text(text, "/");
    rho_scheme_big_spell(text, rho_denominator(number), radix);
  } else {
    rho_scheme_big_spell(text, number, radix);
  }
}

static bool is_spelt_with_sign(RhoValue real) {
  if (rho_holds_double(real))
    return signbit(rho_double_value(real)) || !isfinite(rho_double_value(real));
  if (rho_has_shape(real, RHO_RATIO))
    return rho_scheme_big_sign(rho_numerator(real)) < 0;
  return rho_scheme_big_sign(real) < 0;
}

static void spell_complex(RhoBuffer *text, RhoValue real, RhoValue imaginary, unsigned radix) {
  if (real != rho_integer(0))
    spell_real(text, real, radix);
  if (!is_spelt_with_sign(imaginary))
    rho_buffer_add_text(text, "+");
  if (imaginary == rho_integer(-1))
    rho_buffer_add_text(text, "-");
  else if (imaginary != rho_integer(1))
    spell_real(text, imaginary, radix);
  rho_buffer_add_text(text, "i");
}

// Outside radix 10, most doubles are spelt as ratios, so a prefix must say that they are inexact.
static bool needs_prefix(RhoValue number) {
  if (rho_holds_complex(number))
    return needs_prefix(rho_real_part(number)) || needs_prefix(rho_imaginary_part(number));
  return rho_holds_double(number) && isfinite(rho_double_value(number)) && rho_double_value(number) != 0;
}

void rho_scheme_spell_number(RhoBuffer *text, RhoValue number, unsigned radix) {
  if (radix != 10 && needs_prefix(number))
    rho_buffer_add_text(text, "#i");
  if (rho_holds_complex(number))
    spell_complex(text, rho_real_part(number), rho_imaginary_part(number), radix);
  else
    spell_real(text, number, radix);
}

// With its sign.
static RhoValue exact_value(const RhoNumeral *numeral) {
  RhoValue above = rho_scheme_big_parse(numeral->whole, numeral->radix);
  RhoValue below;
  if (numeral->denominator.count > 0) {
    below = rho_scheme_big_parse(numeral->denominator, numeral->radix);
  } else {
    below = rho_scheme_big_power(rho_integer(numeral->radix), (uint32_t)numeral->fraction.count);
    above = rho_scheme_big_add(rho_scheme_big_multiply(above, below),
                               rho_scheme_big_parse(numeral->fraction, numeral->radix));
  }
  RhoValue scale = rho_scheme_big_power(rho_integer(10), (uint32_t)llabs(numeral->exponent));
  if (numeral->exponent < 0)
    below = rho_scheme_big_multiply(below, scale);
  else
    above = rho_scheme_big_multiply(above, scale);
  if (numeral->negative)
    above = rho_scheme_big_negate(above);
  return rho_scheme_ratio(above, below);
}

static RhoValue real_value(const RhoNumeral *numeral, RhoLine line) {
  int64_t integer;
  double number;
  if (rho_scheme_numeral_as_integer(numeral, &integer))
    return rho_integer(integer);
  if (rho_scheme_numeral_as_double(numeral, &number))
    return rho_double(number);
  RhoValue exact = exact_value(numeral);
  if (numeral->exact)
    return exact;
  // A zero keeps its sign.
  return rho_double(copysign(rho_scheme_to_double(exact, line), numeral->negative ? -1 : 1));
}

static RhoValue complex_value(const RhoComplexNumeral *numeral, RhoLine line) {
  RhoValue first = real_value(&numeral->first, line);
  RhoValue second = real_value(&numeral->second, line);
  if (!numeral->is_polar)
    return rho_scheme_make_rectangular(first, second, line);
  RhoValue number = rho_scheme_make_polar(first, second, line);
  return numeral->must_be_exact ? rho_scheme_exact(number, line) : number;
}

RhoValue rho_scheme_parse_number(const char *text, size_t length, unsigned radix, RhoLine line) {
  RhoNumeral numeral = rho_scheme_scan_numeral(text, length, radix);
  if (numeral.kind == RHO_REAL_NUMERAL)
    return real_value(&numeral, line);
  RhoComplexNumeral parts;
  if (rho_scheme_scan_complex_numeral(text, length, radix, &parts))
    return complex_value(&parts, line);
  return RHO_FALSE;
}

static unsigned checked_radix(RhoValue radix, RhoLine line) {
  bool is_radix = rho_has_integer_tag(radix) && radix >= rho_integer(2) && radix <= rho_integer(RHO_RADIX_LIMIT);
  rho_scheme_require(is_radix, radix, "a radix from 2 to 36", line);
  return (unsigned)rho_integer_value(radix);
}

RhoValue rho_scheme_number_to_string(RhoValue number, RhoValue radix, RhoLine line) {
  static RhoBuffer text;
  rho_scheme_require(rho_scheme_is_number(number), number, "a number", line);
  text.length = 0;
  rho_scheme_spell_number(&text, number, checked_radix(radix, line));
  return rho_scheme_decode(text.bytes, text.length);
}

RhoValue rho_scheme_string_to_number(RhoValue text, RhoValue radix, RhoLine line) {
  rho_require_text(text, line);
  RhoValue bytes = rho_scheme_new_bytes(RHO_STRING, rho_text_length(text));
  // A numeral is ASCII, so any other character may as well be one that spoils it.
  for (size_t i = 0; i < rho_text_length(text); i++) {
    uint32_t code = rho_characters(text)[i];
    rho_bytes(bytes)[i] = (char)(rho_is_ascii(code) ? code : '?');
  }
  return rho_scheme_parse_number(rho_bytes(bytes), rho_length(bytes), checked_radix(radix, line), line);
}
