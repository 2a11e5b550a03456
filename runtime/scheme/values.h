// Looking at Scheme's values from C, and failing when one is not what it should be.
#pragma once

#include "runtime/core/heap/heap.h"
#include "runtime/scheme/contract/codes.h"
#include "runtime/scheme/contract/layout.h"

// errors.c. These raise an error object. Its message starts with the name of the procedure
// that is called at the line.
RHO_FAILURE void rho_scheme_fail(RhoErrorKind kind, const char *message, RhoValue irritants, RhoLine line);
RHO_FAILURE void rho_scheme_fail_on(const char *message, RhoValue irritant, RhoLine line);
RHO_FAILURE void rho_scheme_fail_expected(RhoValue found, const char *expected, RhoLine line); // "a pair"
RHO_FAILURE void rho_scheme_fail_index(RhoValue index, size_t count, RhoLine line);

static inline void rho_scheme_require(bool holds, RhoValue found, const char *expected, RhoLine line) {
  if (RHO_UNLIKELY(!holds))
    rho_scheme_fail_expected(found, expected, line);
}

static inline RhoValue *rho_head_slot(RhoValue pair) { return rho_pair_fields(pair); }
static inline RhoValue *rho_tail_slot(RhoValue pair) { return rho_pair_fields(pair) + 1; }
static inline RhoValue rho_head(RhoValue pair) { return *rho_head_slot(pair); }
static inline RhoValue rho_tail(RhoValue pair) { return *rho_tail_slot(pair); }

static inline RhoValue rho_symbol_name(RhoValue symbol) {
  return rho_fields(symbol)[RHO_SYMBOL_NAME];
} // a string of the core
static inline RhoValue rho_numerator(RhoValue ratio) { return rho_fields(ratio)[RHO_RATIO_NUMERATOR]; }
static inline RhoValue rho_denominator(RhoValue ratio) { return rho_fields(ratio)[RHO_RATIO_DENOMINATOR]; }

// The number in a small integer. A negative one comes out larger than any length.
static inline size_t rho_unsigned_value(RhoValue integer) { return integer >> 1; }

static inline bool rho_is_byte(RhoValue value) { return rho_has_integer_tag(value) && value <= rho_integer(UINT8_MAX); }

// An object of a variant of string. Its bytes are not set.
RhoValue rho_scheme_new_bytes(uint32_t shape, size_t size);

static inline uint32_t *rho_characters(RhoValue text) { return (uint32_t *)rho_bytes(text); }
static inline size_t rho_text_length(RhoValue text) { return rho_length(text) / sizeof(uint32_t); }

static inline void rho_require_text(RhoValue value, RhoLine line) {
  rho_scheme_require(rho_has_shape(value, RHO_TEXT), value, "a string", line);
}

static inline void rho_require_bytes(RhoValue value, RhoLine line) {
  rho_scheme_require(rho_has_shape(value, RHO_STRING), value, "a bytevector", line);
}

static inline uint32_t rho_checked_character(RhoValue value, RhoLine line) {
  rho_scheme_require(rho_has_character_tag(value), value, "a character", line);
  return rho_character_code(value);
}

static inline unsigned char rho_checked_byte(RhoValue value, RhoLine line) {
  rho_scheme_require(rho_is_byte(value), value, "an integer from 0 to 255", line);
  return (unsigned char)rho_integer_value(value);
}

static inline size_t rho_checked_count(RhoValue value, RhoLine line) {
  rho_scheme_require(rho_has_integer_tag(value) && (int64_t)value > 0, value, "a count", line);
  return (size_t)rho_integer_value(value);
}

static inline size_t rho_checked_index(RhoValue index, size_t count, RhoLine line) {
  if (RHO_UNLIKELY(!rho_has_integer_tag(index) || rho_unsigned_value(index) >= count))
    rho_scheme_fail_index(index, count, line);
  return rho_unsigned_value(index);
}

// sequences.c. A part of a vector, a string or a bytevector.
typedef struct RhoRange {
  size_t start, count;
} RhoRange;

// Fails unless the bounds lie in the sequence, whose type is checked already.
RhoRange rho_scheme_range(RhoValue sequence, RhoValue start, RhoValue end, RhoLine line);

// text.c
RhoValue rho_scheme_decode(const char *bytes, size_t length); // a Scheme string, from UTF-8
const char *rho_scheme_c_string(RhoValue text, RhoLine line); // on the heap, as UTF-8
RhoValue rho_scheme_encode(RhoValue text, RhoLine line);      // a bytevector of its UTF-8

// symbols.c. Gives the one symbol of that name.
RhoValue rho_scheme_intern(const char *bytes, size_t length);

// program.c. What the compiler tells the runtime.
extern RhoValue rho_scheme_symbols; // an array of those in the executable

// An array of the names of a record's type and fields, as strings of the core.
RhoValue rho_scheme_record_names(uint32_t shape);

// For the types that evaluated code defines.
uint32_t rho_scheme_record_type_count(void);
void rho_scheme_add_record_type(RhoValue names);
