// The C side of runtime/lama/contract/primitives.def. An index is known to be an integer; every
// other operand is checked here.
#pragma once

#include "runtime/core/buffer.h"
#include "runtime/core/output.h"
#include "runtime/core/primitives.h"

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

RhoValue rho_lama_hash(RhoValue value);

// By identity, by kind, and by constructor or code.
RhoValue rho_lama_flat_compare(RhoValue a, RhoValue b);
RhoValue rho_lama_kind_of(RhoValue value);
RhoValue rho_lama_compare_tags(RhoValue a, RhoValue b, RhoLine line);
RhoValue rho_lama_tag_hash(RhoValue name, RhoLine line);

RhoValue rho_lama_clone(RhoValue value);

RhoValue rho_lama_string(RhoValue value);
RhoValue rho_lama_append(RhoValue a, RhoValue b, RhoLine line);
RhoValue rho_lama_stringcat(RhoValue strings, RhoLine line);
RhoValue rho_lama_substring(RhoValue string, RhoValue position, RhoValue length, RhoLine line);
bool rho_lama_match_sub_string(RhoValue subject, RhoValue pattern, RhoValue position, RhoLine line);
RhoValue rho_lama_string_int(RhoValue string, RhoLine line);
RhoValue rho_lama_uppercase(RhoValue character, RhoLine line);
RhoValue rho_lama_lowercase(RhoValue character, RhoLine line);

// A match gives its length, or -1.
RhoValue rho_lama_regexp(RhoValue string, RhoLine line);
RhoValue rho_lama_regexp_match(RhoValue pattern, RhoValue subject, RhoValue position, RhoLine line);

// `arguments` is an array.
RhoValue rho_lama_sprintf(RhoValue format, RhoValue arguments, RhoLine line);
RhoValue rho_lama_printf(RhoValue format, RhoValue arguments, RhoLine line);
RhoValue rho_lama_fprintf(RhoValue file, RhoValue format, RhoValue arguments, RhoLine line);
RhoValue rho_lama_assert(RhoValue condition, RhoValue format, RhoValue arguments, RhoLine line);
RHO_FAILURE void rho_lama_failure(RhoValue format, RhoValue arguments, RhoLine line);

RhoValue rho_lama_read(RhoLine line);
RhoValue rho_lama_write(RhoValue number, RhoLine line);
RhoValue rho_lama_read_line(RhoLine line);

RhoValue rho_lama_fopen(RhoValue name, RhoValue mode, RhoLine line);
RhoValue rho_lama_fclose(RhoValue file, RhoLine line);
RhoValue rho_lama_fread(RhoValue name, RhoLine line);
RhoValue rho_lama_fwrite(RhoValue name, RhoValue contents, RhoLine line);
bool rho_lama_fexists(RhoValue name, RhoLine line);

RhoValue rho_lama_arguments(void);
RhoValue rho_lama_get_env(RhoValue name, RhoLine line);
RhoValue rho_lama_system(RhoValue command, RhoLine line);
RhoValue rho_lama_time(void);
RhoValue rho_lama_random(RhoValue bound, RhoLine line);

// See runtime/foreign/foreign.h. The first takes an example of a pointer and one of a float.
RhoValue rho_lama_foreign_start(RhoValue pointer, RhoValue real);
RhoValue rho_lama_foreign_function(RhoValue library, RhoValue prototype, RhoLine line);
RhoValue rho_lama_foreign_callback(RhoValue prototype, RhoValue function, RhoLine line);
RhoValue rho_lama_foreign_get(RhoValue memory, RhoValue type, RhoValue index, RhoLine line);
RhoValue rho_lama_foreign_set(RhoValue memory, RhoValue type, RhoValue index, RhoValue value, RhoLine line);
RhoValue rho_lama_foreign_string(RhoValue memory, RhoValue size, RhoLine line);
RhoValue rho_lama_foreign_size_of(RhoValue type, RhoLine line);
RhoValue rho_lama_foreign_errno(void);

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
