// C's types and prototypes, as far as a call needs them, and conversion to and from them.
#pragma once

#include "runtime/foreign/foreign.h"

enum { RHO_C_PARAMETER_LIMIT = 32, RHO_C_SIGNATURE_LIMIT = 8, RHO_C_NAME_LIMIT = 256 };

typedef enum RhoCClass {
  RHO_VOID_TYPE,
  RHO_BOOL_TYPE,
  RHO_SIGNED_TYPE,
  RHO_UNSIGNED_TYPE,
  RHO_REAL_TYPE,
  RHO_POINTER_TYPE,
  RHO_STRING_TYPE, // a pointer to plain `char`
  RHO_FUNCTION_TYPE,
  RHO_C_CLASS_COUNT
} RhoCClass;

typedef struct RhoCType {
  uint8_t class; // a RhoCClass
  uint8_t size;
  uint8_t pointee_size; // 0 if it is not known
  uint8_t signature;    // of a pointer to a function: its index in the prototype
  bool is_read_only;    // of a pointer
} RhoCType;

typedef struct RhoCSignature {
  RhoCType result, parameters[RHO_C_PARAMETER_LIMIT];
  uint8_t count;
  bool is_variadic;
} RhoCSignature;

// It holds no pointers, so it can live in a string on the heap.
typedef struct RhoCPrototype {
  char name[RHO_C_NAME_LIMIT];                     // may be empty
  RhoCSignature signatures[RHO_C_SIGNATURE_LIMIT]; // its own comes first
} RhoCPrototype;

enum { RHO_C_OWN_SIGNATURE = 0 };

// prototypes.c. These return false, and fill in `problem`, if the text is wrong.

enum { RHO_C_PROBLEM_SIZE = 256 };
bool rho_parse_c_prototype(const char *text, RhoCPrototype *prototype, char *problem);
bool rho_parse_c_type(const char *text, RhoCType *type, char *problem);

// conversions.c

RHO_FAILURE void rho_foreign_fail(RhoForeignCaller caller, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

// The bits of a C value, widened to a word.
typedef union RhoCWord {
  int64_t integer;
  float single;
  double real;
  void *address;
} RhoCWord;

// Takes a value for a type. A closure is left to the caller. Returns null, or else what was expected.
const char *rho_to_c(RhoForeignCaller caller, RhoValue value, RhoCType type, RhoCWord *word);

// Reads `type.size` bytes.
RhoValue rho_from_c(RhoForeignCaller caller, const void *bytes, RhoCType type);

// Such as "a string".
const char *rho_foreign_describe(RhoForeignCaller caller, RhoValue value);
