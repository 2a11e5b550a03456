// Keeps doubles and 64-bit integers in machine registers. First each parameter, result and
// global that can hold nothing else gets the machine type, and primitives take the shortcuts
// that work on machine types. Then every use that wants another type gets a conversion.
// A box is thus made where it is needed, not where the number is computed.
#include "codegen/analysis/kinds.h"
#include "codegen/optimise/passes.h"
#include "frontend/ir/builder.h"

typedef struct Unboxer {
  IrModule *module;
  Map retyped;  // from a temporary to its IrType
  IrValues all; // those temporaries
} Unboxer;

// Small integers alone are as quick with their tag.
static IrType type_for(IrKinds kinds) {
  if (kinds == KIND_DOUBLE)
    return IR_F64;
  return kinds == (KIND_INTEGER | KIND_WIDE) ? IR_I64 : IR_VALUE;
}

static void retype(Unboxer *unboxer, IrValue *temporary, IrType type) {
  Arena *arena = unboxer->module->arena;
  if (temporary->type != IR_VALUE || type == IR_VALUE || map_get(&unboxer->retyped, key_of_pointer(temporary)))
    return;
  map_put(arena, &unboxer->retyped, key_of_pointer(temporary), arena_new(arena, IrType, type));
  vector_push(arena, unboxer->all, temporary);
}

static bool is_box(const IrInstruction *instruction) {
  return ir_is_primitive(instruction, PRIMITIVE_BOX_DOUBLE) || ir_is_primitive(instruction, PRIMITIVE_BOX_WIDE);
}

static void choose_type(IrInference *inference, IrInstruction *instruction, void *context) {
  Unboxer *unboxer = context;
  if (instruction->op == OP_PRIMITIVE)
    instruction->primitive = ir_best_primitive(inference, instruction);
  for_each (result, instruction->results)
    if (is_box(instruction))
      retype(unboxer, result, instruction->operands.items[0]->type);
    else if (instruction->op == OP_PRIMITIVE)
      retype(unboxer, result, instruction->primitive->result);
    else if (instruction->op == OP_CALL && instruction->function->result != IR_MANY)
      retype(unboxer, result, instruction->function->result);
    else if (instruction->op == OP_GET)
      retype(unboxer, result, instruction->variable->type);
}

static void choose_types(Unboxer *unboxer, IrInference *inference) {
  for_each (global, unboxer->module->globals)
    if (global->type == IR_VALUE && global->set_first)
      global->type = type_for(ir_kinds_of_global(inference, global));
  for_each (function, unboxer->module->functions) {
    if (function->result == IR_VALUE && !function->is_entry)
      function->result = type_for(ir_kinds_of_result(inference, function));
    for_each (block, function->blocks)
      for_each (parameter, block->parameters)
        retype(unboxer, parameter, type_for(ir_kinds_of_parameter(inference, function, parameter)));
  }
  ir_visit_with_kinds(inference, choose_type, unboxer);
  for_each (temporary, unboxer->all)
    temporary->type = *(IrType *)map_get(&unboxer->retyped, key_of_pointer(temporary));
}

// Conversions.

static IrValue *convert(IrBuilder *builder, IrValue *value, IrType type) {
  value = ir_resolve(value);
  if (value->type == type)
    return value;
  if (value->type != IR_VALUE)
    value = ir_emit_primitive(
        builder, &ir_primitives[value->type == IR_F64 ? PRIMITIVE_BOX_DOUBLE : PRIMITIVE_BOX_WIDE], IR_VALUES(value));
  if (type != IR_VALUE)
    value = ir_emit_primitive(builder, &ir_primitives[type == IR_F64 ? PRIMITIVE_UNBOX_DOUBLE : PRIMITIVE_UNBOX_WIDE],
                              IR_VALUES(value));
  return value;
}

static IrType wanted_type(const Unboxer *unboxer, const IrFunction *function, const IrInstruction *user,
                          uint32_t index) {
  const IrValue *operand = user->operands.items[index];
  switch (user->op) {
  case OP_PRIMITIVE: return user->primitive->parameter_types[index];
  case OP_CALL:
  case OP_TAIL_CALL: return ir_parameters(user->function).items[index]->type;
  case OP_SET: return user->variable->type;
  case OP_RETURN: return function->result == IR_MANY ? IR_VALUE : function->result;
  default: return map_get(&unboxer->retyped, key_of_pointer(operand)) ? IR_VALUE : operand->type;
  }
}

// Functions on a cycle of tail calls have the same kinds of result, so this breaks no such cycle.
static void end_tail_call(IrBuilder *builder, IrInstruction *call) {
  IrType own = builder->function->result == IR_MANY ? IR_VALUE : builder->function->result;
  if (call->op != OP_TAIL_CALL || call->function->result == own || call->function->result == IR_MANY)
    return;
  call->op = OP_CALL;
  IrValue *result = convert(builder, ir_add_result(builder, call, call->function->result), own);
  ir_emit(builder, OP_RETURN, IR_VALUES(result));
}

static void convert_uses(const Unboxer *unboxer, IrFunction *function, IrBlock *block) {
  __typeof__(block->instructions) instructions = block->instructions;
  block->instructions.items = NULL;
  block->instructions.count = block->instructions.capacity = 0;
  for_each (instruction, instructions) {
    IrBuilder builder = {function, block, instruction->line};
    IrValue **operands = instruction->operands.items;
    if (is_box(instruction)) {
      instruction->results.items[0]->replacement = operands[0];
      continue;
    }
    for (uint32_t i = 0; i < instruction->operands.count; i++)
      operands[i] = convert(&builder, operands[i], wanted_type(unboxer, function, instruction, i));
    for_each (edge, instruction->edges)
      for_each (parameter, edge->target->parameters)
        edge->arguments.items[parameter_index] =
            convert(&builder, edge->arguments.items[parameter_index], parameter->type);
    vector_push(unboxer->module->arena, block->instructions, instruction);
    end_tail_call(&builder, instruction);
  }
}

void ir_unbox(IrModule *module) {
  Unboxer unboxer = {.module = module};
  choose_types(&unboxer, ir_infer_kinds(module));
  for_each (function, module->functions)
    for_each (block, function->blocks)
      convert_uses(&unboxer, function, block);
}
