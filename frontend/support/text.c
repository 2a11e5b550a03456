#include "frontend/support/text.h"

#include "runtime/core/contract/utf8.h"

void text_print_quoted(FILE *out, Text text) {
  fputc('"', out);
  for (size_t i = 0; i < text.length; i++) {
    unsigned char byte = (unsigned char)text.bytes[i];
    if (byte < ' ' || byte > '~' || byte == '"' || byte == '\\')
      fprintf(out, "\\%02x", byte);
    else
      fputc(byte, out);
  }
  fputc('"', out);
}

size_t text_decode_utf8(const char *bytes, uint32_t *character) {
  return rho_utf8_decode(bytes, RHO_UTF8_LIMIT, character);
}

void text_append_utf8(Arena *arena, TextBuilder *builder, uint32_t character) {
  char bytes[RHO_UTF8_LIMIT + 2];
  text_append(arena, builder, (Text){bytes, rho_utf8_encode(bytes, character)});
}

unsigned text_character_width(uint32_t character) {
  static const struct {
    uint32_t first, last;
    unsigned width;
  } ranges[] = {
      {0x0300, 0x036f, 0}, {0x1100, 0x115f, 2}, {0x200b, 0x200f, 0},   {0x2e80, 0xa4cf, 2},
      {0xac00, 0xd7a3, 2}, {0xf900, 0xfaff, 2}, {0xfe00, 0xfe0f, 0},   {0xfe30, 0xfe6f, 2},
      {0xff00, 0xff60, 2}, {0xffe0, 0xffe6, 2}, {0x1f300, 0x1faff, 2}, {0x20000, 0x3fffd, 2},
  };
  for (size_t i = 0; i < COUNT_OF(ranges); i++)
    if (character >= ranges[i].first && character <= ranges[i].last)
      return ranges[i].width;
  return 1;
}

enum { LONGEST_SUGGESTION = 40 };

static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

// The fewest insertions, deletions, changes and swaps of neighbours between two words.
static size_t edit_distance(Text a, Text b) {
  size_t cost[LONGEST_SUGGESTION + 1][LONGEST_SUGGESTION + 1];
  for (size_t i = 0; i <= a.length; i++)
    for (size_t j = 0; j <= b.length; j++) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      size_t changed = cost[i - 1][j - 1] + (a.bytes[i - 1] != b.bytes[j - 1]);
      cost[i][j] = smaller(changed, smaller(cost[i - 1][j], cost[i][j - 1]) + 1);
      if (i > 1 && j > 1 && a.bytes[i - 1] == b.bytes[j - 2] && a.bytes[i - 2] == b.bytes[j - 1])
        cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
    }
  return cost[a.length][b.length];
}

void suggestion_offer(Suggestion *suggestion, const char *word) {
  Text misspelt = text_of(suggestion->misspelt);
  Text offered = text_of(word);
  if (misspelt.length > LONGEST_SUGGESTION || offered.length > LONGEST_SUGGESTION)
    return;
  size_t distance = edit_distance(misspelt, offered);
  if (distance > 0 && distance <= misspelt.length / 3 && (!suggestion->best || distance < suggestion->distance)) {
    suggestion->best = word;
    suggestion->distance = distance;
  }
}

const char *suggestion_phrase(Arena *arena, const Suggestion *suggestion) {
  return suggestion->best ? arena_format(arena, "; did you mean '%s'?", suggestion->best) : "";
}

void text_append(Arena *arena, TextBuilder *builder, Text text) {
  for (size_t i = 0; i < text.length; i++)
    vector_push(arena, *builder, text.bytes[i]);
}

Text text_next_word(const char **words) {
  const char *start = *words;
  if (*start == ' ')
    start++;
  const char *end = start;
  while (*end && *end != ' ')
    end++;
  *words = end;
  return (Text){start, (size_t)(end - start)};
}

bool text_has_word(const char *words, const char *word) {
  Text wanted = text_of(word);
  while (*words)
    if (text_equal(text_next_word(&words), wanted))
      return true;
  return false;
}

void text_print_markup(FILE *out, Text text) {
  for (size_t i = 0, length = 0; i < text.length; i += length) {
    uint32_t character = 0;
    length = text_decode_utf8(text.bytes + i, &character);
    bool forbidden = (character < ' ' && character != '\n' && character != '\t') || (character | 1) == 0xffff ||
                     (character >= 0xd800 && character < 0xe000);
    if (character >= 0x7f || forbidden || strchr("<>&\"", (int)character))
      fprintf(out, "&#%u;", forbidden ? 0xfffd : character);
    else
      fputc((int)character, out);
  }
}
