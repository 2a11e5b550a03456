// Scheme's values, in terms of runtime/core/contract/layout.h. The compiler includes this too.
//
// A vector is an array, and a bytevector is a string of the core. Other objects are
// variants of a string, if they hold no values, or of a record.
#pragma once

#include "runtime/core/contract/layout.h"

// Nil is no Scheme value. It marks a missing argument, and a variable that has no value yet.
enum { RHO_EMPTY_LIST = RHO_CONSTANT(3), RHO_UNSPECIFIED = RHO_CONSTANT(4), RHO_END_OF_FILE = RHO_CONSTANT(5) };

// A character is a constant with this low byte, and its code above.
enum { RHO_CHARACTER_TAG = RHO_CONSTANT(31) };

static inline RhoValue rho_character(uint32_t code) { return (RhoValue)code << 8 | RHO_CHARACTER_TAG; }
static inline uint32_t rho_character_code(RhoValue character) { return (uint32_t)(character >> 8); }
static inline bool rho_has_character_tag(RhoValue value) { return (value & 0xff) == RHO_CHARACTER_TAG; }

enum {
  RHO_TEXT = 1 << RHO_VARIANT_SHIFT | RHO_STRING,   // a Scheme string: four bytes for each character
  RHO_BIG = 2 << RHO_VARIANT_SHIFT | RHO_STRING,    // an integer of more than 63 bits; see integers.c
  RHO_SYMBOL = 1 << RHO_VARIANT_SHIFT | RHO_RECORD, // its name in UTF-8
  RHO_RATIO = 2 << RHO_VARIANT_SHIFT | RHO_RECORD,  // in lowest terms, with a denominator above 1
  RHO_VALUES = 3 << RHO_VARIANT_SHIFT | RHO_RECORD, // no result or several, as one
  RHO_ERROR = 4 << RHO_VARIANT_SHIFT | RHO_RECORD,
  RHO_PORT = 5 << RHO_VARIANT_SHIFT | RHO_RECORD,
  RHO_FIRST_RECORD_VARIANT = 6 // each `define-record-type` of the program takes one
};
