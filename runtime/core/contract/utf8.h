// UTF-8, for the compiler and the runtime alike.
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { RHO_UTF8_LIMIT = 4, RHO_REPLACEMENT_CHARACTER = 0xfffd };

static inline int rho_is_character_code(uint64_t code) { return code < 0xd800 || (code > 0xdfff && code <= 0x10ffff); }

// The length of the sequence that starts with this byte.
static inline size_t rho_utf8_length(char first) {
  unsigned char byte = (unsigned char)first;
  return byte < 0xc2 || byte > 0xf4 ? 1 : byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4;
}

// Decodes the first character of at least one byte, and returns its length. A malformed
// one is U+FFFD, one byte long.
static inline size_t rho_utf8_decode(const char *bytes, size_t available, uint32_t *character) {
  static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
  size_t length = rho_utf8_length(*bytes);
  *character = *bytes & 0x80 ? RHO_REPLACEMENT_CHARACTER : (uint32_t)*bytes;
  if (length == 1 || length > available)
    return 1;
  uint32_t code = (unsigned char)*bytes & 0x7fU >> length;
  for (size_t i = 1; i < length; i++) {
    if ((bytes[i] & 0xc0) != 0x80)
      return 1;
    code = code << 6 | (bytes[i] & 0x3f);
  }
  if (code < least[length] || !rho_is_character_code(code))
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
  size_t length = 2;
  while (length < 6 && character >> (5 * length + 1))
    length++;
  for (size_t i = length; --i > 0; character >>= 6)
    bytes[i] = (char)(0x80 | (character & 0x3f));
  *bytes = (char)(0xff00 >> length | character);
  return length;
}
