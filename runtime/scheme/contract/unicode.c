// Looks characters up in the Unicode tables, by binary search. ASCII needs no table.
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
  size_t high = table.row_count;
  while (low < high) {
    size_t middle = (low + high) / 2;
    if (table.words[middle * width] <= code)
      low = middle + 1;
    else
      high = middle;
  }
  return low > 0 ? &table.words[(low - 1) * width] : NULL;
}

// The columns of each kind of table.
enum { RANGE_FIRST, RANGE_LAST, RANGE_WIDTH };
enum { ZERO_CODE, ZERO_WIDTH };
enum { SIMPLE_FIRST, SIMPLE_LAST, SIMPLE_STRIDE, SIMPLE_FIRST_MAPPED, SIMPLE_WIDTH };
enum { FULL_CODE, FULL_MAPPED, FULL_WIDTH = FULL_MAPPED + RHO_MAPPED_LIMIT }; // zeros fill the row

static bool is_ascii_lower(uint32_t code) { return code >= 'a' && code <= 'z'; }
static bool is_ascii_upper(uint32_t code) { return code >= 'A' && code <= 'Z'; }

bool rho_scheme_unicode_has(RhoProperty property, uint32_t code) {
  if (rho_is_ascii(code) && property == RHO_ALPHABETIC)
    return is_ascii_lower(code) || is_ascii_upper(code);
  const uint32_t *row = find_row(properties[property], RANGE_WIDTH, code);
  return row && code <= row[RANGE_LAST];
}

RhoCodeRanges rho_scheme_unicode_property(RhoProperty property) {
  return (RhoCodeRanges){properties[property].words, properties[property].row_count};
}

RhoCodeRanges rho_scheme_unicode_category(RhoCategory category) {
  return (RhoCodeRanges){categories[category].words, categories[category].row_count};
}

// The ten digits of a script lie in a row.
int rho_scheme_unicode_digit(uint32_t code) {
  const uint32_t *row = find_row(*zeros, ZERO_WIDTH, code);
  if (!row)
    return -1;
  uint32_t value = code - row[ZERO_CODE];
  return value < 10 ? (int)value : -1;
}

static uint32_t map_ascii(RhoCase mapping, uint32_t code) {
  if (mapping == RHO_UPPER_CASE || mapping == RHO_TITLE_CASE)
    return is_ascii_lower(code) ? code - 'a' + 'A' : code;
  return is_ascii_upper(code) ? code - 'A' + 'a' : code;
}

uint32_t rho_scheme_unicode_map(RhoCase mapping, uint32_t code) {
  if (rho_is_ascii(code))
    return map_ascii(mapping, code);
  const uint32_t *row = find_row(simple_mappings[mapping], SIMPLE_WIDTH, code);
  if (!row || code > row[SIMPLE_LAST])
    return code;
  uint32_t offset = code - row[SIMPLE_FIRST];
  if (offset % row[SIMPLE_STRIDE] != 0)
    return code;
  return row[SIMPLE_FIRST_MAPPED] + offset;
}

// `direction` is 1 or -1. A step back from the start wraps round, and so ends the search too.
static bool has_cased_neighbour(const uint32_t *text, size_t length, size_t index, int direction) {
  size_t step = (size_t)direction;
  for (size_t i = index + step; i < length; i += step)
    if (!rho_scheme_unicode_has(RHO_CASE_IGNORABLE, text[i]))
      return rho_scheme_unicode_has(RHO_CASED, text[i]);
  return false;
}

static bool ends_word(const uint32_t *text, size_t length, size_t index) {
  return has_cased_neighbour(text, length, index, -1) && !has_cased_neighbour(text, length, index, 1);
}

// Returns how many characters this one becomes, or 0 if it has only a simple mapping.
static size_t map_to_several(RhoCase mapping, uint32_t code, uint32_t *mapped) {
  if (rho_is_ascii(code))
    return 0;
  const uint32_t *row = find_row(full_mappings[mapping], FULL_WIDTH, code);
  if (!row || row[FULL_CODE] != code)
    return 0;
  size_t count = 0;
  while (count < RHO_MAPPED_LIMIT && row[FULL_MAPPED + count]) {
    mapped[count] = row[FULL_MAPPED + count];
    count++;
  }
  return count;
}

size_t rho_scheme_unicode_map_in_text(RhoCase mapping, const uint32_t *text, size_t length, size_t index,
                                      uint32_t *mapped) {
  enum { CAPITAL_SIGMA = 0x3a3, FINAL_SIGMA = 0x3c2 };
  uint32_t code = text[index];
  size_t count = map_to_several(mapping, code, mapped);
  if (count > 0)
    return count;
  if (mapping == RHO_LOWER_CASE && code == CAPITAL_SIGMA && ends_word(text, length, index))
    *mapped = FINAL_SIGMA;
  else
    *mapped = rho_scheme_unicode_map(mapping, code);
  return 1;
}
