// The IR's two type systems. Every temporary has a machine type, which is checked.
// What kinds of thing a dynamic `value` may be is inferred, and only saves work.
#pragma once

#include "runtime/core/contract/layout.h"

typedef enum IrType {
  IR_VOID,
  IR_BOOL,
  IR_I32,
  IR_I64,
  IR_F64,
  IR_VALUE,
  IR_MANY, // only as a function's result: any number of values
  IR_TYPE_COUNT
} IrType;

const char *ir_type_name(IrType type);

// A set of kinds.
typedef uint32_t IrKinds;

enum {
  KIND_STRING = 1 << RHO_STRING,
  KIND_ARRAY = 1 << RHO_ARRAY,
  KIND_RECORD = 1 << RHO_RECORD,
  KIND_CLOSURE = 1 << RHO_CLOSURE,
  KIND_CELL = 1 << RHO_CELL,
  KIND_DOUBLE = 1 << RHO_DOUBLE, // boxed or not
  KIND_WIDE = 1 << RHO_WIDE,
  KIND_TABLE = 1 << RHO_TABLE,
  KIND_COMPLEX = 1 << RHO_COMPLEX,
  // These have no header, and take the bits after those of the kinds of object.
  KIND_INTEGER = 1 << RHO_KIND_COUNT,
  KIND_PAIR = 1 << (RHO_KIND_COUNT + 1),
  KIND_CONSTANT = 1 << (RHO_KIND_COUNT + 2),
  KIND_ANY = (1 << (RHO_KIND_COUNT + 3)) - 1,
};

static inline bool ir_kinds_within(IrKinds kinds, IrKinds allowed) { return (kinds & ~allowed) == 0; }

static inline IrKinds ir_kinds_of_shape(uint32_t shape) { return 1U << rho_shape_kind(shape); }
