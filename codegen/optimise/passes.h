// The passes over the IR, each in a file of its own, and the order in which they run.
#pragma once

#include "frontend/ir/ir.h"

// Replaces local variables by temporaries and block parameters.
void ir_construct_ssa(IrFunction *function);

// Folds constant branches, joins straight runs of blocks, and drops what is not used.
void ir_simplify(IrFunction *function);

// Turns each call whose results are only returned into a tail call, and each tail call
// of a function to itself into a jump.
void ir_find_tail_calls(IrFunction *function);

// Makes a loop of a function that returns a pair whose tail is its own recursive call.
void ir_make_list_loops(IrModule *module);

// Inlines functions that are small or are called from one place.
void ir_inline_calls(IrModule *module);

// Copies the body of a function with a loop, for when the parameters that it computes with are numbers.
void ir_assume_numbers(IrFunction *function);

// Gives machine types to values that can only be doubles, or only 64-bit integers.
void ir_unbox(IrModule *module);

// Inlines a small recursive function into itself.
void ir_unroll_recursion(IrFunction *function);

// Drops the functions, globals and data that `main` cannot reach.
void ir_drop_unused(IrModule *module);

// Infers the kinds of all values, and removes the tests and checks that they decide.
void ir_remove_checks(IrModule *module);

typedef struct IrPass {
  const char *name;
  // One of these is set.
  void (*on_function)(IrFunction *function);
  void (*on_module)(IrModule *module);
} IrPass;

// The names of the passes to run, separated by commas.
const char *ir_pipeline(bool optimise);

// Returns null if no pass has that name.
const IrPass *ir_find_pass(Text name);

void ir_run_pass(const IrPass *pass, IrModule *module);
