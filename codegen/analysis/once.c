// Spreads "runs once" down the call graph, with a worklist of the functions that are called at most once.
#include "codegen/analysis/once.h"

#include "codegen/analysis/loops.h"

static void add_only_callees(Arena *arena, const CallGraph *calls, const IrBlock *block, IrFunctions *worklist) {
  for_each (instruction, block->instructions)
    if (ir_is_direct_call(instruction) && analysis_mention_count(calls, instruction->function) == 1)
      vector_push(arena, *worklist, instruction->function);
}

static void mark_function(const CallGraph *calls, IrFunction *function, IrFunctions *worklist) {
  const bool *is_in_loop = analysis_find_loop_blocks(function);
  for_each (block, function->blocks) {
    assert(!block->runs_once); // no function is on the worklist twice
    if (is_in_loop[block->id])
      continue;
    block->runs_once = true;
    add_only_callees(function->module->arena, calls, block, worklist);
  }
}

void analysis_mark_code_run_once(IrModule *module, const CallGraph *calls) {
  IrFunctions worklist = {0};
  if (analysis_mention_count(calls, module->main) == 0)
    vector_push(module->arena, worklist, module->main);
  for_each (function, module->functions) {
    for_each (block, function->blocks)
      block->runs_once = false;
    if (function->once)
      vector_push(module->arena, worklist, function);
  }
  for_each (function, worklist)
    mark_function(calls, function, &worklist);
}
