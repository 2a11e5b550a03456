#include "frontend/core/tree.h"

static Core *new_node(CoreBuilder *builder, Core node, Cores operands) {
  node.operands = (Cores){arena_copy(builder->arena, operands.items, operands.count * sizeof(Core *)), operands.count,
                          operands.count};
  return arena_copy(builder->arena, &node, sizeof node);
}

Core *core_constant(CoreBuilder *builder, IrValue *constant) {
  return new_node(builder, (Core){CORE_CONSTANT, constant->type, .constant = constant}, NO_CORES);
}

Core *core_number(CoreBuilder *builder, IrType type, int64_t number) {
  IrModule *module = builder->module;
  return core_constant(builder, type == IR_VALUE ? ir_integer(module, number) : ir_constant(module, type, number));
}

Core *core_string(CoreBuilder *builder, Text bytes) {
  return core_constant(builder, ir_string(builder->module, bytes));
}

Binder *core_temporary(CoreBuilder *builder, Name name, IrType type) {
  return arena_new(builder->arena, Binder, .name = name, .type = type);
}

Core *core_define(CoreBuilder *builder, Binder *binder, Core *value) {
  return new_node(builder, (Core){CORE_DEFINE, IR_VOID, binder->position, .binder = binder}, CORES(value));
}

Core *core_variable(CoreBuilder *builder, Binder *binder) {
  return new_node(builder, (Core){CORE_VARIABLE, binder->type, .binder = binder}, NO_CORES);
}

Core *core_assign(CoreBuilder *builder, Position position, Binder *binder, Core *value) {
  binder->assigned = true;
  return new_node(builder, (Core){CORE_ASSIGN, binder->type, position, .binder = binder}, CORES(value));
}

CoreFunction *core_function(CoreBuilder *builder, FunctionScope *scope, Binders parameters, IrType result, Core *body) {
  return scope->code = arena_new(builder->arena, CoreFunction, scope, parameters, result, .body = body);
}

Core *core_functions(CoreBuilder *builder, CoreFunctions functions) {
  return new_node(builder, (Core){CORE_FUNCTIONS, IR_VOID, .functions = functions}, NO_CORES);
}

Core *core_lambda(CoreBuilder *builder, CoreFunction *function) {
  return new_node(builder, (Core){CORE_LAMBDA, IR_VALUE, .function = function}, NO_CORES);
}

Core *core_call(CoreBuilder *builder, Position position, IrType result, Core *callee, Cores arguments) {
  Core *call = new_node(builder, (Core){.kind = CORE_CALL, .type = result, .position = position}, CORES(callee));
  for_each (argument, arguments)
    vector_push(builder->arena, call->operands, argument);
  return call;
}

Core *core_operation(CoreBuilder *builder, IrOp op, Core *left, Core *right) {
  IrType type = strstr(ir_ops[op].signature, ":b") ? IR_BOOL : left->type;
  return new_node(builder, (Core){CORE_OPERATION, type, .op = op}, CORES(left, right));
}

Core *core_primitive(CoreBuilder *builder, Position position, const IrPrimitive *primitive, Cores operands) {
  IrType type = primitive->result;
  return new_node(builder, (Core){CORE_OPERATION, type, position, .op = OP_PRIMITIVE, .primitive = primitive},
                  operands);
}

Core *core_shared(CoreBuilder *builder, Position position, CorePrimitive primitive, Cores operands) {
  return core_primitive(builder, position, &ir_primitives[primitive], operands);
}

// Each field is stored as soon as it is computed, so that not all are held at once.
static Core *fill_wide_object(CoreBuilder *builder, Core *blank) {
  Binder *object = core_temporary(builder, NULL, IR_VALUE);
  Cores steps = {0};
  vector_push(builder->arena, steps, core_define(builder, object, blank));
  for_each (field, blank->operands) {
    if (field->kind == CORE_CONSTANT)
      continue;
    vector_push(builder->arena, steps, core_set_field(builder, core_variable(builder, object), field_index, field));
    blank->operands.items[field_index] = core_number(builder, field->type, 0);
  }
  vector_push(builder->arena, steps, core_variable(builder, object));
  return core_sequence(builder, steps);
}

Core *core_object(CoreBuilder *builder, uint32_t shape, Cores fields) {
  Core *object = new_node(builder, (Core){CORE_OPERATION, IR_VALUE, .op = OP_OBJECT, .number = shape}, fields);
  return fields.count > CORE_WIDE_OBJECT ? fill_wide_object(builder, object) : object;
}

Core *core_list(CoreBuilder *builder, Cores elements, Core *tail) {
  // A long list is built by a loop of the runtime, which compiles faster than its many allocations.
  enum { INLINE_LIMIT = 8 };
  if (elements.count > INLINE_LIMIT)
    return core_shared(builder, 0, PRIMITIVE_LIST_OF_ARRAY, CORES(core_object(builder, RHO_ARRAY, elements), tail));
  while (elements.count > 0)
    tail = core_shared(builder, 0, PRIMITIVE_PAIR, CORES(vector_pop(elements), tail));
  return tail;
}

Core *core_field(CoreBuilder *builder, Core *object, uint32_t index, IrType type) {
  return new_node(builder, (Core){CORE_OPERATION, type, .op = OP_FIELD, .number = index}, CORES(object));
}

Core *core_set_field(CoreBuilder *builder, Core *object, uint32_t index, Core *value) {
  return new_node(builder, (Core){CORE_OPERATION, IR_VOID, .op = OP_SET_FIELD, .number = index}, CORES(object, value));
}

Core *core_print(CoreBuilder *builder, const char *text) {
  return core_shared(builder, 0, PRIMITIVE_PRINT_STRING, CORES(core_string(builder, text_of(text))));
}

Core *core_print_line(CoreBuilder *builder, const char *text, Core *number) {
  Binder *held = core_temporary(builder, NULL, IR_I64);
  return core_sequence(
      builder, CORES(core_define(builder, held, number), *text ? core_print(builder, text) : core_nothing(builder),
                     core_shared(builder, 0, PRIMITIVE_PRINT_INTEGER, CORES(core_variable(builder, held))),
                     core_print(builder, "\n")));
}

Core *core_fail(CoreBuilder *builder, Position position, const char *cause) {
  return core_shared(builder, position, PRIMITIVE_FAIL_WITH, CORES(core_string(builder, text_of(cause))));
}

Core *core_checked(CoreBuilder *builder, Position position, const IrPrimitive *check, Core *value) {
  Binder *held = core_temporary(builder, NULL, IR_VALUE);
  Core *test = core_primitive(builder, position, check, CORES(core_variable(builder, held)));
  return core_sequence(builder, CORES(core_define(builder, held, value), test, core_variable(builder, held)));
}

Core *core_sequence(CoreBuilder *builder, Cores steps) {
  IrType type = steps.count ? vector_last(steps)->type : IR_VOID;
  return new_node(builder, (Core){.kind = CORE_SEQUENCE, .type = type}, steps);
}

Core *core_nothing(CoreBuilder *builder) { return core_sequence(builder, NO_CORES); }

Core *core_if(CoreBuilder *builder, IrType type, Core *condition, Core *if_true, Core *if_false) {
  return new_node(builder, (Core){.kind = CORE_IF, .type = type},
                  CORES(condition, if_true, if_false ? if_false : core_nothing(builder)));
}

Core *core_switch(CoreBuilder *builder, IrType type, Core *tested, CoreCases cases, Core *otherwise) {
  return new_node(builder, (Core){CORE_SWITCH, type, .cases = cases}, CORES(tested, otherwise));
}

Core *core_and(CoreBuilder *builder, Core *left, Core *right) {
  return core_if(builder, IR_BOOL, left, right, core_number(builder, IR_BOOL, false));
}

Core *core_or(CoreBuilder *builder, Core *left, Core *right) {
  return core_if(builder, IR_BOOL, left, core_number(builder, IR_BOOL, true), right);
}

Core *core_not(CoreBuilder *builder, Core *operand) {
  return core_if(builder, IR_BOOL, operand, core_number(builder, IR_BOOL, false), core_number(builder, IR_BOOL, true));
}

CoreLabel *core_new_label(CoreBuilder *builder, const char *name, IrType type) {
  return arena_new(builder->arena, CoreLabel, .name = name, .type = type);
}

Core *core_label(CoreBuilder *builder, CoreLabel *label, Core *body) {
  return new_node(builder, (Core){CORE_LABEL, label->type, .label = label}, CORES(body ? body : core_nothing(builder)));
}

Core *core_goto(CoreBuilder *builder, CoreLabel *label, Core *value) {
  return new_node(builder, (Core){CORE_GOTO, IR_VOID, .label = label}, CORES(value ? value : core_nothing(builder)));
}

Core *core_while(CoreBuilder *builder, Core *condition, Core *body) {
  CoreLabel *loop = core_new_label(builder, "loop", IR_VOID);
  Core *step = core_if(builder, IR_VOID, condition, core_goto(builder, loop, body), core_nothing(builder));
  return core_sequence(builder, CORES(core_label(builder, loop, NULL), step));
}

Core *core_return(CoreBuilder *builder, Core *value) {
  return new_node(builder, (Core){.kind = CORE_RETURN}, CORES(value ? value : core_nothing(builder)));
}

Core *core_return_all(CoreBuilder *builder, Cores values, bool spreads) {
  return new_node(builder, (Core){.kind = CORE_RETURN, .type = IR_VOID, .spreads = spreads}, values);
}
