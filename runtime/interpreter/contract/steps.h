// The interpreter's instructions, called steps. It is a register machine: a step reads its operands from
// registers or constants, and sets registers to its results.
//
// A function's code is a row of 32-bit words. A step is a RhoStep, then a word for each operand, then a word
// for each result. An *offset* counts words from the start of the row.
#pragma once

#include "runtime/core/contract/layout.h"

#include <assert.h>

typedef enum RhoOpcode {
  // Two operands of the step's type, and one result.
  RHO_STEP_ADD,
  RHO_STEP_SUBTRACT,
  RHO_STEP_MULTIPLY,
  RHO_STEP_AND,
  RHO_STEP_OR,
  RHO_STEP_XOR,
  RHO_STEP_EQUAL,
  RHO_STEP_NOT_EQUAL,
  RHO_STEP_LESS,
  RHO_STEP_LESS_EQUAL,
  RHO_STEP_GREATER,
  RHO_STEP_GREATER_EQUAL,

  RHO_STEP_OBJECT,    // the operands are its fields
  RHO_STEP_CLOSURE,   // the operands are its captures
  RHO_STEP_FIELD,     // of the operand
  RHO_STEP_SET_FIELD, // of the first operand, to the second
  // Makes an object of registers: the header is in one, and the fields are in those after it, which start vacant.
  RHO_STEP_ACTIVATION,

  RHO_STEP_PRIMITIVE,
  RHO_STEP_WATCH, // a primitive that is called only while rho_is_watching is set, and otherwise gives zero
  RHO_STEP_PRIMITIVE_WITH_FRAME, // takes a RhoFrame; the operands are the values that are still needed
  // Each of these three is followed by a RHO_STEP_CLEAR, which it runs early: just before the callee.
  RHO_STEP_CALL,
  RHO_STEP_APPLY,          // the first operand is the closure
  RHO_STEP_CALL_WITH_EXIT, // the primitive of that name
  RHO_STEP_TAIL_CALL,
  RHO_STEP_TAIL_APPLY,
  RHO_STEP_RETURN,

  RHO_STEP_CLEAR, // zeroes its operands, which are registers with dead values
  RHO_STEP_JUMP,  // also moves each operand to its result, all at once
  // Goes to target i if the first operand equals operand i, and otherwise to target 0.
  // The targets are offsets, and stand in place of results.
  RHO_STEP_SWITCH,
  RHO_STEP_UNREACHABLE,
  RHO_STEP_PARAMETERS, // opens each function, and is not run: its results are the parameters
} RhoOpcode;

// What a register holds. An i32 has its sign extended, and a bool is 0 or 1.
typedef enum RhoWordType { RHO_WORD_VALUE, RHO_WORD_BOOL, RHO_WORD_I32, RHO_WORD_I64, RHO_WORD_F64 } RhoWordType;

typedef struct RhoOperand {
  uint32_t index : 31; // of a register, or of one of the function's constants
  uint32_t is_constant : 1;
} RhoOperand;

typedef struct RhoDestination {
  uint32_t type : 3;   // a RhoWordType
  uint32_t index : 29; // of a register
} RhoDestination;

// The line of a step that blames its errors on the call of its function.
#define RHO_CALLERS_LINE UINT32_MAX

typedef struct RhoStep {
  uint8_t opcode;          // a RhoOpcode
  uint8_t type;            // a RhoWordType: of a primitive's result, and otherwise of the last operand
  bool spreads : 1;        // the last operand is an array whose elements are passed one by one
  bool gathers : 1;        // the last result is an array of all further results
  bool is_recorded : 1;    // the call gets a RhoCallRecord
  bool records_callee : 1; // which has its first operand as the callee
  bool takes_line;         // the primitive gets the line after its operands
  RhoLine line;
  uint32_t operand_count, result_count;
  union {
    struct {
      uint32_t shape;
      uint32_t value_count; // the operands that are values; they come first
    } object;
    struct {
      RhoOperand function;
      uint32_t value_count;
    } closure;
    struct {
      RhoOperand code;
      uint32_t double_operands; // a set, with a bit for each operand that is an f64
    } primitive;
    struct {
      uint32_t header; // a register
      uint32_t length;
    } activation;
    RhoOperand callee; // the function of a call
    uint32_t field;
    uint32_t target; // of a jump
  };
  RhoOperand operands[];
} RhoStep;

enum { RHO_STEP_WORDS = sizeof(RhoStep) / sizeof(uint32_t) };

static_assert(sizeof(RhoOperand) == sizeof(uint32_t), "an operand is one word");
static_assert(sizeof(RhoDestination) == sizeof(uint32_t), "a result is one word");
static_assert(_Alignof(RhoStep) == sizeof(uint32_t), "a step may start at any word");

static inline const RhoDestination *rho_step_results(const RhoStep *step) {
  return (const RhoDestination *)(step->operands + step->operand_count);
}

static inline const uint32_t *rho_switch_targets(const RhoStep *step) {
  return (const uint32_t *)rho_step_results(step);
}

static inline const RhoStep *rho_step_after(const RhoStep *step) {
  return (const RhoStep *)(rho_step_results(step) + step->result_count);
}
