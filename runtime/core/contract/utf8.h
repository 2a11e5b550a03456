// UTF-8, for the compiler and the runtime alike.
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { RHO_UTF8_LIMIT = 4, RHO_REPLACEMENT_CHARACTER = 0xfffd };

// Each byte after the first is 10xxxxxx, and carries six bits of the code.
enum { RHO_UTF8_TAIL_TAG = 0x80, RHO_UTF8_TAIL_BITS = 6, RHO_UTF8_TAIL_MASK = 0x3f };

// Whether the code is one of Unicode's, and no surrogate.
static inline int rho_is_character_code(uint64_t code) { return code < 0xd800 || (code > 0xdfff && code <= 0x10ffff); }

// The length of the sequence that starts with this byte.
static inline size_t rho_utf8_length(char first) {
  unsigned char byte = (unsigned char)first;
  if (byte < 0xc2 || byte > 0xf4)
    return 1; // ASCII, or a byte that can start nothing
  if (byte < 0xe0)
    return 2;
  if (byte < 0xf0)
    return 3;
  return 4;
}

// Decodes the first character of at least one byte, and returns its length. A malformed
// one is U+FFFD, one byte long.
static inline size_t rho_utf8_decode(const char *bytes, size_t available, uint32_t *character) {
  static const uint32_t least_code[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000}; // by length
  unsigned char first = (unsigned char)*bytes;
  size_t length = rho_utf8_length(*bytes);
  *character = first < 0x80 ? first : RHO_REPLACEMENT_CHARACTER;
  if (length == 1 || length > available)
    return 1;
  uint32_t code = first & (0x7fU >> length);
  for (size_t i = 1; i < length; i++) {
    unsigned char byte = (unsigned char)bytes[i];
    if ((byte & ~RHO_UTF8_TAIL_MASK) != RHO_UTF8_TAIL_TAG)
      return 1;
    code = code << RHO_UTF8_TAIL_BITS | (byte & RHO_UTF8_TAIL_MASK);
  }
  if (code < least_code[length] || !rho_is_character_code(code))
    return 1;
  *character = code;
  return length;
}

// Returns the number of bytes written. Codes past Unicode's, below 2^31, take up to six.
static inline size_t rho_utf8_encode(char *bytes, uint32_t character) {
  if (character < 0x80) {
    *bytes = (char)character;
    return 1;
  }
  // A sequence of n bytes has room for 5n + 1 bits.
  size_t length = 2;
  while (length < 6 && character >> (5 * length + 1) != 0)
    length++;
  for (size_t i = length - 1; i > 0; i--) {
    bytes[i] = (char)(RHO_UTF8_TAIL_TAG | (character & RHO_UTF8_TAIL_MASK));
    character >>= RHO_UTF8_TAIL_BITS;
  }
  uint32_t leading_ones = 0xff00 >> length; // one for each byte
  *bytes = (char)(leading_ones | character);
  return length;
}
