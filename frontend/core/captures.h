// Decides, from the resolver's record, how each function gets at its free variables: as extra parameters (lambda
// lifting) or from a flat closure. captures.c has examples.
#pragma once

#include "frontend/core/resolver.h"

typedef struct Captures {
  Binders binders; // those held as values come first
  bool lifted;     // they are passed as parameters
} Captures;

// Returns the captures of each function, by its id.
const Captures *captures_plan(const Resolver *resolver);

// The function that a binder always stands for, or null.
static inline const FunctionScope *known_function(const Binder *binder) {
  return binder->assigned ? NULL : binder->function;
}

// Whether no variable holds this function's closure: one is made wherever it is needed,
// and whoever mentions the function captures the function's variables instead.
bool captures_is_made_on_mention(const Captures *plan, const Binder *binder);

// Whether assignment conversion keeps the variable in a cell on the heap, so that closures can share it.
static inline bool needs_cell(const Binder *binder) {
  return binder->storage == STORAGE_LOCAL && binder->captured && binder->assigned;
}

// The type of what is captured for the variable.
static inline IrType captured_type(const Binder *binder) { return needs_cell(binder) ? IR_VALUE : binder->type; }
