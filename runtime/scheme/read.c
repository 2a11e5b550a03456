// `read`: builds values for the reader of reader.h.
#include "runtime/core/notes.h"
#include "runtime/scheme/contract/reader.h"
#include "runtime/scheme/numbers.h"
#include "runtime/scheme/ports.h"
#include "runtime/scheme/primitives.h"

#include <stdlib.h>

// A label is a cell, which Scheme's data never is. It stands in for a datum that is not finished.
enum { DATUM, EARLIER_LABEL, LABEL_SIZE };

typedef struct Reading {
  RhoReader reader;
  RhoPort *port;
  RhoLine line;
  RhoNotes labels;     // by number, as a value
  RhoValue last_label; // keeps them all alive
  bool has_stand_ins;
} Reading;

static RhoValue make_constant(RhoReader *reader, RhoValue constant) {
  (void)reader;
  return constant;
}

static RhoValue make_atom(RhoReader *reader, RhoAtom kind, const char *text, size_t length) {
  if (kind == RHO_NUMBER_ATOM)
    return rho_scheme_parse_number(text, length, 10, ((Reading *)reader)->line);
  return (kind == RHO_STRING_ATOM ? rho_scheme_decode : rho_scheme_intern)(text, length);
}

static RhoValue make_pair(RhoReader *reader, RhoValue head, RhoValue tail) {
  (void)reader;
  return rho_new_pair(head, tail);
}

static void set_tail(RhoValue pair, RhoValue tail) { rho_store(pair, rho_pair_fields(pair) + 1, tail); }

static RhoValue make_vector(RhoReader *reader, RhoValue list, bool of_bytes) {
  for (RhoValue rest = list; of_bytes && rest != RHO_EMPTY_LIST; rest = rho_tail(rest))
    if (!rho_has_integer_tag(rho_head(rest)) || rho_head(rest) > rho_integer(255))
      reader->builder->fail(reader, "a bytevector holds only integers from 0 to 255");
  return rho_scheme_list_to_sequence(of_bytes ? RHO_STRING : RHO_ARRAY, list, 0);
}

static RhoValue open_label(RhoReader *reader, uint32_t number) {
  Reading *reading = (Reading *)reader;
  RhoValue label = rho_new_object(RHO_CELL, LABEL_SIZE, LABEL_SIZE);
  rho_fields(label)[DATUM] = RHO_NIL;
  rho_fields(label)[EARLIER_LABEL] = reading->last_label ? reading->last_label : RHO_NIL;
  return reading->last_label = *rho_note(&reading->labels, rho_integer(number)) = label;
}

static RhoValue close_label(RhoValue label, RhoValue datum) {
  rho_store(label, &rho_fields(label)[DATUM], datum);
  return datum;
}

static RhoValue find_label(RhoReader *reader, uint32_t number) {
  Reading *reading = (Reading *)reader;
  RhoValue label = *rho_note(&reading->labels, rho_integer(number));
  if (label && rho_fields(label)[DATUM] != RHO_NIL)
    return rho_fields(label)[DATUM];
  reading->has_stand_ins = true;
  return label;
}

static void replace_stand_ins(RhoNotes *seen, RhoValue datum) {
  while (rho_has_pair_tag(datum) || rho_has_kind(datum, RHO_ARRAY)) {
    if ((*rho_note(seen, datum))++)
      return;
    bool is_pair = rho_has_pair_tag(datum);
    RhoValue *slots = is_pair ? rho_pair_fields(datum) : rho_fields(datum);
    size_t count = is_pair ? 2 : rho_length(datum);
    for (size_t i = 0; i < count; i++) {
      while (rho_has_kind(slots[i], RHO_CELL))
        rho_store(datum, &slots[i], rho_fields(slots[i])[DATUM]);
      if (i + 1 < count)
        replace_stand_ins(seen, slots[i]);
    }
    datum = count > 0 ? slots[count - 1] : RHO_NIL;
  }
}

// The reader works in the port's buffer.

static void take_from_port(Reading *reading) {
  const RhoPort *port = reading->port;
  reading->reader.cursor = rho_bytes(port->buffer) + port->next;
  reading->reader.end = rho_bytes(port->buffer) + port->filled;
}

static bool refill(RhoReader *reader) {
  Reading *reading = (Reading *)reader;
  reading->port->next = reading->port->filled;
  bool more = rho_scheme_refill(reading->port, reading->line);
  take_from_port(reading);
  return more;
}

static void finish(Reading *reading) {
  RhoPort *port = reading->port;
  port->next = (size_t)(reading->reader.cursor - rho_bytes(port->buffer));
  port->flags = reading->reader.folds_case ? port->flags | RHO_FOLDS_CASE : port->flags & ~(unsigned)RHO_FOLDS_CASE;
  free(reading->reader.token);
  rho_free_notes(&reading->labels);
}

static void fail(RhoReader *reader, const char *message) {
  finish((Reading *)reader);
  rho_scheme_fail(RHO_READ_ERROR, message, RHO_EMPTY_LIST, ((Reading *)reader)->line);
}

static const RhoDatumBuilder builder = {make_constant, make_atom,   make_pair,  set_tail, make_vector,
                                        open_label,    close_label, find_label, refill,   fail};

RhoValue rho_scheme_read(RhoValue value, RhoLine line) {
  RhoPort *port = rho_scheme_checked_port(value, RHO_INPUT | RHO_TEXTUAL, line);
  Reading reading = {{.builder = &builder, .depth_limit = SIZE_MAX, .folds_case = port->flags & RHO_FOLDS_CASE},
                     port,
                     line,
                     .last_label = 0};
  take_from_port(&reading);
  RhoValue datum;
  if (!rho_scheme_read_datum(&reading.reader, &datum))
    datum = RHO_END_OF_FILE;
  finish(&reading);
  if (reading.has_stand_ins) {
    RhoNotes seen = {0};
    replace_stand_ins(&seen, datum);
    rho_free_notes(&seen);
  }
  return datum;
}

RhoValue rho_scheme_read_constants(RhoValue text, RhoValue count) {
  RhoValue port = rho_scheme_open_memory(text, rho_integer(RHO_INPUT | RHO_TEXTUAL));
  RhoValue constants = rho_new_array((size_t)rho_integer_value(count), RHO_NIL);
  for (size_t i = 0; i < rho_length(constants); i++)
    rho_store(constants, &rho_fields(constants)[i], rho_scheme_read(port, 0));
  return constants;
}
