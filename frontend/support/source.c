#include "frontend/support/source.h"

static bool starts_with(Text text, const char *mark) {
  return text.length >= strlen(mark) && memcmp(text.bytes, mark, strlen(mark)) == 0;
}

static uint32_t utf16_unit(Text text, size_t offset, bool big_endian) {
  const unsigned char *bytes = (const unsigned char *)text.bytes + offset;
  return big_endian ? bytes[0] << 8 | bytes[1] : bytes[1] << 8 | bytes[0];
}

static Text decode_utf16(Arena *arena, Text saved, bool big_endian) {
  TextBuilder decoded = {0};
  for (size_t offset = utf16_unit(saved, 0, big_endian) == 0xfeff ? 2 : 0; offset + 1 < saved.length; offset += 2) {
    uint32_t character = utf16_unit(saved, offset, big_endian);
    uint32_t next = offset + 3 < saved.length ? utf16_unit(saved, offset + 2, big_endian) : 0;
    if ((character & 0xfc00) == 0xd800 && (next & 0xfc00) == 0xdc00) {
      offset += 2;
      character = 0x10000 + ((character & 0x3ff) << 10 | (next & 0x3ff));
    }
    text_append_utf8(arena, &decoded, character);
  }
  return text_built(decoded);
}

// Without a mark, UTF-16 shows in the zero bytes of its first two characters.
static bool is_utf16(Text text, bool big_endian) {
  uint32_t first = text.length >= 2 ? utf16_unit(text, 0, big_endian) : 0;
  uint32_t second = text.length >= 4 ? utf16_unit(text, 2, big_endian) : 0;
  return first == 0xfeff || (first > 0 && first < 0x80 && second > 0 && second < 0x80);
}

static Text decode(Arena *arena, Text saved) {
  if (starts_with(saved, "\xef\xbb\xbf"))
    return (Text){saved.bytes + 3, saved.length - 3};
  if (is_utf16(saved, true) || is_utf16(saved, false))
    return decode_utf16(arena, saved, is_utf16(saved, true));
  return saved;
}

static void copy_lines(Arena *arena, Source *source, Text text) {
  char *copy = arena_allocate(arena, text.length + 1);
  uint32_t length = 0;
  vector_push(arena, source->line_offsets, 0);
  for (size_t i = 0; i < text.length; i++) {
    if (text.bytes[i] == '\n' && i > 0 && text.bytes[i - 1] == '\r')
      continue;
    copy[length] = (char)(text.bytes[i] == '\r' ? '\n' : text.bytes[i]);
    if (copy[length++] == '\n')
      vector_push(arena, source->line_offsets, length);
  }
  source->text = (Text){copy, length};
}

Source *sources_add(Arena *arena, Sources *sources, const char *path, Text saved) {
  Source *source = arena_new(arena, Source, .path = path, .start = 1);
  if (sources->count > 0) {
    const Source *last = vector_last(*sources);
    source->start = last->start + (Position)last->text.length + 1;
    source->lines_before = last->lines_before + last->line_offsets.count;
  }
  copy_lines(arena, source, decode(arena, saved));
  vector_push(arena, *sources, source);
  return source;
}

Location sources_locate(const Sources *sources, Position position) {
  uint32_t file = sources->count - 1;
  while (sources->items[file]->start > position)
    file--;
  const Source *source = sources->items[file];
  uint32_t offset = position - source->start;
  uint32_t low = 0;
  uint32_t high = source->line_offsets.count;
  while (high - low > 1) {
    uint32_t middle = low + (high - low) / 2;
    *(source->line_offsets.items[middle] <= offset ? &low : &high) = middle;
  }
  return (Location){source, low + 1, offset - source->line_offsets.items[low] + 1};
}

uint32_t sources_program_line(const Sources *sources, Position position) {
  if (position == 0)
    return 0;
  Location location = sources_locate(sources, position);
  return location.source->is_library ? 0 : location.source->lines_before + location.line;
}

Text source_line(const Source *source, uint32_t line) {
  const uint32_t *offsets = source->line_offsets.items;
  size_t end = line < source->line_offsets.count ? offsets[line] - 1 : source->text.length;
  return (Text){source->text.bytes + offsets[line - 1], end - offsets[line - 1]};
}
