#include "codegen/analysis/once.h"

#include "codegen/analysis/flow.h"

uint32_t *ir_count_mentions(const IrModule *module) {
  uint32_t *mentions = arena_array(module->arena, uint32_t, module->functions.count);
  for_each (data, module->data)
    if (data->function)
      mentions[data->function->id]++;
  for_each (function, module->functions)
    for_each (block, function->blocks)
      for_each (instruction, block->instructions)
        if (ir_ops[instruction->op].subject == SUBJECT_FUNCTION)
          mentions[instruction->function->id]++;
  return mentions;
}

// A block is in a loop if it can reach an edge that leads back to it or to before it.
static void mark_outside_loops(IrFunction *function) {
  uint32_t *earliest = arena_array(function->module->arena, uint32_t, function->blocks.count);
  for (uint32_t i = function->blocks.count; i-- > 0;) {
    IrBlock *block = function->blocks.items[i];
    earliest[i] = UINT32_MAX;
    for_each (edge, ir_terminator(block)->edges) {
      uint32_t reached = edge->target->id <= i ? edge->target->id : earliest[edge->target->id];
      earliest[i] = reached < earliest[i] ? reached : earliest[i];
    }
    block->runs_once = earliest[i] > i;
  }
}

void ir_find_code_run_once(IrModule *module) {
  for_each (function, module->functions) {
    ir_analyse_flow(function);
    for_each (block, function->blocks)
      block->runs_once = false;
  }
  const uint32_t *mentions = ir_count_mentions(module);
  VECTOR(IrFunction *) once = {0};
  if (mentions[module->main->id] == 0)
    vector_push(module->arena, once, module->main);
  for_each (function, module->functions)
    if (function->once)
      vector_push(module->arena, once, function);
  for_each (function, once) {
    mark_outside_loops(function);
    for_each (block, function->blocks)
      for_each (call, block->instructions)
        if (block->runs_once && (call->op == OP_CALL || call->op == OP_TAIL_CALL) && mentions[call->function->id] == 1)
          vector_push(module->arena, once, call->function);
  }
}
