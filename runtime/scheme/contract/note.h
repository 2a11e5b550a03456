// The note that the compiler leaves at a call or a primitive, from which an error there takes its names:
//
//   in area: car: expected a pair, found 5
//      ^     ^ the callee
//      the procedure
//
// The IR holds a note as one text: the callee, a tab and the procedure. Only note.c knows that.
#pragma once

#include <stddef.h>

// Either name may be empty.
typedef struct RhoSchemeNote {
  const char *callee; // what is called; no zero byte need follow it
  size_t callee_length;
  const char *procedure; // the one in which the call stands
} RhoSchemeNote;

// The bytes that the note's text takes, with the zero byte that ends it.
size_t rho_scheme_note_size(RhoSchemeNote note);

// `text` has room for that many.
void rho_scheme_write_note(RhoSchemeNote note, char *text);

// The names point into the text. A place without a note has the empty text.
RhoSchemeNote rho_scheme_read_note(const char *text);
