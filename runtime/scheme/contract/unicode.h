// Properties and case of characters. tools/unicode-tables makes the tables at build time.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// In the order of the script's tables.
typedef enum RhoProperty {
  RHO_ALPHABETIC,
  RHO_UPPERCASE,
  RHO_LOWERCASE,
  RHO_WHITE_SPACE,
  RHO_CASED,
  RHO_CASE_IGNORABLE
} RhoProperty;
// Unions of general categories.
typedef enum RhoCategory {
  RHO_TITLECASE_LETTER,
  RHO_DECIMAL_NUMBER,
  RHO_PUNCTUATION,
  RHO_SYMBOL_CHARACTER,
  RHO_SPACE_SEPARATOR,
  RHO_GRAPHIC
} RhoCategory;
// Title case has only a simple mapping.
typedef enum RhoCase { RHO_UPPER_CASE, RHO_LOWER_CASE, RHO_FOLDED_CASE, RHO_TITLE_CASE } RhoCase;

static inline bool rho_is_ascii(uint32_t code) { return code < 0x80; }

bool rho_scheme_unicode_has(RhoProperty property, uint32_t code);

// The characters of a kind, as the first and the last code of each range. The ranges rise, and no two touch.
typedef struct RhoCodeRanges {
  const uint32_t *codes;
  size_t count; // of ranges
} RhoCodeRanges;
RhoCodeRanges rho_scheme_unicode_property(RhoProperty property);
RhoCodeRanges rho_scheme_unicode_category(RhoCategory category);

// The value of a decimal digit of any script, or -1.
int rho_scheme_unicode_digit(uint32_t code);

// The simple mapping, of one character to one.
uint32_t rho_scheme_unicode_map(RhoCase mapping, uint32_t code);

// The full mapping of the character at `index` of a text. Returns how many it becomes.
enum { RHO_MAPPED_LIMIT = 3 };
size_t rho_scheme_unicode_map_in_text(RhoCase mapping, const uint32_t *text, size_t length, size_t index,
                                      uint32_t *mapped);
