// The C side of runtime/lama/contract/primitives.def. An index is known to be an integer; every
// other operand is checked here.
#pragma once

#include "runtime/core/buffer.h"
#include "runtime/core/output.h"
#include "runtime/core/primitives.h"

#define PRIMITIVE RHO_DECLARE_PRIMITIVE
#include "runtime/lama/contract/primitives.def"
#undef PRIMITIVE

// For the files of this folder.

// A program sees a list cell as an S-expression with two elements, and a closure as an object whose
// element 0 is its code. Its captures follow.
enum { RHO_LAMA_HEAD, RHO_LAMA_TAIL, RHO_LAMA_PAIR_LENGTH };
enum { RHO_LAMA_CODE, RHO_LAMA_FIRST_CAPTURE };

// The interpreter's closures all have the same code. One more field, the last, says which function each is.
static inline bool rho_lama_is_interpreted(RhoValue object) {
  return RHO_UNLIKELY(rho_kind(object) == RHO_CLOSURE) &&
         rho_fields(object)[RHO_LAMA_CODE] == (RhoValue)rho_interpreter;
}

// What a program sees of an object's length. It is the same compiled and interpreted.
static inline uint32_t rho_lama_visible_length(RhoValue object) {
  uint32_t length = rho_length(object);
  uint32_t hidden = rho_lama_is_interpreted(object) ? 1 : 0;
  return length - hidden;
}

// A word that tells the closures of one function from those of another.
static inline RhoValue rho_lama_visible_code(RhoValue closure) {
  if (rho_lama_is_interpreted(closure))
    return rho_fields(closure)[rho_length(closure) - 1];
  return rho_fields(closure)[RHO_LAMA_CODE];
}

// These test the tags of two values at once.
static inline bool rho_lama_either_is_integer(RhoValue a, RhoValue b) { return rho_has_integer_tag(a | b); }
static inline bool rho_lama_both_are_integers(RhoValue a, RhoValue b) { return rho_has_integer_tag(a & b); }

// The place of what a function has captured, from index 1 on. Fails for any other container.
RHO_SLOW_PATH RhoValue *rho_lama_capture(RhoValue container, RhoValue index, RhoLine line);

// Replaces a capture by an equal value, or fails.
RHO_SLOW_PATH void rho_lama_set_capture(RhoValue container, RhoValue index, RhoValue value, RhoLine line);

// Says why `container` has no element at `index`.
RHO_FAILURE void rho_lama_fail_index(RhoValue container, RhoValue index, RhoLine line);

// The name of the constructor that made an S-expression: a string.
RhoValue rho_lama_constructor_name(RhoValue sexp);

// Adds what `string` gives for the value, but stops soon after the buffer holds `limit` bytes.
void rho_lama_show(RhoBuffer *buffer, RhoValue value, size_t limit);

// These fail unless they are given a string, a position in a string or at its end, and an open file.
RhoValue rho_lama_as_string(RhoValue value, RhoLine line);
size_t rho_lama_as_offset(RhoValue string, RhoValue position, RhoLine line);
RhoOutput *rho_lama_as_file(RhoValue file, RhoLine line);
