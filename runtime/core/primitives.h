// The C side of runtime/core/contract/primitives.def, and the functions that codegen calls for the
// IR's own operations. Those in a file named fast.c are also built to bitcode, and inlined.
#pragma once

#include "runtime/core/values.h"

bool rho_is_integer(RhoValue value);
bool rho_is_pair(RhoValue value);
bool rho_is_string(RhoValue value);
bool rho_is_array(RhoValue value);
bool rho_is_record(RhoValue value);
bool rho_is_closure(RhoValue value);
bool rho_is_double(RhoValue value);
bool rho_is_number(RhoValue value);

// Between machine types and values.
RhoValue rho_box_bool(bool truth);
RhoValue rho_box_double(double number);
RhoValue rho_box_wide(int64_t number);
double rho_unbox_double(RhoValue value);
int64_t rho_unbox_wide(RhoValue value);

double rho_double_add(double a, double b);
double rho_double_subtract(double a, double b);
double rho_double_multiply(double a, double b);
double rho_double_divide(double a, double b);
double rho_double_negate(double a);
bool rho_double_equal(double a, double b);
bool rho_double_less(double a, double b);
bool rho_double_less_equal(double a, double b);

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

// Does nothing, but the value is not collected before.
void rho_keep_alive(RhoValue value);

// What that becomes for a value whose death nothing can observe.
void rho_ignore(RhoValue value);
void rho_ignore_double(double number);
void rho_ignore_wide(int64_t number);

// These write to standard output, and add no line end.
void rho_print_integer(int64_t number);
void rho_print_string(RhoValue string);

RHO_FAILURE void rho_fail_with(RhoValue cause, RhoLine line);
RHO_FAILURE void rho_fail_with_number(RhoValue cause, int64_t number, RhoLine line); // which ends the message

// Applies the closure to a token, and returns its result. While that runs, rho_take_exit
// with the token makes it return at once with another.
RhoValue rho_call_with_exit(RhoValue closure, RhoLine line);
RHO_FAILURE void rho_take_exit(RhoValue token, RhoValue result, RhoLine line);

// Continuations. The capturer is a closure that takes a receiver and a value. It passes the
// receiver what is left to do after its own call, and the value. rho_resume goes on there,
// any number of times.
RhoValue rho_capturer(void);
__attribute__((noreturn)) void rho_resume(RhoValue continuation, RhoValue result);

// For `object`, `closure` and `set_field`.
RhoValue rho_allocate(uint32_t shape, uint32_t length, uint64_t words);
void rho_set_field(RhoValue object, uint64_t index, RhoValue value);

// For `apply`. What is not a closure gets the code that rho_error_style names.
RhoCode *rho_code_of(RhoValue closure);

// The line of a direct call, for a callee that has no lines of its own.
extern RhoLine rho_caller_line;

// Null, or the code of all interpreted closures. Their last field is their function, and is no capture.
extern RhoCode *rho_interpreter;

extern RhoValue rho_passed[RHO_PASSED_LIMIT];

// Copies an array's elements to rho_passed, from index `first` on. Returns where they end.
uint64_t rho_spread(RhoValue array, uint64_t first, RhoLine line);

// Moves a call's results, but for the first, further on in rho_passed.
void rho_shift(uint64_t count, uint64_t distance, RhoLine line);
RHO_SLOW_PATH void rho_shift_some(uint64_t count, uint64_t distance, RhoLine line);

// Returns an array, not to be changed, of rho_passed from index `first` up to `end`, which may be lower.
RhoValue rho_gather(uint64_t first, uint64_t end);
RhoValue rho_gather_some(uint64_t first, uint64_t count);
