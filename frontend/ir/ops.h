// The IR's operations, and the table that describes them. The rows are in ops.def.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum IrOp {
#define OP(enumerator, ...) OP_##enumerator,
#include "frontend/ir/ops.def"
#undef OP
  OP_COUNT
} IrOp;

typedef enum IrOpFlag {
  OP_IS_ARITHMETIC = 1 << 0, // its result has the type of its two operands
  OP_IS_COMPARISON = 1 << 1,
  OP_IS_CALL = 1 << 2, // of a function or a closure, in tail position or not
  OP_ALLOCATES = 1 << 3,
  OP_HAS_EFFECT = 1 << 4, // it must stay even if nothing uses its results
  OP_ENDS_BLOCK = 1 << 5,
  OP_NEEDS_LINE = 1 << 6,  // a running program may have to tell where it is
  OP_HAS_CASES = 1 << 7,   // any number of edges with keys follow those that the row counts
  OP_IS_VARIADIC = 1 << 8, // it takes any operands
  OP_TYPES_VARY = 1 << 9,  // the row gives no types: they depend on the subject, or on the function around it
} IrOpFlag;

// What an instruction names besides its operands.
typedef enum IrSubject {
  SUBJECT_NONE,
  SUBJECT_NUMBER,
  SUBJECT_VARIABLE,
  SUBJECT_FUNCTION,
  SUBJECT_PRIMITIVE
} IrSubject;

// The types that an operand or a result may have. All those of one instruction that are SAME_ have one type.
typedef enum IrTypeRule {
  NOT_PRESENT,
  ONLY_BOOL,
  ONLY_VALUE,
  ANY_TYPE,
  SAME_TYPE,
  SAME_NUMBER, // i32, i64 or f64
  SAME_WORD,   // anything but f64
} IrTypeRule;

enum { OP_OPERAND_LIMIT = 2 };

typedef struct IrOpInfo {
  const char *name;
  unsigned flags;
  IrSubject subject;
  IrTypeRule operands[OP_OPERAND_LIMIT];
  IrTypeRule result;
  uint32_t edge_count;
} IrOpInfo;

extern const IrOpInfo ir_ops[OP_COUNT];

static inline bool ir_op_has_flag(IrOp op, IrOpFlag flag) { return (ir_ops[op].flags & flag) != 0; }
