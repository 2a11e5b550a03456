// Calling C, for every language that can. A language says how its values look to C, and gets
// operations on its own values. An executable links this folder and libffi only if it uses them.
#pragma once

#include "runtime/core/values.h"

typedef enum RhoForeignKind {
  RHO_C_NOTHING, // the null pointer
  RHO_C_INTEGER,
  RHO_C_UNSIGNED, // from 2^63 up
  RHO_C_REAL,
  RHO_C_TRUTH,
  RHO_C_TEXT,   // bytes that C may read. A zero follows them
  RHO_C_BUFFER, // bytes that C may also write
  RHO_C_POINTER,
  RHO_C_FUNCTION,
  RHO_C_OTHER, // from C, the result of a `void` function
} RhoForeignKind;

// A value on its way between a language and C.
typedef struct RhoForeign {
  RhoForeignKind kind;
  union {
    int64_t integer;
    double real;
    char *address;
    RhoValue function;
  };
  size_t size; // of a text or a buffer
} RhoForeign;

typedef struct RhoForeignLanguage {
  // `wanted` is the kind that C asks for, or RHO_C_OTHER. It may decide how a value is read.
  RhoForeign (*to_c)(RhoValue value, RhoForeignKind wanted, RhoLine line);
  RhoValue (*from_c)(RhoForeign value, RhoLine line);
  RhoValue (*call)(RhoValue function, const RhoValue *arguments, uint32_t count, RhoLine line); // or null
  void (*fail)(const char *message, RhoLine line);                                              // does not return
  void (*flush)(void); // the language's standard output, so that C's comes in order; or null
  bool wraps;          // its integers have 64 bits, and a negative one stands for a large unsigned one
} RhoForeignLanguage;

// Who is asking.
typedef struct RhoForeignCaller {
  const RhoForeignLanguage *language;
  RhoLine line;
} RhoForeignCaller;

// Returns a closure that calls the function. An empty `library` is the C library with its mathematics.
RhoValue rho_foreign_function(RhoForeignCaller caller, const char *library, const char *prototype);

// Returns a C pointer to the closure, which stays valid until the program ends.
RhoValue rho_foreign_callback(RhoForeignCaller caller, const char *prototype, RhoValue function);

// These see a pointer or a buffer as an array of `type`. A buffer's bounds are checked.
RhoValue rho_foreign_get(RhoForeignCaller caller, RhoValue memory, const char *type, RhoValue index);
void rho_foreign_set(RhoForeignCaller caller, RhoValue memory, const char *type, RhoValue index, RhoValue value);

// The bytes at a pointer or in a buffer: so many, or up to the first zero if `size` is null.
RhoValue rho_foreign_string(RhoForeignCaller caller, RhoValue memory, const RhoValue *size);

RhoValue rho_foreign_size_of(RhoForeignCaller caller, const char *type);

// Of C's `errno`, as the latest call left it.
extern int rho_foreign_errno;
