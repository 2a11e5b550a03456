#include "frontend/ir/clone.h"

#include "frontend/ir/builder.h"

// `copies` has, by temporary of the source, its copy.
static IrValues copy_uses(Arena *arena, IrValue **copies, IrValues values) {
  IrValues copied = {0};
  for_each (value, values)
    vector_push(arena, copied, value->kind == VALUE_TEMPORARY ? copies[value->id] : value);
  return copied;
}

static void copy_instruction(IrBuilder *builder, IrValue **copies, uint32_t first_block,
                             const IrInstruction *original) {
  Arena *arena = builder->function->module->arena;
  IrInstruction *copy = ir_emit(builder, original->op, IR_NO_VALUES);
  *copy = *original;
  copy->operands = copy_uses(arena, copies, original->operands);
  copy->results = IR_NO_VALUES;
  copy->edges = (__typeof__(copy->edges)){0};
  for_each (result, original->results) {
    copies[result->id] = ir_add_result(builder, copy, result->type);
    copies[result->id]->name = result->name;
  }
  for_each (edge, original->edges) {
    IrBlock *target = builder->function->blocks.items[first_block + edge->target->id];
    ir_add_edge(builder, copy, target, copy_uses(arena, copies, edge->arguments))->key = edge->key;
  }
}

IrBlock *ir_clone_body(IrFunction *target, const IrFunction *source) {
  IrValue **copies = arena_array(target->module->arena, IrValue *, source->temporary_count);
  uint32_t first_block = target->blocks.count;
  for_each (block, source->blocks) {
    IrBlock *copy = ir_new_block(target, block->name);
    for_each (parameter, block->parameters)
      copies[parameter->id] = ir_add_parameter(target, copy, parameter->name, parameter->type);
  }
  for_each (block, source->blocks) {
    IrBuilder builder = {target, target->blocks.items[first_block + block->id], 0};
    for_each (instruction, block->instructions)
      copy_instruction(&builder, copies, first_block, instruction);
  }
  return target->blocks.items[first_block];
}
