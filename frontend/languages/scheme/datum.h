// Scheme's source text as data: what the parser makes, and what macros take and give.
#pragma once

#include "frontend/support/compilation.h"
#include "runtime/scheme/contract/layout.h"

typedef struct Datum Datum;
typedef struct Environment Environment;
typedef VECTOR(const Datum *) Datums;

typedef enum DatumKind {
  DATUM_PAIR,
  DATUM_IDENTIFIER,
  DATUM_CONSTANT, // a small integer, a boolean, a character or the empty list
  DATUM_NUMBER,   // any other, as it was spelt
  DATUM_STRING,
  DATUM_VECTOR,
  DATUM_BYTEVECTOR,
  DATUM_LABEL, // one node for `#n=` and each of its `#n#`, so only labels lead back to themselves
} DatumKind;

struct Datum {
  DatumKind kind;
  Position position; // 0 in the standard library
  union {
    struct {
      const Datum *head, *tail;
    };
    // A macro renames each identifier that it brings in to a fresh *alias*. Unless the
    // expansion binds that, it means what the original means where the macro was defined.
    struct {
      Name name;
      const Datum *original; // null if this is no alias
      Environment *environment;
    };
    RhoValue constant;
    Text text;
    const Datum *contents; // of a vector, a list; of a label, its datum
  };
};

static inline bool is_pair(const Datum *datum) { return datum->kind == DATUM_PAIR; }
static inline bool is_identifier(const Datum *datum) { return datum->kind == DATUM_IDENTIFIER; }
static inline bool is_constant(const Datum *datum, RhoValue value) {
  return datum->kind == DATUM_CONSTANT && datum->constant == value;
}
static inline bool is_empty_list(const Datum *datum) { return is_constant(datum, RHO_EMPTY_LIST); }
static inline bool is_named(const Datum *datum, const char *name) {
  return is_identifier(datum) && string_equal(datum->name, name);
}

// Binding one identifier binds another just if they have the same key.
static inline uint64_t identifier_key(const Datum *identifier) {
  return identifier->original ? key_of_pointer(identifier) : key_of_pointer(identifier->name);
}

Datum *scheme_datum_pair(Arena *arena, Position position, const Datum *head, const Datum *tail);
const Datum *scheme_datum_constant(Arena *arena, Position position, RhoValue constant);
const Datum *scheme_datum_list(Arena *arena, Position position, Datums elements,
                               const Datum *tail); // a null tail is the empty list

// Returns the elements of a list. `end`, if not null, gets what follows the last.
Datums scheme_datum_elements(Arena *arena, const Datum *list, const Datum **end);

static inline Datums datums_from(Datums datums, uint32_t first) {
  return (Datums){datums.items + first, datums.count - first, 0};
}

// Where the last form ends, if it is a list, or else starts.
Position scheme_end_of_forms(Datums forms);

// Appends text that reads as the datum. An alias is written as its name.
void scheme_datum_write(Arena *arena, TextBuilder *text, const Datum *datum);

// The same, cut short for a message.
const char *scheme_datum_spelling(Arena *arena, const Datum *datum);
