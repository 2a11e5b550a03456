// The C side of runtime/lua/contract/primitives.def. Those that do an operator's job take its
// metamethods into account. A function named `slowly` is what an inlined one falls back on.
#pragma once

#include "runtime/lua/tables.h"

// program.c

// Runs the main chunk. `modules` is an array of a name, a path and a function for each module, and
// `chunks` of a text, its name and a function for each constant that is loaded. That function is given
// the environment, and returns the chunk; a string in its place is the text's syntax error.
void rho_lua_start(RhoValue field_names, uint32_t constructor_count);
void rho_lua_run(RhoValue main, RhoValue modules, RhoValue chunks);
extern RhoValue rho_lua_globals_table, rho_lua_modules, rho_lua_chunks;

// Only a program that calls the first has the second, and links the interpreter. It returns what a row of
// rho_lua_chunks has for a text.
void rho_lua_enable_loading(void);
extern RhoValue (*rho_lua_compile)(const char *bytes, size_t length, const char *name);

// foreign.c
RhoValue rho_lua_foreign_loader(void); // of the module rho.ffi

// fast_tables.c and access.c. `field` is a number of layout.h.

RhoValue rho_lua_globals(void);
RhoValue rho_lua_get_field(RhoValue object, uint32_t field, RhoLine line);
RhoValue rho_lua_get_method(RhoValue object, uint32_t field, RhoLine line);
RhoValue rho_lua_get(RhoValue object, RhoValue key, RhoLine line);
RhoValue rho_lua_get_integer(RhoValue object, int64_t key, RhoLine line);
void rho_lua_set_field(RhoValue object, uint32_t field, RhoValue value, RhoLine line);
void rho_lua_set(RhoValue object, RhoValue key, RhoValue value, RhoLine line);
void rho_lua_set_integer(RhoValue object, int64_t key, RhoValue value, RhoLine line);
RhoValue rho_lua_length(RhoValue object, RhoLine line);

RHO_SLOW_PATH RhoValue rho_lua_get_field_slowly(RhoValue object, uint32_t field, RhoLine line);
RHO_SLOW_PATH RhoValue rho_lua_get_slowly(RhoValue object, RhoValue key, RhoLine line);
RHO_SLOW_PATH void rho_lua_set_field_slowly(RhoValue object, uint32_t field, RhoValue value, RhoLine line);
RHO_SLOW_PATH void rho_lua_set_slowly(RhoValue object, RhoValue key, RhoValue value, RhoLine line);
RHO_SLOW_PATH RhoValue rho_lua_length_slowly(RhoValue object, RhoLine line);

// A constructor makes an object with the fields of layout.h, and then finishes it. `fields` is an
// array of the numbers of its slots' fields.
RhoValue rho_lua_empty_elements(void);
void rho_lua_finish_table(RhoValue table, uint32_t constructor, RhoValue fields);
RHO_SLOW_PATH void rho_lua_finish_table_slowly(RhoValue table, uint32_t constructor, RhoValue fields);
RhoValue rho_lua_join_elements(RhoValue elements, RhoValue more);
// Sets a key, unless it is among the `listed` elements.
void rho_lua_initialise(RhoValue table, RhoValue key, RhoValue value, RhoValue listed, RhoLine line);

RhoValue rho_lua_argument(RhoValue arguments, int64_t index); // of an array; nil past its end

// Whether a generic `for` is over `next` from the start, or over what `ipairs` gives.
bool rho_lua_is_pairs(RhoValue iterator, RhoValue state, RhoValue control);
bool rho_lua_is_ipairs(RhoValue iterator, RhoValue control);

// fast_operators.c and operators.c

bool rho_lua_is_true(RhoValue value);
void rho_lua_check_stack(RhoLine line);
bool rho_lua_wants_attention(void);

// The operators on numbers. Each has forms for two integers, two floats, a float on the left
// or the right, and a `plain` one for where there can be no metamethod. A unary one ignores its second operand.
#define RHO_DECLARE_BITWISE(name) \
  RhoValue rho_lua_##name(RhoValue a, RhoValue b, RhoLine line); \
  int64_t rho_lua_##name##_plain(RhoValue a, RhoValue b, RhoLine line); \
  int64_t rho_lua_##name##_integers(int64_t a, int64_t b, RhoLine line);

#define RHO_DECLARE_FLOATING(name, Plain) \
  RhoValue rho_lua_##name(RhoValue a, RhoValue b, RhoLine line); \
  Plain rho_lua_##name##_plain(RhoValue a, RhoValue b, RhoLine line); \
  double rho_lua_##name##_floats(double a, double b); \
  double rho_lua_##name##_left(double a, RhoValue b, RhoLine line); \
  double rho_lua_##name##_right(RhoValue a, double b, RhoLine line);

#define RHO_DECLARE_ARITHMETIC(name) \
  RHO_DECLARE_FLOATING(name, RhoValue) \
  int64_t rho_lua_##name##_integers(int64_t a, int64_t b, RhoLine line);

#define RHO_DECLARE_COMPARISON(name) \
  bool rho_lua_##name(RhoValue a, RhoValue b, RhoLine line); \
  bool rho_lua_##name##_integers(int64_t a, int64_t b); \
  bool rho_lua_##name##_left(double a, RhoValue b, RhoLine line); \
  bool rho_lua_##name##_right(RhoValue a, double b, RhoLine line); \
  RHO_SLOW_PATH bool rho_lua_##name##_slowly(RhoValue a, RhoValue b, RhoLine line);

RHO_DECLARE_ARITHMETIC(add)
RHO_DECLARE_ARITHMETIC(subtract)
RHO_DECLARE_ARITHMETIC(multiply)
RHO_DECLARE_ARITHMETIC(modulo)
RHO_DECLARE_ARITHMETIC(floor_divide)
RHO_DECLARE_ARITHMETIC(negate)
RHO_DECLARE_FLOATING(divide, double)
RHO_DECLARE_FLOATING(power, double)
RHO_DECLARE_BITWISE(and)
RHO_DECLARE_BITWISE(or)
RHO_DECLARE_BITWISE(xor)
RHO_DECLARE_BITWISE(shift_left)
RHO_DECLARE_BITWISE(shift_right)
RHO_DECLARE_BITWISE(complement)
RHO_DECLARE_COMPARISON(less)
RHO_DECLARE_COMPARISON(at_most)
RHO_DECLARE_COMPARISON(equal)

RHO_SLOW_PATH RhoValue rho_lua_operate_slowly(RhoValue a, RhoValue b, RhoEvent event, RhoLine line);
RHO_SLOW_PATH RhoValue rho_lua_operate_plainly(RhoValue a, RhoValue b, RhoEvent event, RhoLine line);
RHO_SLOW_PATH double rho_lua_operate_for_float(RhoValue a, RhoValue b, RhoEvent event, RhoLine line);
RhoValue rho_lua_operate_on_numbers(RhoValue a, RhoValue b, RhoEvent event, RhoLine line);
bool rho_lua_equal_string(RhoValue value, RhoValue string);

RhoValue rho_lua_concat_2(RhoValue a, RhoValue b, RhoLine line);
RhoValue rho_lua_concat_3(RhoValue a, RhoValue b, RhoValue c, RhoLine line);
RhoValue rho_lua_concat_all(RhoValue array, RhoLine line);

// A numeric `for` takes at most rho_lua_turn_count turns, an unsigned number. One over floats is
// ended sooner by rho_lua_has_passed. rho_lua_first_turn gives the start as the loop's kind of number.
int64_t rho_lua_turn_count(RhoValue start, RhoValue step, RhoValue limit, RhoLine line);
RHO_SLOW_PATH int64_t rho_lua_turn_count_slowly(RhoValue start, RhoValue step, RhoValue limit, RhoLine line);
RhoValue rho_lua_first_turn(RhoValue start, RhoValue step);
int64_t rho_lua_first_integer(int64_t start, int64_t step);
bool rho_lua_has_passed(RhoValue counter, RhoValue step, RhoValue limit);
bool rho_lua_integer_has_passed(int64_t counter, RhoValue step, RhoValue limit);
RHO_SLOW_PATH bool rho_lua_float_has_passed(RhoValue counter, RhoValue step, RhoValue limit);
RHO_SLOW_PATH RhoValue rho_lua_float_start(RhoValue start);

// errors.c. These take a value that is true.

void rho_lua_mark_for_closing(RhoValue value, RhoLine line);
void rho_lua_close(RhoLine line); // the latest

// fast_library.c. The inlined forms of library functions: each takes what is called and three
// arguments, and gives the one result or RHO_DECLINED.

// clang-format off
#define RHO_INLINED_FUNCTIONS(F) \
  F(assert) F(type) F(setmetatable) F(floor) F(sqrt) F(abs) F(min) F(max) F(byte) F(sub) F(insert)
// clang-format on

#define RHO_DECLARE_INLINED(name) RhoValue rho_lua_try_##name(RhoValue callee, RhoValue a, RhoValue b, RhoValue c);
RHO_INLINED_FUNCTIONS(RHO_DECLARE_INLINED)

bool rho_lua_is_collector(RhoValue function); // whether it is collectgarbage
