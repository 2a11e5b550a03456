// The syntax of numbers. The compiler links this too, so it allocates nothing.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct RhoDigits {
  const char *start;
  size_t count;
} RhoDigits;

typedef struct RhoNumeral {
  enum { RHO_NO_NUMERAL, RHO_REAL_NUMERAL, RHO_COMPLEX_NUMERAL } kind;
  unsigned radix;
  bool negative, exact, infinite, not_a_number;
  RhoDigits whole, fraction, denominator;
  int64_t exponent; // of ten
} RhoNumeral;

// The real and the imaginary part, or else the magnitude and the angle.
typedef struct RhoComplexNumeral {
  RhoNumeral first, second;
  bool is_polar, must_be_exact;
} RhoComplexNumeral;

// `radix` holds unless the text has a prefix for it.
RhoNumeral rho_scheme_scan_numeral(const char *text, size_t length, unsigned radix);

// The first gives only the kind of a complex numeral. This gives its parts, and returns whether the text is one.
bool rho_scheme_scan_complex_numeral(const char *text, size_t length, unsigned radix, RhoComplexNumeral *numeral);

// These give the value of a real numeral if it is an integer of 63 bits, or a double in decimal.
bool rho_scheme_numeral_as_integer(const RhoNumeral *numeral, int64_t *integer);
bool rho_scheme_numeral_as_double(const RhoNumeral *numeral, double *number);

enum { RHO_RADIX_LIMIT = 36 };

// The value of a digit in any radix. For anything else it is the limit, which is a digit of none.
static inline unsigned rho_digit_value(int c) {
  if (c >= '0' && c <= '9')
    return (unsigned)(c - '0');
  if (c >= 'a' && c <= 'z')
    return (unsigned)(c - 'a' + 10);
  if (c >= 'A' && c <= 'Z')
    return (unsigned)(c - 'A' + 10);
  return RHO_RADIX_LIMIT;
}
