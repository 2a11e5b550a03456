#include "runtime/scheme/contract/unicode.h"

// Each table is sorted rows of 32-bit words, of which the first is a character's code.
typedef struct Table {
  const uint32_t *words;
  size_t row_count;
} Table;

#include "unicode_tables.inc"

// The last row that starts at the code or before it, or null.
static const uint32_t *find_row(Table table, size_t width, uint32_t code) {
  size_t low = 0;
  for (size_t high = table.row_count; low < high;) {
    size_t middle = (low + high) / 2;
    if (table.words[middle * width] <= code)
      low = middle + 1;
    else
      high = middle;
  }
  return low > 0 ? &table.words[(low - 1) * width] : NULL;
}

// A row is the first and the last of a range.
bool rho_scheme_unicode_has(RhoProperty property, uint32_t code) {
  if (code < 0x80 && property == RHO_ALPHABETIC)
    return (code | 0x20) - 'a' < 26;
  const uint32_t *row = find_row(properties[property], 2, code);
  return row && code <= row[1];
}

// A row is a zero.
int rho_scheme_unicode_digit(uint32_t code) {
  const uint32_t *zero = find_row(zeros[0], 1, code);
  return zero && code - *zero < 10 ? (int)(code - *zero) : -1;
}

// A row is the first and the last of a range, a stride, and what the first becomes.
uint32_t rho_scheme_unicode_map(RhoCase mapping, uint32_t code) {
  if (code < 0x80)
    return code - (mapping == RHO_UPPER_CASE ? 'a' : 'A') < 26 ? code ^ 0x20 : code;
  const uint32_t *row = find_row(simple_mappings[mapping], 4, code);
  return row && code <= row[1] && (code - row[0]) % row[2] == 0 ? row[3] + code - row[0] : code;
}

static bool has_cased_neighbour(const uint32_t *text, size_t length, size_t index, int direction) {
  while ((index += (size_t)direction) < length)
    if (!rho_scheme_unicode_has(RHO_CASE_IGNORABLE, text[index]))
      return rho_scheme_unicode_has(RHO_CASED, text[index]);
  return false;
}

// A row is a code and the two or three that it becomes.
size_t rho_scheme_unicode_map_in_text(RhoCase mapping, const uint32_t *text, size_t length, size_t index,
                                      uint32_t *mapped) {
  enum { CAPITAL_SIGMA = 0x3a3, FINAL_SIGMA = 0x3c2 };
  uint32_t code = text[index];
  const uint32_t *row = code < 0x80 ? NULL : find_row(full_mappings[mapping], 1 + RHO_MAPPED_LIMIT, code);
  if (row && row[0] == code) {
    for (size_t i = 0; i < RHO_MAPPED_LIMIT; i++)
      mapped[i] = row[i + 1];
    return row[RHO_MAPPED_LIMIT] ? RHO_MAPPED_LIMIT : 2;
  }
  bool ends_word = mapping == RHO_LOWER_CASE && code == CAPITAL_SIGMA && has_cased_neighbour(text, length, index, -1) &&
                   !has_cased_neighbour(text, length, index, 1);
  *mapped = ends_word ? FINAL_SIGMA : rho_scheme_unicode_map(mapping, code);
  return 1;
}
