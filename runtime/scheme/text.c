// Characters, strings and symbols.
#include "runtime/core/contract/hash.h"
#include "runtime/core/contract/utf8.h"
#include "runtime/scheme/contract/unicode.h"
#include "runtime/scheme/primitives.h"

#include <string.h>

bool rho_scheme_char_has(RhoValue property, RhoValue character, RhoLine line) {
  return rho_scheme_unicode_has((RhoProperty)rho_integer_value(property), rho_checked_character(character, line));
}

RhoValue rho_scheme_char_to_case(RhoValue mapping, RhoValue character, RhoLine line) {
  return rho_character(
      rho_scheme_unicode_map((RhoCase)rho_integer_value(mapping), rho_checked_character(character, line)));
}

RhoValue rho_scheme_digit_value(RhoValue character, RhoLine line) {
  int value = rho_scheme_unicode_digit(rho_checked_character(character, line));
  return value < 0 ? RHO_FALSE : rho_integer(value);
}

// Returns the length of the result. `into` may be null.
static size_t map_case(RhoCase mapping, RhoValue text, uint32_t *into) {
  size_t length = 0;
  for (size_t i = 0; i < rho_text_length(text); i++) {
    uint32_t mapped[RHO_MAPPED_LIMIT];
    size_t count = rho_scheme_unicode_map_in_text(mapping, rho_characters(text), rho_text_length(text), i, mapped);
    if (into)
      memcpy(into + length, mapped, count * sizeof *mapped);
    length += count;
  }
  return length;
}

RhoValue rho_scheme_string_to_case(RhoValue mapping, RhoValue text, RhoLine line) {
  rho_require_text(text, line);
  RhoCase wanted = (RhoCase)rho_integer_value(mapping);
  RhoValue result = rho_scheme_new_bytes(RHO_TEXT, map_case(wanted, text, NULL) * sizeof(uint32_t));
  map_case(wanted, text, rho_characters(result));
  return result;
}

RhoValue rho_scheme_compare_strings(RhoValue a, RhoValue b, RhoLine line) {
  rho_require_text(a, line);
  rho_require_text(b, line);
  for (size_t i = 0; i < rho_text_length(a) && i < rho_text_length(b); i++)
    if (rho_characters(a)[i] != rho_characters(b)[i])
      return rho_integer((int64_t)rho_characters(a)[i] - rho_characters(b)[i]);
  return rho_integer((int64_t)rho_length(a) - rho_length(b));
}

// UTF-8.

RhoValue rho_scheme_decode(const char *bytes, size_t length) {
  size_t count = 0;
  for (size_t i = 0; i < length; count++)
    i += rho_utf8_decode(bytes + i, length - i, &(uint32_t){0});
  RhoValue text = rho_scheme_new_bytes(RHO_TEXT, count * sizeof(uint32_t));
  uint32_t *character = rho_characters(text);
  for (size_t i = 0; i < length;)
    i += rho_utf8_decode(bytes + i, length - i, character++);
  return text;
}

static RhoValue encode(const uint32_t *characters, size_t count) {
  size_t size = 0;
  for (size_t i = 0; i < count; i++)
    size += rho_utf8_encode((char[RHO_UTF8_LIMIT]){0}, characters[i]);
  RhoValue bytes = rho_scheme_new_bytes(RHO_STRING, size);
  char *end = rho_bytes(bytes);
  for (size_t i = 0; i < count; i++)
    end += rho_utf8_encode(end, characters[i]);
  return bytes;
}

static RhoValue encode_whole(RhoValue text, RhoLine line) {
  rho_require_text(text, line);
  return encode(rho_characters(text), rho_text_length(text));
}

const char *rho_scheme_c_string(RhoValue text, RhoLine line) {
  RhoValue bytes = encode_whole(text, line);
  rho_scheme_require(strlen(rho_bytes(bytes)) == rho_length(bytes), text, "a string without a null character", line);
  return rho_bytes(bytes);
}

RhoValue rho_scheme_string_to_utf8(RhoValue text, RhoValue start, RhoValue end, RhoLine line) {
  RhoRange range = rho_scheme_range(text, start, end, line);
  return encode(rho_characters(text) + range.start, range.count);
}

RhoValue rho_scheme_utf8_to_string(RhoValue bytes, RhoValue start, RhoValue end, RhoLine line) {
  RhoRange range = rho_scheme_range(bytes, start, end, line);
  return rho_scheme_decode(rho_bytes(bytes) + range.start, range.count);
}

// Symbols. Their table is an array that is at most half full, and is searched in a line.

static RHO_ROOT RhoValue symbols;
static size_t symbol_count;

static RhoValue name_of(RhoValue symbol) { return rho_fields(symbol)[0]; }

static RhoValue *find_slot(const char *bytes, size_t length) {
  for (size_t i = rho_hash_bytes(bytes, length);; i++) {
    RhoValue *slot = &rho_fields(symbols)[i & (rho_length(symbols) - 1)];
    if (*slot == RHO_FALSE ||
        (rho_length(name_of(*slot)) == length && memcmp(rho_bytes(name_of(*slot)), bytes, length) == 0))
      return slot;
  }
}

static void grow_table(void) {
  RhoValue old = symbols ? symbols : rho_scheme_symbols;
  size_t capacity = 64;
  while (capacity < (symbols ? 2 : 4) * (size_t)rho_length(old))
    capacity *= 2;
  symbols = rho_new_array(capacity, RHO_FALSE);
  symbol_count = 0;
  for (size_t i = 0; i < rho_length(old); i++) {
    RhoValue symbol = rho_fields(old)[i];
    if (symbol != RHO_FALSE)
      *find_slot(rho_bytes(name_of(symbol)), rho_length(name_of(symbol))) = symbol;
    symbol_count += symbol != RHO_FALSE;
  }
}

RhoValue rho_scheme_intern(const char *bytes, size_t length) {
  if (!symbols || 2 * symbol_count >= rho_length(symbols))
    grow_table();
  RhoValue *slot = find_slot(bytes, length);
  if (*slot == RHO_FALSE) {
    RhoValue name = rho_new_string(bytes, length);
    RhoValue symbol = rho_new_object(RHO_SYMBOL, 1, 1);
    rho_fields(symbol)[0] = name;
    rho_store(symbols, slot, symbol);
    symbol_count++;
  }
  return *slot;
}

RhoValue rho_scheme_string_to_symbol(RhoValue text, RhoLine line) {
  RhoValue name = encode_whole(text, line);
  return rho_scheme_intern(rho_bytes(name), rho_length(name));
}

RhoValue rho_scheme_symbol_to_string(RhoValue symbol, RhoLine line) {
  rho_scheme_require(rho_has_shape(symbol, RHO_SYMBOL), symbol, "a symbol", line);
  return rho_scheme_decode(rho_bytes(name_of(symbol)), rho_length(name_of(symbol)));
}
