// Inlines a small recursive function into itself, once. Most calls of a tree recursion
// reach a leaf, and those now cost a test and no call. LLVM never does this.
#include "codegen/analysis/flow.h"
#include "codegen/optimise/passes.h"
#include "frontend/ir/clone.h"
#include "frontend/ir/inline.h"

enum { GROWN_SIZE_LIMIT = 160 };

static bool is_recursive_call(const IrFunction *function, const IrInstruction *instruction) {
  return instruction->op == OP_CALL && instruction->function == function &&
         !ir_is_recorded(function->module, instruction);
}

void ir_unroll_recursion(IrFunction *function) {
  uint32_t calls = 0;
  for_each (block, function->blocks)
    for_each (instruction, block->instructions)
      calls += is_recursive_call(function, instruction);
  if (calls == 0 || function->module->compilation->debugs || function->result == IR_MANY ||
      function->locals.count > 0 || ir_size(function) * (calls + 1) > GROWN_SIZE_LIMIT)
    return;
  ir_analyse_flow(function);
  IrFunction body = {.name = function->name, .module = function->module};
  ir_clone_body(&body, function);
  for (uint32_t b = 0; b < body.blocks.count; b++) {
    IrBlock *block = function->blocks.items[b];
    for (uint32_t i = block->instructions.count; i-- > 0;)
      if (is_recursive_call(function, block->instructions.items[i]))
        ir_inline_call(function, block, i, &body);
  }
}
