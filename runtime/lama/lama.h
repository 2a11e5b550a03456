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

static inline bool rho_is_interpreted(RhoValue object) {
  return RHO_UNLIKELY(rho_kind(object) == RHO_CLOSURE) && rho_fields(object)[0] == (RhoValue)rho_interpreter;
}

// What a program sees of an object's length, and of a closure's code.
static inline uint32_t rho_visible_length(RhoValue object) { return rho_length(object) - rho_is_interpreted(object); }
static inline RhoValue rho_visible_code(RhoValue closure) {
  return rho_fields(closure)[rho_is_interpreted(closure) ? rho_length(closure) - 1 : 0];
}

// The place of what a function has captured, from index 1 on. Fails for any other container.
RHO_SLOW_PATH RhoValue *rho_lama_capture(RhoValue container, RhoValue index, RhoLine line);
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
