// The C side of frontend/ir/primitives.def, and the functions that codegen calls for the
// IR's own operations. Those in a file named fast.c are also built to bitcode, and inlined.
#pragma once

#include "runtime/core/values.h"

bool rho_is_integer(RhoValue value);
bool rho_is_pair(RhoValue value);
bool rho_is_string(RhoValue value);
bool rho_is_array(RhoValue value);
bool rho_is_record(RhoValue value);
bool rho_is_closure(RhoValue value);

// The two halves of an object's header.
uint32_t rho_shape_of(RhoValue object);
int64_t rho_length_of(RhoValue object);

// Arithmetic on 63-bit integers. It wraps, and division truncates.
RhoValue rho_integer_of_bool(bool truth);
RhoValue rho_integer_add(RhoValue a, RhoValue b);
RhoValue rho_integer_subtract(RhoValue a, RhoValue b);
RhoValue rho_integer_multiply(RhoValue a, RhoValue b);
RhoValue rho_integer_divide(RhoValue a, RhoValue b, RhoLine line);
RhoValue rho_integer_remainder(RhoValue a, RhoValue b, RhoLine line);

RhoValue rho_pair(RhoValue head, RhoValue tail);
RhoValue rho_pair_head(RhoValue pair);
RhoValue rho_pair_tail(RhoValue pair);
void rho_pair_set_tail(RhoValue pair, RhoValue tail);
RhoValue rho_list_of_array(RhoValue array, RhoValue tail);

RhoValue rho_string_copy(RhoValue string);
bool rho_string_equal(RhoValue a, RhoValue b);

// These write to standard output, and add no line end.
void rho_print_integer(int64_t number);
void rho_print_string(RhoValue string);

RHO_FAILURE void rho_fail_with(RhoValue cause, RhoLine line);
RHO_FAILURE void rho_fail_with_number(RhoValue cause, int64_t number, RhoLine line); // which ends the message

// Applies the closure to a token, and returns its result. While that runs, rho_take_exit
// with the token makes it return at once with another.
RhoValue rho_call_with_exit(RhoValue closure, RhoLine line);
RHO_FAILURE void rho_take_exit(RhoValue token, RhoValue result, RhoLine line);

// For `object`, `closure` and `set_field`.
RhoValue rho_allocate(uint32_t shape, uint32_t length, uint64_t words);
void rho_set_field(RhoValue object, uint64_t index, RhoValue value);

// For `apply`. layout.h describes the call.
typedef RhoResults RhoCode(RhoValue closure, uint64_t call, RhoValue a0, RhoValue a1, RhoValue a2, RhoValue a3);
RhoCode *rho_code_of(RhoValue closure, RhoLine line);

extern RhoValue rho_passed[RHO_PASSED_LIMIT];

// Copies an array's elements to rho_passed, from index `first` on. Returns where they end.
uint64_t rho_spread(RhoValue array, uint64_t first, RhoLine line);

// Returns a new array of rho_passed from index `first` up to `end`, which may be lower.
RhoValue rho_gather(uint64_t first, uint64_t end);
