#include "codegen/optimise/passes.h"

// For a name that build scripts may still give to --passes=.
static void do_nothing(IrFunction *function) { (void)function; }

static const IrPass passes[] = {
    {"promote", ir_construct_ssa, NULL},
    {"simplify", ir_simplify, NULL},
    {"tail-calls", ir_find_tail_calls, NULL},
    {"drop-unused", NULL, ir_drop_unused},
    {"remove-checks", NULL, ir_remove_checks},
    {"list-loops", NULL, ir_make_list_loops},
    {"inline", NULL, ir_inline_calls},
    {"unbox", NULL, ir_unbox},
    {"unroll-recursion", ir_unroll_recursion, NULL},
    {"assume-numbers", ir_assume_numbers, NULL},
    {"speculate", do_nothing, NULL},
};

// Tail calls are a promise of the languages, so they are found at every level.
const char *ir_pipeline(bool optimise) {
  return optimise ? "drop-unused,promote,simplify,tail-calls,simplify,drop-unused,inline,tail-calls,drop-unused,"
                    "assume-numbers,remove-checks,simplify,unbox,simplify,list-loops,unroll-recursion,"
                    "simplify,drop-unused"
                  : "drop-unused,promote,simplify,tail-calls";
}

const IrPass *ir_find_pass(Text name) {
  for (size_t i = 0; i < COUNT_OF(passes); i++)
    if (text_equal(text_of(passes[i].name), name))
      return &passes[i];
  return NULL;
}

void ir_run_pass(const IrPass *pass, IrModule *module) {
  if (pass->on_module)
    pass->on_module(module);
  else
    for_each (function, module->functions)
      pass->on_function(function);
}
