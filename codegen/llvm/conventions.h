// Decides how each function is called, so that tail calls take constant stack.
//
// LLVM guarantees a tail call only between functions of one prototype. But only a cycle
// of tail calls can pile up frames, so only the functions on a cycle need to share one.
// All others keep their natural prototype.
#pragma once

#include "frontend/ir/ir.h"

typedef struct Convention {
  // Functions that can reach each other by tail calls have the same number here.
  uint32_t component;
  // It has the prototype of closures' code: six words in, and RhoResults out.
  bool is_uniform;
} Convention;

typedef struct Conventions {
  Convention *of_function; // by id
  Convention of_closure;   // the unknown callee of `apply`
} Conventions;

Conventions llvm_choose_conventions(const IrModule *module);

// Null stands for an unknown closure.
static inline Convention llvm_convention_of(const Conventions *conventions, const IrFunction *function) {
  return function ? conventions->of_function[function->id] : conventions->of_closure;
}
