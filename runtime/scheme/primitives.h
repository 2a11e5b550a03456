// The C side of runtime/scheme/contract/primitives.def. A primitive that is named after a standard
// procedure does its job, and checks its arguments; the others are described here.
// numbers.h and ports.h have more.
#pragma once

#include "runtime/scheme/values.h"

// program.c

// `records` has rho_scheme_record_names for each variant.
void rho_scheme_start(RhoValue symbols, RhoValue records);
RhoValue rho_scheme_applier(void); // a closure that takes a procedure and a list of arguments
RhoValue rho_scheme_command_line(void);
RhoValue rho_scheme_environment(void); // a list of strings NAME=VALUE
double rho_scheme_current_second(void);
RhoValue rho_scheme_current_jiffy(void);
__attribute__((noreturn)) void rho_scheme_exit(RhoValue status);

// globals.c. A key is a symbol.

RhoValue rho_scheme_global_ref(RhoValue key, RhoLine line);
RhoValue rho_scheme_global_or(RhoValue key, RhoValue otherwise);
void rho_scheme_global_set(RhoValue key, RhoValue value, RhoLine line);
void rho_scheme_global_define(RhoValue key, RhoValue value);
void rho_scheme_globals_define(RhoValue rows); // an array of keys and values in turn

// tools/loader/scheme.c. These return a procedure that runs the code; the second gives #f past the file's last part.

RhoValue rho_scheme_compile(RhoValue forms, RhoValue imports, RhoLine line);
RhoValue rho_scheme_compile_file(RhoValue path, RhoValue part, RhoValue imports, RhoLine line);

// foreign.c. See runtime/foreign/foreign.h.

void rho_scheme_foreign_start(RhoValue pointer); // takes an example
RhoValue rho_scheme_foreign_function(RhoValue library, RhoValue prototype, RhoLine line);
RhoValue rho_scheme_foreign_callback(RhoValue prototype, RhoValue procedure, RhoLine line);
RhoValue rho_scheme_foreign_get(RhoValue memory, RhoValue type, RhoValue index, RhoLine line);
void rho_scheme_foreign_set(RhoValue memory, RhoValue type, RhoValue index, RhoValue value, RhoLine line);
RhoValue rho_scheme_foreign_string(RhoValue memory, RhoValue size, RhoLine line);
RhoValue rho_scheme_foreign_size_of(RhoValue type, RhoLine line);
RhoValue rho_scheme_foreign_errno(void);

// errors.c

// A primitive that fails passes its error object to the raiser, if there is one.
void rho_scheme_set_raiser(RhoValue closure);
void rho_scheme_catch_bad_calls(void);
RhoValue rho_scheme_make_error(RhoValue message, RhoValue irritants, RhoLine line);
RhoValue rho_scheme_error_kind(RhoValue value); // a RhoErrorKind, or #f for what is no error object
RhoValue rho_scheme_error_message(RhoValue error, RhoLine line);
RhoValue rho_scheme_error_irritants(RhoValue error, RhoLine line);
RHO_FAILURE void rho_scheme_uncaught(RhoValue raised, RhoLine line);
// The texts of these three are strings of the core.
RHO_FAILURE void rho_scheme_expected(RhoValue phrase, RhoValue found, RhoLine line);
RHO_FAILURE void rho_scheme_complain(RhoValue message, RhoValue irritants, RhoLine line);
RHO_FAILURE void rho_scheme_refuse(RhoValue whole_message, RhoLine line);
// `counts` says what a procedure takes. `given` is a number.
RHO_FAILURE void rho_scheme_wrong_count(RhoValue counts, RhoValue given, RhoLine line);
RHO_FAILURE void rho_scheme_wrong_record(RhoValue found, uint32_t shape, RhoLine line);
RHO_FAILURE void rho_scheme_wrong_values(RhoValue results, RhoValue wanted, RhoLine line);

// fast.c

bool rho_scheme_is_true(RhoValue value);
bool rho_scheme_is_character(RhoValue value);
bool rho_scheme_has_shape(RhoValue value, uint32_t shape);
void rho_scheme_check_pair(RhoValue value, RhoLine line);
void rho_scheme_check_vector(RhoValue value, RhoLine line);
void rho_scheme_check_record(RhoValue value, uint32_t shape, RhoLine line);
void rho_scheme_set_head(RhoValue pair, RhoValue head);
bool rho_scheme_is_eqv(RhoValue a, RhoValue b);
bool rho_scheme_is_equal(RhoValue a, RhoValue b);

// These three take a vector that is checked already.
RhoValue rho_scheme_vector_length(RhoValue vector);
RhoValue rho_scheme_vector_ref(RhoValue vector, RhoValue index, RhoLine line);
void rho_scheme_vector_set(RhoValue vector, RhoValue index, RhoValue element, RhoLine line);

RhoValue rho_scheme_string_length(RhoValue text, RhoLine line);
RhoValue rho_scheme_string_ref(RhoValue text, RhoValue index, RhoLine line);
void rho_scheme_string_set(RhoValue text, RhoValue index, RhoValue character, RhoLine line);
RhoValue rho_scheme_bytevector_length(RhoValue bytes, RhoLine line);
RhoValue rho_scheme_bytevector_ref(RhoValue bytes, RhoValue index, RhoLine line);
void rho_scheme_bytevector_set(RhoValue bytes, RhoValue index, RhoValue byte, RhoLine line);
RhoValue rho_scheme_char_to_integer(RhoValue character, RhoLine line);
RhoValue rho_scheme_integer_to_char(RhoValue code, RhoLine line);

// What an expression returned, taken as any number of results.
void rho_scheme_check_values(RhoValue results, RhoValue count, bool or_more, RhoLine line);
RhoValue rho_scheme_values_ref(RhoValue results, RhoValue index);

// equal.c

bool rho_scheme_objects_eqv(RhoValue a, RhoValue b);
bool rho_scheme_structures_equal(RhoValue a, RhoValue b);

// sequences.c. `shape` says whether a vector, a string or a bytevector is meant.

RhoValue rho_scheme_list_length(RhoValue list); // #f if it is not a list
RhoValue rho_scheme_make_sequence(uint32_t shape, RhoValue count, RhoValue element, RhoLine line);
RhoValue rho_scheme_list_to_sequence(uint32_t shape, RhoValue list, RhoLine line);
RhoValue rho_scheme_append_sequences(uint32_t shape, RhoValue list, RhoLine line);
// These take a sequence that is checked already.
RhoValue rho_scheme_part_to_list(RhoValue sequence, RhoValue start, RhoValue end, RhoLine line);
RhoValue rho_scheme_copy_part(RhoValue sequence, RhoValue start, RhoValue end, RhoLine line);
void rho_scheme_fill_part(RhoValue sequence, RhoValue element, RhoValue start, RhoValue end, RhoLine line);
void rho_scheme_move_part(RhoValue to, RhoValue at, RhoValue from, RhoValue start, RhoValue end, RhoLine line);
RhoValue rho_scheme_list_to_values(RhoValue list);
RhoValue rho_scheme_values_to_list(RhoValue results, RhoValue start);

// text.c. `property` is a RhoProperty and `mapping` a RhoCase.

bool rho_scheme_char_has(RhoValue property, RhoValue character, RhoLine line);
RhoValue rho_scheme_char_to_case(RhoValue mapping, RhoValue character, RhoLine line);
RhoValue rho_scheme_string_to_case(RhoValue mapping, RhoValue text, RhoLine line);
RhoValue rho_scheme_digit_value(RhoValue character, RhoLine line);
RhoValue rho_scheme_compare_strings(RhoValue a, RhoValue b, RhoLine line); // negative if `a` comes first
RhoValue rho_scheme_string_to_utf8(RhoValue text, RhoValue start, RhoValue end, RhoLine line);
RhoValue rho_scheme_utf8_to_string(RhoValue bytes, RhoValue start, RhoValue end, RhoLine line);
RhoValue rho_scheme_string_to_symbol(RhoValue text, RhoLine line);
RhoValue rho_scheme_symbol_to_string(RhoValue symbol, RhoLine line);
