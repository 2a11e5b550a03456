// The form of the IR that is interpreted. It lives on the heap, where nothing moves.
//
//   a unit      is an array of all that a module made: its functions, data and globals
//   a function  is an array of its unit and of a string that holds its Code
//   a closure   has `interpret` as its code, and its function after the values that it captured
#pragma once

#include "frontend/ir/ir.h"
#include "runtime/core/values.h"

enum { FUNCTION_UNIT, FUNCTION_CODE, FUNCTION_SIZE };

// A register if it is not negative, and otherwise the complement of a constant's index.
typedef int32_t Operand;

// A register and, in the low bits, its IrType.
typedef uint32_t Result;
enum { RESULT_SHIFT = 3 };

// Its operands follow it, then its results. A branch and a switch have offsets into the code as their results.
typedef struct Step {
  uint8_t op;   // an IrOp
  uint8_t type; // of the first operand
  bool spreads : 1, gathers : 1, is_recorded : 1;
  uint8_t flags; // of a primitive
  RhoLine line;
  uint32_t operand_count, result_count;
  // The shape of an object or the index of a field; the target of a jump; the constant that holds a function or a
  // primitive's code.
  int32_t subject;
  uint32_t detail; // how many fields of an object are values; a bit for each operand of a primitive that is an f64
  Operand operands[];
} Step;

static inline const Result *results_of(const Step *step) {
  return (const Result *)step->operands + step->operand_count;
}
static inline const Step *step_after(const Step *step) { return (const Step *)(results_of(step) + step->result_count); }

typedef struct Code {
  uint32_t register_count, constant_count;
  RhoLine site; // where the function is defined
  uint8_t result;
  bool is_entry, is_lenient, gathers;
  RhoValue name; // a string
  // Steps follow the constants. The first is not run: its results are the parameters.
  RhoValue constants[];
} Code;

// A permanent function is tagged as an integer, so that what looks into a closure goes no further.
static inline const Code *code_of_function(RhoValue function) {
  return (const Code *)rho_bytes(rho_fields(function & ~(RhoValue)1)[FUNCTION_CODE]);
}

static inline RhoValue function_of_closure(RhoValue closure) { return rho_fields(closure)[rho_length(closure) - 1]; }

// run.c. Takes a closure, or a function whose arguments are all in rho_passed.
RhoCode interpret;
