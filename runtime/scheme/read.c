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
  RhoValue last_label; // keeps them all alive; nil at first
  bool has_stand_ins;
} Reading;

static_assert(offsetof(Reading, reader) == 0, "the builder's functions cast the reader to its Reading");

static RhoValue make_constant(RhoReader *reader, RhoValue constant) {
  (void)reader;
  return constant;
}

static RhoValue make_atom(RhoReader *reader, RhoAtom kind, const char *text, size_t length) {
  switch (kind) {
  case RHO_NUMBER_ATOM: return rho_scheme_parse_number(text, length, 10, ((Reading *)reader)->line);
  case RHO_STRING_ATOM: return rho_scheme_decode(text, length);
  default: return rho_scheme_intern(text, length);
  }
}

static RhoValue make_pair(RhoReader *reader, RhoValue head, RhoValue tail) {
  (void)reader;
  return rho_new_pair(head, tail);
}

static void set_tail(RhoValue pair, RhoValue tail) { rho_store(pair, rho_tail_slot(pair), tail); }

static RhoValue make_vector(RhoReader *reader, RhoValue list, bool of_bytes) {
  if (!of_bytes)
    return rho_scheme_list_to_sequence(RHO_ARRAY, list, 0);
  for (RhoValue rest = list; rest != RHO_EMPTY_LIST; rest = rho_tail(rest))
    if (!rho_is_byte(rho_head(rest)))
      reader->builder->fail(reader, "a bytevector holds only integers from 0 to 255");
  return rho_scheme_list_to_sequence(RHO_STRING, list, 0);
}

static RhoValue open_label(RhoReader *reader, uint32_t number) {
  Reading *reading = (Reading *)reader;
  RhoValue label = rho_new_object(RHO_CELL, LABEL_SIZE, LABEL_SIZE);
  rho_fields(label)[DATUM] = RHO_NIL;
  rho_fields(label)[EARLIER_LABEL] = reading->last_label;
  reading->last_label = label;
  *rho_note(&reading->labels, rho_integer(number)) = label;
  return label;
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

// Replaces a stand-in in a slot of the object by its datum, and returns what the slot then holds.
static RhoValue settle(RhoValue object, RhoValue *slot) {
  while (rho_has_kind(*slot, RHO_CELL))
    rho_store(object, slot, rho_fields(*slot)[DATUM]);
  return *slot;
}

// Returns false if the object has been seen before.
static bool see(RhoNotes *seen, RhoValue object) {
  uint64_t *was_seen = rho_note(seen, object);
  if (*was_seen)
    return false;
  *was_seen = true;
  return true;
}

static void replace_stand_ins(RhoNotes *seen, RhoValue datum) {
  while (rho_has_pair_tag(datum)) {
    if (!see(seen, datum))
      return;
    replace_stand_ins(seen, settle(datum, rho_head_slot(datum)));
    datum = settle(datum, rho_tail_slot(datum));
  }
  if (!rho_has_kind(datum, RHO_ARRAY))
    return;
  if (!see(seen, datum))
    return;
  for (size_t i = 0; i < rho_length(datum); i++)
    replace_stand_ins(seen, settle(datum, &rho_fields(datum)[i]));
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
  if (reading->reader.folds_case)
    port->flags |= RHO_FOLDS_CASE;
  else
    port->flags &= ~(unsigned)RHO_FOLDS_CASE;
  free(reading->reader.token);
  rho_free_notes(&reading->labels);
}

static void fail(RhoReader *reader, const char *message) {
  finish((Reading *)reader);
  rho_scheme_fail(RHO_READ_ERROR, message, RHO_EMPTY_LIST, ((Reading *)reader)->line);
}

static const RhoDatumBuilder builder = {.constant = make_constant,
                                        .atom = make_atom,
                                        .pair = make_pair,
                                        .set_tail = set_tail,
                                        .vector = make_vector,
                                        .open_label = open_label,
                                        .close_label = close_label,
                                        .find_label = find_label,
                                        .refill = refill,
                                        .fail = fail};

RhoValue rho_scheme_read(RhoValue value, RhoLine line) {
  RhoPort *port = rho_scheme_checked_text_input(value, line);
  RhoReader reader = {.builder = &builder, .depth_limit = SIZE_MAX, .folds_case = port->flags & RHO_FOLDS_CASE};
  Reading reading = {.reader = reader, .port = port, .line = line, .last_label = RHO_NIL};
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

RhoValue rho_scheme_read_complex_constants(RhoValue text, RhoValue count) {
  return rho_scheme_read_constants(text, count);
}
