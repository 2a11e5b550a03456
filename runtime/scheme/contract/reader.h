// Scheme's lexical syntax, for both the compiler and `read`. The reader makes no data of
// its own: a builder does, and to the reader each datum is only a word.
#pragma once

#include "runtime/scheme/contract/layout.h"

#include <stddef.h>

typedef struct RhoReader RhoReader;

typedef enum RhoAtom { RHO_STRING_ATOM, RHO_SYMBOL_ATOM, RHO_NUMBER_ATOM } RhoAtom;

typedef struct RhoDatumBuilder {
  RhoValue (*constant)(RhoReader *reader, RhoValue constant); // a boolean, a character or the empty list
  RhoValue (*atom)(RhoReader *reader, RhoAtom kind, const char *text, size_t length); // a zero follows the text
  RhoValue (*pair)(RhoReader *reader, RhoValue head, RhoValue tail);
  void (*set_tail)(RhoValue pair, RhoValue tail);
  RhoValue (*vector)(RhoReader *reader, RhoValue list, bool of_bytes);
  // `#n=` opens a label, and its datum closes it. `#n#` finds it, or gives 0.
  RhoValue (*open_label)(RhoReader *reader, uint32_t number);
  RhoValue (*close_label)(RhoValue label, RhoValue datum);
  RhoValue (*find_label)(RhoReader *reader, uint32_t number);
  // Null if all the text is there from the start. Returns false at the end.
  bool (*refill)(RhoReader *reader);
  void (*fail)(RhoReader *reader, const char *message); // must not return
  // Null, or called in place of `fail` for a token of another dialect. The next datum that is built stands for it.
  void (*tolerate)(RhoReader *reader, const char *message);
} RhoDatumBuilder;

struct RhoReader {
  const RhoDatumBuilder *builder;
  const char *cursor, *end;
  const char *place; // where the datum being built, or the error, starts; stale after a refill
  size_t depth, depth_limit;
  bool folds_case;
  // Memory from malloc, which the reader's owner frees.
  char *token;
  size_t token_length, token_capacity;
};

// Returns false at the end of the text.
bool rho_scheme_read_datum(RhoReader *reader, RhoValue *datum);

// For writing what reads back.

// The name that R7RS has for a character, or null.
const char *rho_scheme_character_name(uint32_t code);

// What follows a backslash for the character, in a string or a name between such quotes. 0 if it has no such escape.
char rho_scheme_escape_letter(uint32_t code, char quote);

// Whether a symbol needs bars around it.
bool rho_scheme_needs_bars(const char *name, size_t length);
