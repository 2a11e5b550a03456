// Makes data, takes them apart, and writes them as text.
#include "frontend/languages/scheme/datum.h"

#include "runtime/scheme/contract/numerals.h"
#include "runtime/scheme/contract/reader.h"

#include <inttypes.h>

// The most bytes of a datum that a message shows.
enum { SPELLING_LIMIT = 120 };

Datum *scheme_datum_pair(Arena *arena, Position position, const Datum *head, const Datum *tail) {
  assert(head && tail);
  return arena_new(arena, Datum, .kind = DATUM_PAIR, .position = position, .head = head, .tail = tail);
}

const Datum *scheme_datum_constant(Arena *arena, Position position, RhoValue constant) {
  return arena_new(arena, Datum, .kind = DATUM_CONSTANT, .position = position, .constant = constant);
}

const Datum *scheme_datum_list(Arena *arena, Position position, Datums elements, const Datum *tail) {
  const Datum *list = tail;
  if (!list)
    list = scheme_datum_constant(arena, position, RHO_EMPTY_LIST);
  while (elements.count > 0)
    list = scheme_datum_pair(arena, position, vector_pop(elements), list);
  return list;
}

Datum *scheme_new_alias(Arena *arena, Position position, const Datum *original, Environment *environment) {
  assert(is_identifier(original));
  return arena_new(arena, Datum, .kind = DATUM_IDENTIFIER, .position = position, .name = original->name,
                   .original = original, .environment = environment);
}

uint32_t scheme_datum_length(const Datum *list) {
  uint32_t count = 0;
  for (; is_pair(list); list = list->tail)
    count++;
  return count;
}

Datums scheme_datum_elements(Arena *arena, const Datum *list, const Datum **end) {
  uint32_t count = scheme_datum_length(list);
  Datums elements = {.items = arena_array(arena, const Datum *, count), .capacity = count};
  for (; is_pair(list); list = list->tail)
    vector_push(arena, elements, list->head);
  if (end)
    *end = list;
  return elements;
}

bool scheme_spells_double(const Datum *datum, double *number) {
  if (datum->kind != DATUM_NUMBER)
    return false;
  RhoNumeral numeral = rho_scheme_scan_numeral(datum->text.bytes, datum->text.length, 10);
  return rho_scheme_numeral_as_double(&numeral, number);
}

const Datum *scheme_find_unreadable(const Datum *datum, const char *skipped_keyword) {
  if (skipped_keyword && starts_with_name(datum, skipped_keyword))
    return NULL;
  for (; is_pair(datum); datum = datum->tail) {
    const Datum *found = scheme_find_unreadable(datum->head, skipped_keyword);
    if (found)
      return found;
  }
  if (datum->kind == DATUM_VECTOR)
    return scheme_find_unreadable(datum->contents, skipped_keyword);
  return datum->kind == DATUM_UNREADABLE ? datum : NULL;
}

// The empty list that ends a list is at its closing bracket.
Position scheme_end_of_forms(Datums forms) {
  if (forms.count == 0)
    return 0;
  const Datum *last = vector_last(forms);
  while (is_pair(last))
    last = last->tail;
  return last->position;
}

// Writing.

typedef struct Writer {
  Arena *arena;
  TextBuilder *text;
  size_t limit; // once the text is longer, no further datum is started
  Map labels;   // to how each is mentioned again
} Writer;

static void put(Writer *writer, const char *text) { text_append(writer->arena, writer->text, text_of(text)); }
static void put_byte(Writer *writer, char byte) { vector_push(writer->arena, *writer->text, byte); }

static void write_quoted(Writer *writer, Text text, char quote) {
  put_byte(writer, quote);
  for (size_t i = 0; i < text.length; i++) {
    char byte = text.bytes[i];
    char letter = rho_scheme_escape_letter((unsigned char)byte, quote);
    if (letter) {
      put_byte(writer, '\\');
      put_byte(writer, letter);
    } else {
      put_byte(writer, byte);
    }
  }
  put_byte(writer, quote);
}

static const char *spell_character(Arena *arena, uint32_t code) {
  if (code > ' ' && code <= '~')
    return arena_format(arena, "#\\%c", code);
  return arena_format(arena, "#\\x%x", code);
}

static const char *spell_constant(Arena *arena, const Datum *datum) {
  RhoValue value = datum->constant;
  if (is_small_integer(datum))
    return arena_format(arena, "%" PRId64, rho_integer_value(value));
  if (rho_has_character_tag(value))
    return spell_character(arena, rho_character_code(value));
  switch (value) {
  case RHO_TRUE: return "#t";
  case RHO_FALSE: return "#f";
  case RHO_EMPTY_LIST: return "()";
  default: return "#<object>";
  }
}

static void write_identifier(Writer *writer, Name name) {
  if (rho_scheme_needs_bars(name, strlen(name)))
    write_quoted(writer, text_of(name), '|');
  else
    put(writer, name);
}

static void write_datum(Writer *writer, const Datum *datum);

static void write_list(Writer *writer, const char *opener, const Datum *list) {
  put(writer, opener);
  for (; is_pair(list); list = list->tail) {
    write_datum(writer, list->head);
    if (is_pair(list->tail))
      put(writer, " ");
  }
  if (!is_empty_list(list)) {
    put(writer, " . ");
    write_datum(writer, list);
  }
  put(writer, ")");
}

static void write_label(Writer *writer, const Datum *label) {
  const char *mention = map_get(&writer->labels, key_of_pointer(label));
  if (mention) {
    put(writer, mention);
    return;
  }
  size_t number = writer->labels.count;
  map_put(writer->arena, &writer->labels, key_of_pointer(label), arena_format(writer->arena, "#%zu#", number));
  put(writer, arena_format(writer->arena, "#%zu=", number));
  write_datum(writer, label->contents);
}

static void write_datum(Writer *writer, const Datum *datum) {
  if (writer->text->count > writer->limit)
    return;
  switch (datum->kind) {
  case DATUM_PAIR: write_list(writer, "(", datum); break;
  case DATUM_IDENTIFIER: write_identifier(writer, datum->name); break;
  case DATUM_CONSTANT: put(writer, spell_constant(writer->arena, datum)); break;
  case DATUM_NUMBER: text_append(writer->arena, writer->text, datum->text); break;
  case DATUM_STRING: write_quoted(writer, datum->text, '"'); break;
  case DATUM_VECTOR: write_list(writer, "#(", datum->contents); break;
  case DATUM_BYTEVECTOR: write_list(writer, "#u8(", datum->contents); break;
  case DATUM_UNREADABLE: write_quoted(writer, datum->text, '|'); break;
  case DATUM_LABEL: write_label(writer, datum); break;
  }
}

void scheme_datum_write(Arena *arena, TextBuilder *text, const Datum *datum) {
  Writer writer = {.arena = arena, .text = text, .limit = SIZE_MAX};
  write_datum(&writer, datum);
}

const char *scheme_datum_spelling(Arena *arena, const Datum *datum) {
  TextBuilder text = {0};
  Writer writer = {.arena = arena, .text = &text, .limit = SPELLING_LIMIT};
  write_datum(&writer, datum);
  if (text.count > SPELLING_LIMIT)
    return arena_format(arena, "%.*s ...", SPELLING_LIMIT, text.items);
  return arena_format(arena, "%.*s", (int)text.count, text.items);
}
