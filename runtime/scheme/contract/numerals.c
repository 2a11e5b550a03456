#include "runtime/scheme/contract/numerals.h"

#include "runtime/core/contract/layout.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

// Larger exponents are taken for this one, and no exact number may have it.
enum { EXPONENT_LIMIT = 1000000 };

typedef struct Cursor {
  const char *next, *end;
} Cursor;

static bool accept(Cursor *cursor, const char *text) {
  size_t length = strlen(text);
  bool found = length <= (size_t)(cursor->end - cursor->next) && strncasecmp(cursor->next, text, length) == 0;
  cursor->next += found ? length : 0;
  return found;
}

// Returns which of the characters comes next, in lower case, or 0.
static int accept_one_of(Cursor *cursor, const char *characters) {
  if (cursor->next == cursor->end || !*cursor->next || !strchr(characters, *cursor->next))
    return 0;
  return *cursor->next++ | 0x20;
}

static RhoDigits scan_digits(Cursor *cursor, unsigned radix) {
  const char *start = cursor->next;
  while (cursor->next < cursor->end && rho_digit_value(*cursor->next) < radix)
    cursor->next++;
  return (RhoDigits){start, (size_t)(cursor->next - start)};
}

// Saturates at the limit.
static int64_t value_of(RhoDigits digits, unsigned radix, int64_t limit) {
  int64_t value = 0;
  for (size_t i = 0; i < digits.count; i++)
    if (__builtin_mul_overflow(value, radix, &value) ||
        __builtin_add_overflow(value, rho_digit_value(digits.start[i]), &value) || value > limit)
      return limit;
  return value;
}

// real = [ sign ] ( digits "/" digits | decimal [ exponent ] ) | sign ( "inf.0" | "nan.0" )
static bool scan_real(Cursor *cursor, RhoNumeral *numeral) {
  int sign = accept_one_of(cursor, "+-");
  numeral->negative = sign == '-';
  if (sign && ((numeral->infinite = accept(cursor, "inf.0")) || (numeral->not_a_number = accept(cursor, "nan.0"))))
    return true;
  numeral->whole = scan_digits(cursor, numeral->radix);
  numeral->exact = true;
  if (numeral->whole.count > 0 && accept_one_of(cursor, "/")) {
    numeral->denominator = scan_digits(cursor, numeral->radix);
    return value_of(numeral->denominator, numeral->radix, 1) > 0;
  }
  if (accept_one_of(cursor, ".")) {
    numeral->exact = false;
    numeral->fraction = scan_digits(cursor, numeral->radix);
  }
  if (numeral->whole.count + numeral->fraction.count == 0)
    return false;
  if (numeral->radix != 10 || !accept_one_of(cursor, "esfdlESFDL"))
    return true;
  numeral->exact = false;
  sign = accept_one_of(cursor, "+-");
  RhoDigits digits = scan_digits(cursor, 10);
  numeral->exponent = (sign == '-' ? -1 : 1) * value_of(digits, 10, EXPONENT_LIMIT);
  return digits.count > 0;
}

// imaginary = sign [ unsigned real ] "i"
static bool is_imaginary(Cursor cursor, unsigned radix) {
  if (cursor.end - cursor.next < 2 || (cursor.end[-1] | 0x20) != 'i' || (*cursor.next != '+' && *cursor.next != '-'))
    return false;
  cursor.end--;
  return cursor.next + 1 == cursor.end ||
         (scan_real(&cursor, &(RhoNumeral){.radix = radix}) && cursor.next == cursor.end);
}

static bool is_angle(Cursor cursor, unsigned radix) {
  return accept(&cursor, "@") && scan_real(&cursor, &(RhoNumeral){.radix = radix}) && cursor.next == cursor.end;
}

RhoNumeral rho_scheme_scan_numeral(const char *text, size_t length, unsigned radix) {
  Cursor cursor = {text, text + length};
  int exactness = 0;
  for (int base = 0; accept_one_of(&cursor, "#");)
    if (!base && (base = accept_one_of(&cursor, "bodxBODX")))
      radix = base == 'b' ? 2 : base == 'o' ? 8 : base == 'd' ? 10 : 16;
    else if (exactness || !(exactness = accept_one_of(&cursor, "eiEI")))
      return (RhoNumeral){.kind = RHO_NO_NUMERAL};
  RhoNumeral numeral = {.radix = radix};
  Cursor start = cursor;
  bool real = scan_real(&cursor, &numeral);
  numeral.exact = exactness ? exactness == 'e' : numeral.exact;
  bool has_value =
      !numeral.exact || !(numeral.infinite || numeral.not_a_number || llabs(numeral.exponent) == EXPONENT_LIMIT);
  if (real && cursor.next == cursor.end)
    numeral.kind = has_value ? RHO_REAL_NUMERAL : RHO_NO_NUMERAL;
  else if (is_imaginary(start, radix) || (real && (is_imaginary(cursor, radix) || is_angle(cursor, radix))))
    numeral.kind = RHO_COMPLEX_NUMERAL;
  return numeral;
}

bool rho_scheme_numeral_as_integer(const RhoNumeral *numeral, int64_t *integer) {
  int64_t size = value_of(numeral->whole, numeral->radix, RHO_INTEGER_MAX);
  *integer = numeral->negative ? -size : size;
  return numeral->exact && !numeral->fraction.count && !numeral->denominator.count && !numeral->exponent &&
         size < RHO_INTEGER_MAX;
}

bool rho_scheme_numeral_as_double(const RhoNumeral *numeral, double *number) {
  if (numeral->infinite || numeral->not_a_number) {
    *number = numeral->not_a_number ? __builtin_nan("") : numeral->negative ? -__builtin_inf() : __builtin_inf();
    return true;
  }
  if (numeral->exact || numeral->radix != 10 || numeral->denominator.count > 0)
    return false;
  RhoDigits whole = numeral->whole;
  RhoDigits fraction = numeral->fraction;
  char text[whole.count + fraction.count + 32];
  snprintf(text, sizeof text, "%s%.*s.%.*se%" PRId64, numeral->negative ? "-" : "", (int)whole.count, whole.start,
           (int)fraction.count, fraction.count ? fraction.start : "", numeral->exponent);
  *number = strtod(text, NULL);
  return true;
}
