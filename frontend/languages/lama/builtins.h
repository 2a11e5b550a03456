// The functions and operators that every Lama program can use, and the primitives behind them.
#pragma once

#include "frontend/core/tree.h"

typedef enum LamaPrimitive {
#define PRIMITIVE(enumerator, ...) LAMA_PRIMITIVE_##enumerator,
#include "runtime/lama/contract/primitives.def"
#undef PRIMITIVE
} LamaPrimitive;

extern const IrPrimitive lama_primitives[];

// How a call is lowered, and what `code` is.
typedef enum LamaForm {
  FORM_ARITHMETIC, // a shared primitive, on integers
  FORM_NEGATION,
  FORM_ORDER,     // an operation, on integers
  FORM_IDENTITY,  // an operation, on any values
  FORM_LOGIC,     // an operation, on the truth of both operands
  FORM_SHARED,    // a shared primitive
  FORM_PRIMITIVE, // one of Lama's
  FORM_FORMAT,    // one of Lama's, given its fixed arguments and an array of any further ones
  FORM_NOTHING,   // has no work to do here
} LamaForm;

typedef struct LamaBuiltin {
  const char *name;
  uint32_t arity; // for FORM_FORMAT, the least
  LamaForm form;
  int code;
} LamaBuiltin;

// It ends with a nameless row. A name with a prime is only for the standard units.
extern const LamaBuiltin lama_builtins[];

static inline bool lama_builtin_takes(const LamaBuiltin *builtin, uint32_t count) {
  return count == builtin->arity || (builtin->form == FORM_FORMAT && count > builtin->arity);
}

static inline Core *lama_primitive(CoreBuilder *builder, Position position, LamaPrimitive primitive, Cores operands) {
  return core_primitive(builder, position, &lama_primitives[primitive], operands);
}

// A test gives a bool where Lama has 0 or 1. These convert a node of either type.
Core *lama_as_value(CoreBuilder *builder, Core *node);
Core *lama_as_bool(CoreBuilder *builder, Core *node);

// Has the node's value, or fails if that is no integer.
Core *lama_checked_integer(CoreBuilder *builder, Position position, Core *node);

// The arguments and the result may be bools.
Core *lama_call_builtin(CoreBuilder *builder, Position position, const LamaBuiltin *builtin, Cores arguments);

// A closure that calls the built-in.
Core *lama_builtin_value(CoreBuilder *builder, Position position, const LamaBuiltin *builtin);
