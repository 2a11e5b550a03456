#include "tools/loader/scheme_data.h"

#include "runtime/scheme/numbers.h"
#include "runtime/scheme/primitives.h"

#include <stdlib.h>

// Every datum is at the start of the source that stands for them all.
enum { POSITION = 1 };

// The note of a value whose parts are being converted. Meeting it again closes a cycle.
enum { UNFINISHED = 1 };

static Datum *new_datum(DataBridge *bridge, RhoValue value, Datum datum) {
  datum.position = POSITION;
  Datum *made = arena_copy(bridge->compilation->arena, &datum, sizeof datum);
  if (datum.kind != DATUM_CONSTANT && datum.kind != DATUM_IDENTIFIER)
    map_put(bridge->compilation->arena, &bridge->values, key_of_pointer(made), (void *)value);
  return made;
}

static Text copy_of(DataBridge *bridge, const char *bytes, size_t length) {
  return (Text){arena_copy(bridge->compilation->arena, bytes, length), length};
}

static const Datum *convert_atom(DataBridge *bridge, RhoValue value) {
  Compilation *compilation = bridge->compilation;
  if (rho_has_shape(value, RHO_SYMBOL))
    return new_datum(bridge, value,
                     (Datum){DATUM_IDENTIFIER, .name = intern(compilation, rho_bytes(rho_fields(value)[0]))});
  if (rho_has_shape(value, RHO_TEXT)) {
    TextBuilder text = {0};
    for (size_t i = 0; i < rho_text_length(value); i++)
      text_append_utf8(compilation->arena, &text, rho_characters(value)[i]);
    return new_datum(bridge, value, (Datum){DATUM_STRING, .text = copy_of(bridge, text.items, text.count)});
  }
  if (rho_has_integer_tag(value) || !rho_scheme_is_number(value))
    return new_datum(bridge, value, (Datum){DATUM_CONSTANT, .constant = value});
  RhoBuffer digits = {0};
  rho_scheme_spell_number(&digits, value, 10);
  Text text = copy_of(bridge, digits.bytes, digits.length);
  free(digits.bytes);
  return new_datum(bridge, value, (Datum){DATUM_NUMBER, .text = text});
}

static const Datum *convert(DataBridge *bridge, RhoValue value);

static const Datum *convert_list(DataBridge *bridge, RhoValue list) {
  VECTOR(Datum *) pairs = {0};
  RhoValue rest = list;
  for (; rho_has_pair_tag(rest) && !rho_noted(&bridge->data, rest); rest = rho_tail(rest)) {
    *rho_note(&bridge->data, rest) = UNFINISHED;
    vector_push(bridge->compilation->arena, pairs,
                new_datum(bridge, rest, (Datum){DATUM_PAIR, .head = convert(bridge, rho_head(rest))}));
  }
  const Datum *tail = convert(bridge, rest);
  for_each (pair, pairs) {
    pair->tail = pair_index + 1 < pairs.count ? pairs.items[pair_index + 1] : tail;
    *rho_note(&bridge->data, list) = (uint64_t)pair;
    list = rho_tail(list);
  }
  return pairs.count > 0 ? pairs.items[0] : tail;
}

static const Datum *convert_vector(DataBridge *bridge, RhoValue vector) {
  Arena *arena = bridge->compilation->arena;
  *rho_note(&bridge->data, vector) = UNFINISHED;
  Datums elements = {0};
  for (size_t i = 0; i < rho_length(vector); i++)
    vector_push(arena, elements, convert(bridge, rho_fields(vector)[i]));
  const Datum *datum =
      new_datum(bridge, vector, (Datum){DATUM_VECTOR, .contents = scheme_datum_list(arena, POSITION, elements, NULL)});
  *rho_note(&bridge->data, vector) = (uint64_t)datum;
  return datum;
}

// What the expander cannot look into is a constant to it.
static const Datum *convert(DataBridge *bridge, RhoValue value) {
  uint64_t known = rho_noted(&bridge->data, value);
  if (known && known != UNFINISHED)
    return (const Datum *)known;
  if (!known && rho_has_pair_tag(value))
    return convert_list(bridge, value);
  return !known && rho_has_shape(value, RHO_ARRAY) ? convert_vector(bridge, value) : convert_atom(bridge, value);
}

static RhoValue keep(DataBridge *bridge, RhoValue value) {
  bridge->kept = rho_new_pair(value, bridge->kept);
  return value;
}

const Datum *datum_of_value(DataBridge *bridge, RhoValue value) { return convert(bridge, keep(bridge, value)); }

// Building values. A new object is remembered before its parts are built, since labels may lead back to it.

static RhoValue build(DataBridge *bridge, const Datum *datum, const Datum *label);

static RhoValue remember(DataBridge *bridge, const Datum *label, RhoValue value) {
  if (label)
    map_put(bridge->compilation->arena, &bridge->values, key_of_pointer(label), (void *)value);
  return value;
}

static RhoValue build_list(DataBridge *bridge, const Datum *list, const Datum *label) {
  RhoValue first = remember(bridge, label, rho_new_pair(RHO_FALSE, RHO_FALSE));
  for (RhoValue pair = first;; pair = rho_tail(pair), list = list->tail) {
    rho_store(pair, &rho_pair_fields(pair)[0], build(bridge, list->head, NULL));
    bool goes_on = is_pair(list->tail) && !map_get(&bridge->values, key_of_pointer(list->tail));
    rho_store(pair, &rho_pair_fields(pair)[1],
              goes_on ? rho_new_pair(RHO_FALSE, RHO_FALSE) : build(bridge, list->tail, NULL));
    if (!goes_on)
      return first;
  }
}

static RhoValue build_vector(DataBridge *bridge, const Datum *datum, const Datum *label) {
  Datums elements = scheme_datum_elements(bridge->compilation->arena, datum->contents, NULL);
  bool of_bytes = datum->kind == DATUM_BYTEVECTOR;
  RhoValue vector = remember(
      bridge, label, of_bytes ? rho_new_string(NULL, elements.count) : rho_new_array(elements.count, RHO_FALSE));
  for_each (element, elements)
    if (of_bytes)
      rho_bytes(vector)[element_index] = (char)rho_integer_value(element->constant);
    else
      rho_store(vector, &rho_fields(vector)[element_index], build(bridge, element, NULL));
  return vector;
}

static RhoValue build(DataBridge *bridge, const Datum *datum, const Datum *label) {
  RhoValue known = (RhoValue)map_get(&bridge->values, key_of_pointer(datum));
  if (known)
    return known;
  switch (datum->kind) {
  case DATUM_PAIR: return build_list(bridge, datum, label);
  case DATUM_IDENTIFIER: return rho_scheme_intern(datum->name, strlen(datum->name));
  case DATUM_CONSTANT: return datum->constant;
  case DATUM_NUMBER: return rho_scheme_parse_number(datum->text.bytes, datum->text.length, 10, 0);
  case DATUM_STRING: return rho_scheme_decode(datum->text.bytes, datum->text.length);
  case DATUM_LABEL: return remember(bridge, datum, build(bridge, datum->contents, datum));
  default: return build_vector(bridge, datum, label);
  }
}

RhoValue value_of_datum(void *bridge, const Datum *datum) { return keep(bridge, build(bridge, datum, NULL)); }
