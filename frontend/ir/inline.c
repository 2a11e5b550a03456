#include "frontend/ir/inline.h"

#include "frontend/ir/builder.h"
#include "frontend/ir/clone.h"

uint32_t ir_size(const IrFunction *function) {
  uint32_t size = 0;
  for_each (block, function->blocks)
    size += block->instructions.count;
  return size;
}

// Moves what follows the call to a new block, whose parameters are the call's results.
static IrBlock *split_after(IrFunction *function, IrBlock *block, uint32_t index) {
  IrBlock *after = ir_new_block(function, "after");
  after->parameters = block->instructions.items[index]->results;
  for_each (parameter, after->parameters) {
    parameter->block = after;
    parameter->definition = NULL;
  }
  for (uint32_t i = index + 1; i < block->instructions.count; i++) {
    vector_push(function->module->arena, after->instructions, block->instructions.items[i]);
    for_each (result, block->instructions.items[i]->results)
      result->block = after;
  }
  return after;
}

static void return_to(IrFunction *function, IrBlock *block, IrBlock *after, bool nontail) {
  IrInstruction *end = ir_terminator(block);
  IrBuilder builder = {function, block, end->line};
  if (end->op == OP_RETURN) {
    block->instructions.count--;
    ir_emit_jump(&builder, after, end->operands);
  } else if (end->op == OP_TAIL_CALL || end->op == OP_TAIL_APPLY) {
    end->op = end->op == OP_TAIL_CALL ? OP_CALL : OP_APPLY;
    end->nontail = nontail;
    for_each (parameter, after->parameters)
      ir_add_result(&builder, end, parameter->type);
    ir_emit_jump(&builder, after, end->results);
  }
}

static void take_line(IrBlock *block, const IrInstruction *call) {
  for_each (instruction, block->instructions)
    if (instruction->line == IR_CALLERS_LINE) {
      instruction->line = call->line;
      instruction->note = call->note;
    }
}

IrBlock *ir_inline_call(IrFunction *function, IrBlock *block, uint32_t index, const IrFunction *body) {
  const IrInstruction *call = block->instructions.items[index];
  IrBlock *after = call->op == OP_CALL ? split_after(function, block, index) : NULL;
  IrBlock *start = ir_clone_body(function, body);
  start->name = body->name;
  for (uint32_t i = start->id; i < function->blocks.count; i++)
    take_line(function->blocks.items[i], call);
  for (uint32_t i = start->id; after && i < function->blocks.count; i++)
    return_to(function, function->blocks.items[i], after, call->nontail);
  block->instructions.count = index;
  ir_emit_jump(&(IrBuilder){function, block, call->line}, start, call->operands);
  return after;
}
