#include "frontend/languages/scheme/datum.h"

#include "runtime/scheme/contract/reader.h"

#include <inttypes.h>

enum { SPELLING_LIMIT = 120 };

Datum *scheme_datum_pair(Arena *arena, Position position, const Datum *head, const Datum *tail) {
  return arena_new(arena, Datum, DATUM_PAIR, position, .head = head, .tail = tail);
}

const Datum *scheme_datum_constant(Arena *arena, Position position, RhoValue constant) {
  return arena_new(arena, Datum, DATUM_CONSTANT, position, .constant = constant);
}

const Datum *scheme_datum_list(Arena *arena, Position position, Datums elements, const Datum *tail) {
  tail = tail ?: scheme_datum_constant(arena, position, RHO_EMPTY_LIST);
  while (elements.count > 0)
    tail = scheme_datum_pair(arena, position, vector_pop(elements), tail);
  return tail;
}

Datums scheme_datum_elements(Arena *arena, const Datum *list, const Datum **end) {
  uint32_t count = 0;
  for (const Datum *rest = list; is_pair(rest); rest = rest->tail)
    count++;
  Datums elements = {arena_array(arena, const Datum *, count), 0, count};
  for (; is_pair(list); list = list->tail)
    elements.items[elements.count++] = list->head;
  if (end)
    *end = list;
  return elements;
}

// The empty list that ends a list is at its closing bracket.
Position scheme_end_of_forms(Datums forms) {
  const Datum *last = forms.count ? vector_last(forms) : NULL;
  while (last && is_pair(last))
    last = last->tail;
  return last ? last->position : 0;
}

typedef struct Writer {
  Arena *arena;
  TextBuilder *text;
  size_t limit;
  Map labels; // to how each is mentioned again
} Writer;

static void put(Writer *writer, const char *text) { text_append(writer->arena, writer->text, text_of(text)); }

static void write_quoted(Writer *writer, Text text, char quote) {
  vector_push(writer->arena, *writer->text, quote);
  for (size_t i = 0; i < text.length; i++) {
    char c = text.bytes[i];
    char letter = c == quote || c == '\\' ? c : rho_scheme_escape_letter((unsigned char)c);
    put(writer, letter ? "\\" : "");
    vector_push(writer->arena, *writer->text, letter ?: c);
  }
  vector_push(writer->arena, *writer->text, quote);
}

static void write_constant(Writer *writer, RhoValue value) {
  uint32_t code = rho_character_code(value);
  if (value & 1)
    put(writer, arena_format(writer->arena, "%" PRId64, rho_integer_value(value)));
  else if (rho_has_character_tag(value))
    put(writer, arena_format(writer->arena, code > ' ' && code < 0x7f ? "#\\%c" : "#\\x%x", code));
  else
    put(writer, value == RHO_TRUE ? "#t" : value == RHO_FALSE ? "#f" : value == RHO_EMPTY_LIST ? "()" : "#<object>");
}

static void write_datum(Writer *writer, const Datum *datum);

static void write_list(Writer *writer, const char *opener, const Datum *list) {
  put(writer, opener);
  for (; is_pair(list); list = list->tail) {
    write_datum(writer, list->head);
    put(writer, is_pair(list->tail) ? " " : is_empty_list(list->tail) ? "" : " . ");
  }
  if (!is_empty_list(list))
    write_datum(writer, list);
  put(writer, ")");
}

static void write_label(Writer *writer, const Datum *label) {
  const char *mention = map_get(&writer->labels, key_of_pointer(label));
  size_t number = writer->labels.count;
  put(writer, mention ?: arena_format(writer->arena, "#%zu=", number));
  if (mention)
    return;
  map_put(writer->arena, &writer->labels, key_of_pointer(label), arena_format(writer->arena, "#%zu#", number));
  write_datum(writer, label->contents);
}

static void write_datum(Writer *writer, const Datum *datum) {
  if (writer->text->count > writer->limit)
    return;
  switch (datum->kind) {
  case DATUM_PAIR: write_list(writer, "(", datum); break;
  case DATUM_CONSTANT: write_constant(writer, datum->constant); break;
  case DATUM_NUMBER: text_append(writer->arena, writer->text, datum->text); break;
  case DATUM_STRING: write_quoted(writer, datum->text, '"'); break;
  case DATUM_VECTOR: write_list(writer, "#(", datum->contents); break;
  case DATUM_BYTEVECTOR: write_list(writer, "#u8(", datum->contents); break;
  case DATUM_LABEL: write_label(writer, datum); break;
  case DATUM_IDENTIFIER:
    if (rho_scheme_needs_bars(datum->name, strlen(datum->name)))
      write_quoted(writer, text_of(datum->name), '|');
    else
      put(writer, datum->name);
    break;
  }
}

void scheme_datum_write(Arena *arena, TextBuilder *text, const Datum *datum) {
  write_datum(&(Writer){arena, text, .limit = SIZE_MAX}, datum);
}

const char *scheme_datum_spelling(Arena *arena, const Datum *datum) {
  TextBuilder text = {0};
  write_datum(&(Writer){arena, &text, .limit = SPELLING_LIMIT}, datum);
  bool cut = text.count > SPELLING_LIMIT;
  return arena_format(arena, "%.*s%s", cut ? SPELLING_LIMIT : (int)text.count, text.items, cut ? " ..." : "");
}
