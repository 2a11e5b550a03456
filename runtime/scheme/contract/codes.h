// Numbers that the standard library passes to primitives, or gets from them. The library does not spell them out:
// frontend/languages/scheme/standard.c gives it a name for each.
#pragma once

// A count error is a call with a wrong number of arguments.
typedef enum RhoErrorKind { RHO_PLAIN_ERROR, RHO_READ_ERROR, RHO_FILE_ERROR, RHO_COUNT_ERROR } RhoErrorKind;

// The flags of a port.
enum {
  RHO_INPUT = 1,
  RHO_OUTPUT = 2,
  RHO_TEXTUAL = 4,
  RHO_BINARY = 8,
  RHO_OPEN = 16,
  RHO_FOLDS_CASE = 32,
  RHO_AT_START = 64, // of a file, from which nothing is taken yet
};

// How a value is printed: as by `display`, `write`, `write-shared` or `write-simple`.
typedef enum RhoStyle { RHO_DISPLAY, RHO_WRITE, RHO_WRITE_SHARED, RHO_WRITE_SIMPLE } RhoStyle;

// How a hash table compares its keys: as `eq?`, `eqv?`, `equal?` or `string=?` does, or by the program's procedures.
typedef enum RhoEquivalence { RHO_BY_EQ, RHO_BY_EQV, RHO_BY_EQUAL, RHO_BY_STRING, RHO_BY_PROCEDURES } RhoEquivalence;

// Every hash is less.
#define RHO_HASH_BOUND 0x80000000U

// The budget of a walk that hashes a structure; see hashing.c. If it is rationed, each part leaves one in
// RHO_HASH_KEPT_SHARE of the remaining steps to the parts after it.
enum { RHO_HASH_STEPS = 1 << 16, RHO_HASH_KEPT_SHARE = 16 };
