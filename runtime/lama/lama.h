// The C side of frontend/lama/primitives.def. An index is known to be an integer; every
// other operand is checked here.
#pragma once

#include "runtime/core/buffer.h"

// Takes the names of the constructors, by variant, and makes errors look as Lama's do.
void rho_lama_start(RhoValue constructor_names);

void rho_lama_check_integer(RhoValue value, RhoLine line);
bool rho_lama_is_sexp(RhoValue value);
RHO_FAILURE void rho_lama_no_match(RhoValue value, RhoLine line);

// Indexing: of anything that has elements, of a string, and of an array or an S-expression.
RhoValue rho_lama_element(RhoValue container, RhoValue index, RhoLine line);
RhoValue rho_lama_byte(RhoValue string, RhoValue index, RhoLine line);
RhoValue rho_lama_word(RhoValue object, RhoValue index, RhoLine line);
void rho_lama_set_element(RhoValue container, RhoValue index, RhoValue value, RhoLine line);
void rho_lama_set_byte(RhoValue string, RhoValue index, RhoValue value, RhoLine line);
void rho_lama_set_word(RhoValue object, RhoValue index, RhoValue value, RhoLine line);
RhoValue rho_lama_length(RhoValue container, RhoLine line);

// Elements 0 and 1, expected of a list: `hd` and `fst`, `tl` and `snd`.
RhoValue rho_lama_first(RhoValue container, RhoLine line);
RhoValue rho_lama_second(RhoValue container, RhoLine line);

RhoValue rho_lama_make_array(RhoValue length, RhoLine line);
RhoValue rho_lama_make_string(RhoValue length, RhoLine line);

// By structure.
bool rho_lama_equal(RhoValue a, RhoValue b);
RhoValue rho_lama_compare(RhoValue a, RhoValue b);

RhoValue rho_lama_string(RhoValue value);
RhoValue rho_lama_append(RhoValue a, RhoValue b, RhoLine line);
RhoValue rho_lama_stringcat(RhoValue strings, RhoLine line);

// `arguments` is an array.
RhoValue rho_lama_sprintf(RhoValue format, RhoValue arguments, RhoLine line);
RhoValue rho_lama_printf(RhoValue format, RhoValue arguments, RhoLine line);
RHO_FAILURE void rho_lama_failure(RhoValue format, RhoValue arguments, RhoLine line);

RhoValue rho_lama_read(RhoLine line);
RhoValue rho_lama_write(RhoValue number, RhoLine line);

// For the files of this folder.

// Says why `container` has no element at `index`.
RHO_FAILURE void rho_lama_fail_index(RhoValue container, RhoValue index, RhoLine line);

// The name of the constructor that made an S-expression: a string.
RhoValue rho_lama_constructor_name(RhoValue sexp);

// Adds what `string` gives for the value, but stops soon after the buffer holds `limit` bytes.
void rho_lama_show(RhoBuffer *buffer, RhoValue value, size_t limit);

// Returns the value if it is a string, and fails otherwise.
RhoValue rho_lama_as_string(RhoValue value, RhoLine line);
