// Lowers a checked MicroScala program to the core tree. An Int is an i32. A list is pairs, and Nil is the integer 0.
// What the IR's operations cannot say is a primitive; runtime/microscala has those.
#include "frontend/languages/microscala/lower.h"

#include "frontend/ir/primitive_rows.h"
#include "frontend/languages/microscala/check.h"
#include "frontend/languages/microscala/parser.h"

#include <assert.h>

typedef enum ScalaPrimitive {
#define PRIMITIVE(enumerator, ...) SCALA_PRIMITIVE_##enumerator,
#include "runtime/microscala/contract/primitives.def"
#undef PRIMITIVE
} ScalaPrimitive;

static const IrPrimitive primitives[] = {
#define PRIMITIVE PRIMITIVE_ROW
#include "runtime/microscala/contract/primitives.def"
#undef PRIMITIVE
    {0},
};

static Core *apply(CoreBuilder *builder, Position position, ScalaPrimitive primitive, Cores operands) {
  assert(operands.count == ir_primitive_operand_count(&primitives[primitive]));
  return core_primitive(builder, position, &primitives[primitive], operands);
}

// Lists.

static Core *is_empty(CoreBuilder *builder, Core *list) {
  return apply(builder, 0, SCALA_PRIMITIVE_IS_EMPTY, CORES(list));
}

static Core *cons(CoreBuilder *builder, Core *number, Core *list) {
  Core *element = apply(builder, 0, SCALA_PRIMITIVE_ELEMENT, CORES(number));
  return core_list(builder, CORES(element), list);
}

// The check and the load are apart, so that the passes can remove the one and move the other.
static Core *part_of_list(CoreBuilder *builder, Position position, ScalaPrimitive check, ScalaPrimitive load,
                          Core *list) {
  Core *checked = core_checked(builder, position, &primitives[check], list);
  return apply(builder, position, load, CORES(checked));
}

// Expressions.

static Core *lower_expression(CoreBuilder *builder, const ScalaExpression *expression);

static Core *lower_unary(CoreBuilder *builder, const ScalaExpression *expression) {
  Position position = expression->position;
  Core *operand = lower_expression(builder, expression->unary.operand);
  switch (expression->unary.operation) {
  case SCALA_NOT: return core_not(builder, operand);
  case SCALA_PLUS: return core_operation(builder, OP_ADD, core_number(builder, IR_I32, 0), operand);
  case SCALA_MINUS: return core_operation(builder, OP_SUBTRACT, core_number(builder, IR_I32, 0), operand);
  case SCALA_HEAD: return part_of_list(builder, position, SCALA_PRIMITIVE_CHECK_HEAD, SCALA_PRIMITIVE_HEAD, operand);
  case SCALA_TAIL: return part_of_list(builder, position, SCALA_PRIMITIVE_CHECK_TAIL, SCALA_PRIMITIVE_TAIL, operand);
  default: assert(expression->unary.operation == SCALA_IS_EMPTY); return is_empty(builder, operand);
  }
}

// `xs == Nil` is `xs.isEmpty`, from which the passes learn whether xs has a head.
static Core *are_equal(CoreBuilder *builder, const ScalaExpression *expression, Core *left, Core *right) {
  assert(expression->binary.left->type == expression->binary.right->type);
  if (expression->binary.left->type == SCALA_INT)
    return core_operation(builder, OP_EQUAL, left, right);
  if (expression->binary.left->kind == SCALA_NIL)
    return is_empty(builder, right);
  if (expression->binary.right->kind == SCALA_NIL)
    return is_empty(builder, left);
  return apply(builder, 0, SCALA_PRIMITIVE_EQUAL, CORES(left, right));
}

static Core *lower_binary(CoreBuilder *builder, const ScalaExpression *expression) {
  Core *left = lower_expression(builder, expression->binary.left);
  Core *right = lower_expression(builder, expression->binary.right);
  switch (expression->binary.operation) {
  case SCALA_OR: return core_or(builder, left, right);
  case SCALA_AND: return core_and(builder, left, right);
  case SCALA_EQUAL: return are_equal(builder, expression, left, right);
  case SCALA_NOT_EQUAL: return core_not(builder, are_equal(builder, expression, left, right));
  case SCALA_LESS: return core_operation(builder, OP_LESS, left, right);
  case SCALA_LESS_EQUAL: return core_operation(builder, OP_LESS_EQUAL, left, right);
  case SCALA_GREATER: return core_operation(builder, OP_GREATER, left, right);
  case SCALA_GREATER_EQUAL: return core_operation(builder, OP_GREATER_EQUAL, left, right);
  case SCALA_ADD: return core_operation(builder, OP_ADD, left, right);
  case SCALA_SUBTRACT: return core_operation(builder, OP_SUBTRACT, left, right);
  case SCALA_MULTIPLY: return core_operation(builder, OP_MULTIPLY, left, right);
  case SCALA_DIVIDE: return apply(builder, expression->position, SCALA_PRIMITIVE_DIVIDE, CORES(left, right));
  default: assert(expression->binary.operation == SCALA_CONS); return cons(builder, left, right);
  }
}

static Core *lower_call(CoreBuilder *builder, const ScalaExpression *expression) {
  assert(expression->kind == SCALA_CALL);
  Cores arguments = {0};
  for_each (argument, expression->call.arguments)
    vector_push(builder->arena, arguments, lower_expression(builder, argument));
  Core *callee = core_variable(builder, expression->call.function.binder);
  return core_call(builder, expression->position, scala_ir_type(expression->type), callee, arguments);
}

static Core *lower_expression(CoreBuilder *builder, const ScalaExpression *expression) {
  Core *lowered = NULL;
  switch (expression->kind) {
  case SCALA_NUMBER: lowered = core_number(builder, IR_I32, expression->number); break;
  case SCALA_NIL: lowered = core_number(builder, IR_VALUE, 0); break;
  case SCALA_VARIABLE: lowered = core_variable(builder, expression->variable.binder); break;
  case SCALA_CALL: lowered = lower_call(builder, expression); break;
  case SCALA_UNARY: lowered = lower_unary(builder, expression); break;
  case SCALA_BINARY: lowered = lower_binary(builder, expression); break;
  }
  return core_step(expression->position, lowered);
}

// Statements.

static Core *lower_statement(CoreBuilder *builder, const ScalaStatement *statement);

static Core *lower_block(CoreBuilder *builder, const ScalaStatement *statement) {
  assert(statement->kind == SCALA_BLOCK);
  Cores steps = {0};
  for_each (inner, statement->block)
    vector_push(builder->arena, steps, lower_statement(builder, inner));
  return core_sequence(builder, steps);
}

static Core *lower_assignment(CoreBuilder *builder, const ScalaStatement *statement) {
  assert(statement->kind == SCALA_ASSIGN);
  Core *value = lower_expression(builder, statement->assignment.value);
  return core_assign(builder, statement->position, statement->assignment.variable.binder, value);
}

static Core *lower_if(CoreBuilder *builder, const ScalaStatement *statement) {
  assert(statement->kind == SCALA_IF);
  Core *condition = lower_expression(builder, statement->conditional.condition);
  Core *if_true = lower_statement(builder, statement->conditional.if_true);
  Core *if_false = NULL;
  if (statement->conditional.if_false)
    if_false = lower_statement(builder, statement->conditional.if_false);
  return core_if(builder, IR_VOID, condition, if_true, if_false);
}

static Core *lower_while(CoreBuilder *builder, const ScalaStatement *statement) {
  assert(statement->kind == SCALA_WHILE);
  Core *condition = lower_expression(builder, statement->loop.condition);
  Core *body = lower_statement(builder, statement->loop.body);
  return core_while(builder, condition, body);
}

static Core *lower_println(CoreBuilder *builder, const ScalaStatement *statement) {
  assert(statement->kind == SCALA_PRINTLN);
  Core *number = lower_expression(builder, statement->printed);
  return apply(builder, statement->position, SCALA_PRIMITIVE_PRINTLN, CORES(number));
}

static Core *lower_statement(CoreBuilder *builder, const ScalaStatement *statement) {
  Core *lowered = NULL;
  switch (statement->kind) {
  case SCALA_BLOCK: lowered = lower_block(builder, statement); break;
  case SCALA_ASSIGN: lowered = lower_assignment(builder, statement); break;
  case SCALA_IF: lowered = lower_if(builder, statement); break;
  case SCALA_WHILE: lowered = lower_while(builder, statement); break;
  case SCALA_PRINTLN: lowered = lower_println(builder, statement); break;
  }
  return core_step(statement->position, lowered);
}

// Definitions.

static Core *lower_var(CoreBuilder *builder, const ScalaDefinition *variable) {
  assert(variable->kind == SCALA_VAR);
  Core *start = lower_expression(builder, variable->initialiser);
  return core_step(variable->name.position, core_define(builder, variable->name.binder, start));
}

// `return` comes last, so the result is simply the value of the sequence.
static Core *lower_body(CoreBuilder *builder, const ScalaBody *body) {
  Cores steps = {0};
  for_each (variable, body->variables)
    vector_push(builder->arena, steps, lower_var(builder, variable));
  for_each (statement, body->statements)
    vector_push(builder->arena, steps, lower_statement(builder, statement));
  if (body->result) {
    Core *result = core_sequence(builder, CORES(lower_expression(builder, body->result)));
    vector_push(builder->arena, steps, core_step(body->return_position, result));
  }
  return core_step(body->start, core_sequence(builder, steps));
}

// The function is global, so giving it its code is all that defines it. Nothing is left to run.
static Core *lower_function(CoreBuilder *builder, const ScalaDefinition *definition) {
  assert(definition->kind == SCALA_FUNCTION);
  Binders parameters = {0};
  for_each (parameter, definition->function.parameters)
    vector_push(builder->arena, parameters, parameter->name.binder);
  Core *body = lower_body(builder, definition->function.body);
  core_function(builder, definition->name.binder->function, parameters, scala_ir_type(definition->type), body);
  return core_step(definition->name.position, core_nothing(builder));
}

static Core *lower_object(CoreBuilder *builder, void *tree) {
  const ScalaObject *object = tree;
  Cores steps = {0};
  for_each (definition, object->definitions)
    if (definition->kind == SCALA_VAR)
      vector_push(builder->arena, steps, lower_var(builder, definition));
    else
      vector_push(builder->arena, steps, lower_function(builder, definition));
  vector_push(builder->arena, steps, lower_body(builder, object->main->function.body));
  return core_sequence(builder, steps);
}

const Language scala_language = {
    .name = "microscala",
    .extensions = "scala",
    .primitives = primitives,
    .parse = scala_parse,
    .print = scala_print,
    .check = scala_check,
    .lower = lower_object,
};
