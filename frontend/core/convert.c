// Flattens each function's tree into blocks. Code after a jump goes into a block that
// nothing leads to, and is dropped later, so no case here needs to ask whether it runs.
#include "frontend/core/convert.h"

#include "frontend/core/converter.h"

// Returns the node's value, or null if it has none.
static IrValue *convert(Converter *converter, const Core *node);

// Returns a value of the type, or null for void.
static IrValue *convert_as(Converter *converter, const Core *node, IrType type) {
  IrValue *value = convert(converter, node);
  if (type == IR_VOID)
    return NULL;
  return value ? value : ir_zero(converter->module, type);
}

static void set_line(Converter *converter, const Core *node) {
  converter->builder.line =
      sources_program_line(&converter->module->compilation->sources, node->position) ?: converter->builder.line;
}

// Converts the node's operands from `first` on, and appends their values to `values`.
static IrValues convert_operands(Converter *converter, const Core *node, uint32_t first, IrValues values) {
  for (uint32_t i = first; i < node->operands.count; i++)
    vector_push(converter->arena, values, convert(converter, node->operands.items[i]));
  set_line(converter, node);
  return values;
}

static IrBlock *new_block(Converter *converter, const char *name, IrType type) {
  IrBlock *block = ir_new_block(converter->builder.function, name);
  if (type != IR_VOID)
    ir_add_parameter(converter->builder.function, block, NULL, type);
  return block;
}

// Goes on in `block`, and returns the value that arrives there.
static IrValue *enter(Converter *converter, IrBlock *block) {
  converter->builder.block = block;
  return block->parameters.count ? block->parameters.items[0] : NULL;
}

static void enter_dead_block(Converter *converter) { enter(converter, new_block(converter, "dead", IR_VOID)); }

static void convert_and_jump(Converter *converter, const Core *node, IrBlock *target) {
  IrValue *value = convert_as(converter, node, target->parameters.count ? target->parameters.items[0]->type : IR_VOID);
  ir_emit_jump(&converter->builder, target, value ? IR_VALUES(value) : IR_NO_VALUES);
}

// A condition made of `if`s becomes jumps, and its value is never computed.
static void convert_condition(Converter *converter, const Core *node, IrBlock *if_true, IrBlock *if_false) {
  if (node->kind != CORE_IF) {
    ir_emit_branch(&converter->builder, convert_as(converter, node, IR_BOOL), if_true, if_false);
    return;
  }
  IrBlock *sides[] = {new_block(converter, "and", IR_VOID), new_block(converter, "or", IR_VOID)};
  convert_condition(converter, node->operands.items[0], sides[0], sides[1]);
  for (size_t i = 0; i < COUNT_OF(sides); i++) {
    enter(converter, sides[i]);
    convert_condition(converter, node->operands.items[i + 1], if_true, if_false);
  }
}

static IrValue *convert_if(Converter *converter, const Core *node) {
  IrBlock *sides[] = {new_block(converter, "then", IR_VOID), new_block(converter, "else", IR_VOID)};
  IrBlock *join = new_block(converter, "join", node->type);
  convert_condition(converter, node->operands.items[0], sides[0], sides[1]);
  RhoLine line = converter->builder.line;
  for (size_t i = 0; i < COUNT_OF(sides); i++) {
    enter(converter, sides[i]);
    convert_and_jump(converter, node->operands.items[i + 1], join);
    converter->builder.line = line;
  }
  return enter(converter, join);
}

static void convert_case(Converter *converter, IrInstruction *choice, CoreCase chosen, IrBlock *join) {
  IrBlock *block = new_block(converter, choice->edges.count ? "case" : "otherwise", IR_VOID);
  ir_add_edge(&converter->builder, choice, block, IR_NO_VALUES)->key = chosen.key;
  enter(converter, block);
  convert_and_jump(converter, chosen.body, join);
}

static IrValue *convert_switch(Converter *converter, const Core *node) {
  IrValue *tested = convert(converter, node->operands.items[0]);
  IrInstruction *choice = ir_emit(&converter->builder, OP_SWITCH, IR_VALUES(tested));
  IrBlock *join = new_block(converter, "join", node->type);
  convert_case(converter, choice, (CoreCase){0, node->operands.items[1]}, join);
  for_each (chosen, node->cases)
    convert_case(converter, choice, chosen, join);
  return enter(converter, join);
}

static IrBlock *block_of(Converter *converter, CoreLabel *label) {
  if (!label->block)
    label->block = new_block(converter, label->name, label->type);
  return label->block;
}

// What follows a join is not part of the last branch, so it does not keep that one's line.
static IrValue *convert_label(Converter *converter, const Core *node) {
  RhoLine line = converter->builder.line;
  convert_and_jump(converter, node->operands.items[0], block_of(converter, node->label));
  converter->builder.line = line;
  return enter(converter, node->label->block);
}

// The function that a call can reach directly, or null.
static const FunctionScope *direct_callee(const Core *call) {
  const Core *callee = call->operands.items[0];
  const FunctionScope *function = callee->kind == CORE_VARIABLE ? known_function(callee->binder) : NULL;
  bool fits = function && !function->code->gathers && !call->spreads &&
              function->code->parameters.count + 1 == call->operands.count;
  return fits ? function : NULL;
}

static IrValue *convert_call(Converter *converter, const Core *node) {
  IrBuilder *builder = &converter->builder;
  const FunctionScope *callee = direct_callee(node);
  IrValues environment = callee ? converter_environment(converter, callee) : IR_NO_VALUES;
  IrInstruction *call =
      ir_emit(builder, callee ? OP_CALL : OP_APPLY, convert_operands(converter, node, callee != NULL, environment));
  call->function = callee ? converter_direct_function(converter, callee) : NULL;
  call->note = node->note;
  call->spreads = node->spreads;
  call->gathers = node->gathers;
  call->nontail = node->nontail;
  if (node->results.count == 0)
    return ir_add_result(builder, call,
                         callee && call->function->result != IR_MANY ? call->function->result : node->type);
  while (call->results.count < node->results.count)
    ir_add_result(builder, call, IR_VALUE);
  for_each (binder, node->results)
    converter_define(converter, binder, call->results.items[binder_index]);
  return NULL;
}

static IrValue *convert_operation(Converter *converter, const Core *node) {
  IrBuilder *builder = &converter->builder;
  IrInstruction *instruction = ir_emit(builder, node->op, convert_operands(converter, node, 0, IR_NO_VALUES));
  if (node->op != OP_PRIMITIVE) {
    instruction->number = node->number;
    return ir_add_result(builder, instruction, node->type);
  }
  instruction->primitive = node->primitive;
  instruction->note = node->note;
  if (node->primitive->flags & NEVER_RETURNS) {
    ir_emit(builder, OP_UNREACHABLE, IR_NO_VALUES);
    enter_dead_block(converter);
  }
  return ir_add_result(builder, instruction, node->type);
}

static IrValue *convert_store(Converter *converter, const Core *node) {
  IrValue *value = convert_as(converter, node->operands.items[0], node->binder->type);
  set_line(converter, node);
  (node->kind == CORE_DEFINE ? converter_define : converter_assign)(converter, node->binder, value);
  return node->kind == CORE_DEFINE ? NULL : value;
}

static IrValue *convert_sequence(Converter *converter, const Core *node) {
  IrValue *value = NULL;
  for_each (step, node->operands)
    value = convert(converter, step);
  converter->next_step = node->step ? 0 : converter->next_step;
  return value;
}

static void convert_return(Converter *converter, const Core *result) {
  IrType type = converter->builder.function->result;
  IrValue *value = convert_as(converter, result, type == IR_MANY ? IR_VOID : type);
  ir_emit(&converter->builder, OP_RETURN, value ? IR_VALUES(value) : IR_NO_VALUES);
}

static void convert_explicit_return(Converter *converter, const Core *node) {
  if (converter->builder.function->result == IR_MANY)
    ir_emit(&converter->builder, OP_RETURN, convert_operands(converter, node, 0, IR_NO_VALUES))->spreads =
        node->spreads;
  else
    convert_return(converter, node->operands.items[0]);
}

static IrValue *convert(Converter *converter, const Core *node) {
  if (converter->module->compilation->debugs)
    converter_step(converter, node);
  switch (node->kind) {
  case CORE_CONSTANT: return node->constant;
  case CORE_VARIABLE: return converter_read(converter, node->binder);
  case CORE_DEFINE:
  case CORE_ASSIGN: return convert_store(converter, node);
  case CORE_FUNCTIONS: converter_define_functions(converter, node->functions); return NULL;
  case CORE_LAMBDA: return converter_make_closure(converter, node->function->scope);
  case CORE_CALL: return convert_call(converter, node);
  case CORE_OPERATION: return convert_operation(converter, node);
  case CORE_SEQUENCE: return convert_sequence(converter, node);
  case CORE_IF: return convert_if(converter, node);
  case CORE_SWITCH: return convert_switch(converter, node);
  case CORE_LABEL: return convert_label(converter, node);
  case CORE_GOTO: convert_and_jump(converter, node->operands.items[0], block_of(converter, node->label)); break;
  case CORE_RETURN: convert_explicit_return(converter, node); break;
  }
  enter_dead_block(converter);
  return NULL;
}

void convert_program(CoreBuilder *builder, Core *program, IrType result) {
  IrModule *module = builder->module;
  for_each (source, module->compilation->sources)
    vector_push(module->arena, module->files, {source->run_time_name ?: source->path, source->line_offsets.count});
  module->main = ir_new_function(module, "main", result);
  module->main->source_name = "main";
  Converter converter = {.arena = builder->arena,
                         .module = module,
                         .plan = captures_plan(builder->resolver),
                         .compiled = arena_array(builder->arena, Compiled, builder->resolver->functions.count),
                         .builder = {module->main, ir_new_block(module->main, "start"), 0}};
  convert_return(&converter, program);
  for_each (body, converter.pending) {
    converter_begin_function(&converter, body);
    convert_return(&converter, body.source->body);
  }
}
