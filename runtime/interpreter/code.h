// Bytecode that is installed. It lives on the heap, where nothing moves.
//
//   a unit      is an array of all that a module made, so its parts die together
//   a function  is an array of its unit and of a string that holds its RhoBytecode
//   a closure   has rho_interpret as its code, and its function after the values that it captured
#pragma once

#include "runtime/core/values.h"
#include "runtime/interpreter/contract/module.h"

enum { RHO_FUNCTION_UNIT, RHO_FUNCTION_BYTECODE, RHO_FUNCTION_LENGTH };

// The fields of a closure that are no captures: its code and its function.
enum { RHO_CLOSURE_OWN_FIELDS = 2 };

typedef struct RhoBytecode {
  uint32_t register_count, constant_count;
  RhoLine site; // where the function is defined
  RhoConvention convention;
  RhoValue name;        // a string
  RhoValue constants[]; // the steps follow them
} RhoBytecode;

static inline const RhoStep *rho_step_at(const RhoBytecode *code, uint32_t offset) {
  const uint32_t *words = (const uint32_t *)(code->constants + code->constant_count);
  return (const RhoStep *)(words + offset);
}

// A function that is never collected goes about with the tag of an integer. So what walks
// through a closure, to compare or to hash it, does not go on into the whole program.
static inline RhoValue rho_hide_function(RhoValue function) { return function | RHO_TAG_INTEGER; }

static inline const RhoBytecode *rho_bytecode_of(RhoValue function) {
  RhoValue array = function & ~(RhoValue)RHO_TAG_INTEGER;
  return (const RhoBytecode *)rho_bytes(rho_fields(array)[RHO_FUNCTION_BYTECODE]);
}

static inline RhoValue rho_function_of_closure(RhoValue closure) {
  return rho_fields(closure)[rho_length(closure) - 1];
}

// Runs a closure, or a function. See frame.c.
RhoCode rho_interpret;
