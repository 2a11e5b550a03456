#include "frontend/languages/scheme/parser.h"

#include "frontend/support/diagnostics.h"
#include "frontend/support/parser.h"
#include "runtime/scheme/contract/numerals.h"
#include "runtime/scheme/contract/reader.h"

#include <setjmp.h>
#include <stdlib.h>

typedef struct Reading {
  RhoReader reader;
  Compilation *compilation;
  const char *text;
  Position start;
  Map labels;
  jmp_buf on_error;
} Reading;

static Position position_of(const Reading *reading) {
  return reading->start ? reading->start + (Position)(reading->reader.place - reading->text) : 0;
}

static RhoValue make(RhoReader *reader, Datum datum) {
  Reading *reading = (Reading *)reader;
  datum.position = position_of(reading);
  return (RhoValue)arena_copy(reading->compilation->arena, &datum, sizeof datum);
}

static void fail(RhoReader *reader, const char *message) {
  Reading *reading = (Reading *)reader;
  diagnostics_error(reading->compilation, position_of(reading) ?: 1, "%s", message);
  longjmp(reading->on_error, 1);
}

static RhoValue make_constant(RhoReader *reader, RhoValue constant) {
  return make(reader, (Datum){DATUM_CONSTANT, .constant = constant});
}

// These are allowed in a name, but hardly ever meant. A dash inside one may be.
static void warn_of_lookalike(const Reading *reading, const char *name) {
  for (const char *rest = name; *rest;) {
    Position position = position_of(reading) + (Position)(rest - name);
    uint32_t character;
    bool is_first = rest == name;
    rest += text_decode_utf8(rest, &character);
    const char *advice = scanner_lookalike_advice(character);
    if (*advice && (is_first || !strstr(advice, "dash"))) {
      diagnostics_warning(reading->compilation, position, "this name holds U+%04X%s", character, advice);
      return;
    }
  }
}

static RhoValue make_atom(RhoReader *reader, RhoAtom kind, const char *text, size_t length) {
  Compilation *compilation = ((Reading *)reader)->compilation;
  if (kind == RHO_SYMBOL_ATOM && memchr(text, '\0', length))
    fail(reader, "a name cannot hold a null character");
  if (kind == RHO_SYMBOL_ATOM && ((Reading *)reader)->start && *reader->place != '|')
    warn_of_lookalike((Reading *)reader, text);
  if (kind == RHO_SYMBOL_ATOM)
    return make(reader, (Datum){DATUM_IDENTIFIER,
                                .name = names_intern(compilation->arena, &compilation->names, (Text){text, length})});
  RhoNumeral numeral = rho_scheme_scan_numeral(text, length, 10);
  int64_t integer;
  if (kind == RHO_NUMBER_ATOM && rho_scheme_numeral_as_integer(&numeral, &integer))
    return make_constant(reader, rho_integer(integer));
  return make(reader, (Datum){kind == RHO_NUMBER_ATOM ? DATUM_NUMBER : DATUM_STRING,
                              .text = {arena_copy(compilation->arena, text, length), length}});
}

static RhoValue make_pair(RhoReader *reader, RhoValue head, RhoValue tail) {
  return make(reader, (Datum){DATUM_PAIR, .head = (const Datum *)head, .tail = (const Datum *)tail});
}

static void set_tail(RhoValue pair, RhoValue tail) { ((Datum *)pair)->tail = (const Datum *)tail; }

static RhoValue make_vector(RhoReader *reader, RhoValue list, bool of_bytes) {
  for (const Datum *rest = (const Datum *)list; of_bytes && is_pair(rest); rest = rest->tail)
    if (rest->head->kind != DATUM_CONSTANT || !(rest->head->constant & 1) || rest->head->constant > rho_integer(255))
      fail(reader, "a bytevector holds only integers from 0 to 255");
  return make(reader, (Datum){of_bytes ? DATUM_BYTEVECTOR : DATUM_VECTOR, .contents = (const Datum *)list});
}

static RhoValue open_label(RhoReader *reader, uint32_t number) {
  Reading *reading = (Reading *)reader;
  RhoValue label = make(reader, (Datum){.kind = DATUM_LABEL});
  map_put(reading->compilation->arena, &reading->labels, number, (void *)label);
  return label;
}

static RhoValue close_label(RhoValue label, RhoValue datum) {
  ((Datum *)label)->contents = (const Datum *)datum;
  // As in `read`, `#0=#1=#0#` must be seen to stand only for itself.
  const Datum *inner = (const Datum *)datum;
  return inner->kind == DATUM_LABEL && !inner->contents ? datum : label;
}

static RhoValue find_label(RhoReader *reader, uint32_t number) {
  return (RhoValue)map_get(&((Reading *)reader)->labels, number);
}

static const RhoDatumBuilder builder = {make_constant, make_atom,   make_pair,  set_tail, make_vector,
                                        open_label,    close_label, find_label, NULL,     fail};

static Datums read_all(Reading *reading) {
  if (setjmp(reading->on_error))
    return (Datums){0};
  Datums data = {0};
  for (RhoValue datum; rho_scheme_read_datum(&reading->reader, &datum); reading->labels = (Map){0})
    vector_push(reading->compilation->arena, data, (const Datum *)datum);
  return data;
}

const Datum *scheme_parse(Compilation *compilation, Text text, Position start, bool folds_case) {
  Reading reading = {
      {&builder, text.bytes, text.bytes + text.length, .depth_limit = NESTING_LIMIT, .folds_case = folds_case},
      compilation,
      text.bytes,
      .start = start};
  Datums data = read_all(&reading);
  free(reading.reader.token);
  return scheme_datum_list(compilation->arena, start, data, NULL);
}
