// Runs the IR without LLVM. Interpreted code calls the same primitives as compiled code, its closures
// are closures like any other, and its frames are on the same stack. So the two share values,
// errors, coroutines and continuations.
#pragma once

#include "frontend/ir/ir.h"

// The C function of each row of a table of primitives.
typedef struct PrimitiveCode {
  const IrPrimitive *rows;
  void (*const *functions)(void);
  const size_t *count;
} PrimitiveCode;

extern const PrimitiveCode shared_code, lama_code, lua_code, microscala_code, scheme_code, sos_code;

typedef struct LoadOptions {
  const PrimitiveCode *const *tables; // the last is null
  RhoValue kept;                      // a value that the module's constants point into, or 0
  bool is_permanent;                  // if not, the code is collected once nothing can run it
} LoadOptions;

// Returns a closure that runs `main`, with no arguments. The module is not needed afterwards.
RhoValue interpreter_load(IrModule *module, LoadOptions options);

// Takes a module that was made at run time, and runs only the passes that it needs.
void interpreter_prepare(IrModule *module);
