// A table from objects to words, for walks that must know where they have been. Objects
// never move, so their addresses are the keys. A zeroed table is empty.
#pragma once

#include "runtime/core/values.h"

typedef struct RhoNote {
  RhoValue object;
  uint64_t word;
} RhoNote;

typedef struct RhoNotes {
  RhoNote *notes;
  size_t count, capacity;
} RhoNotes;

// Returns the object's word, which starts as 0. It may move at the next call.
uint64_t *rho_note(RhoNotes *table, RhoValue object);

// The same, but it adds nothing.
uint64_t rho_noted(const RhoNotes *table, RhoValue object);

// Takes the object out of the table, if it is there.
void rho_forget_note(RhoNotes *table, RhoValue object);

// Makes the table smaller if it is nearly empty.
void rho_trim_notes(RhoNotes *table);

void rho_free_notes(RhoNotes *table);
