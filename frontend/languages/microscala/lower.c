#include "frontend/languages/microscala/lower.h"

#include "frontend/ir/primitive_rows.h"
#include "frontend/languages/microscala/check.h"
#include "frontend/languages/microscala/parser.h"

typedef enum Primitive {
#define PRIMITIVE(enumerator, ...) enumerator,
#include "runtime/microscala/contract/primitives.def"
#undef PRIMITIVE
} Primitive;

const IrPrimitive scala_primitives[] = {
#define PRIMITIVE PRIMITIVE_ROW
#include "runtime/microscala/contract/primitives.def"
#undef PRIMITIVE
    {0},
};

static Core *lower_part(CoreBuilder *builder, Position position, Primitive check, Primitive part, Core *list) {
  return core_primitive(builder, position, &scala_primitives[part],
                        CORES(core_checked(builder, position, &scala_primitives[check], list)));
}

static Core *lower_equality(CoreBuilder *builder, const ScalaNode *node, Cores operands) {
  ScalaNode **sides = node->children.items;
  if (sides[0]->type == SCALA_INT)
    return core_operation(builder, OP_EQUAL, operands.items[0], operands.items[1]);
  if (sides[0]->kind == SCALA_NIL || sides[1]->kind == SCALA_NIL)
    return core_primitive(builder, 0, &scala_primitives[IS_EMPTY], CORES(operands.items[sides[0]->kind == SCALA_NIL]));
  return core_primitive(builder, 0, &scala_primitives[EQUAL], operands);
}

static Core *lower_operation(CoreBuilder *builder, const ScalaNode *node, Cores operands) {
  static const IrOp ops[] = {[SCALA_LESS] = OP_LESS,        [SCALA_LESS_EQUAL] = OP_LESS_EQUAL,
                             [SCALA_GREATER] = OP_GREATER,  [SCALA_GREATER_EQUAL] = OP_GREATER_EQUAL,
                             [SCALA_ADD] = OP_ADD,          [SCALA_SUBTRACT] = OP_SUBTRACT,
                             [SCALA_MULTIPLY] = OP_MULTIPLY};
  Core *left = operands.count == 2 ? operands.items[0] : core_number(builder, IR_I32, 0);
  Core *right = vector_last(operands);
  switch (node->operation) {
  case SCALA_OR: return core_or(builder, left, right);
  case SCALA_AND: return core_and(builder, left, right);
  case SCALA_NOT: return core_not(builder, right);
  case SCALA_EQUAL: return lower_equality(builder, node, operands);
  case SCALA_NOT_EQUAL: return core_not(builder, lower_equality(builder, node, operands));
  case SCALA_CONS:
    return core_list(builder, CORES(core_primitive(builder, 0, &scala_primitives[ELEMENT], CORES(left))), right);
  case SCALA_DIVIDE: return core_primitive(builder, node->position, &scala_primitives[DIVIDE], operands);
  case SCALA_HEAD: return lower_part(builder, node->position, CHECK_HEAD, HEAD, right);
  case SCALA_TAIL: return lower_part(builder, node->position, CHECK_TAIL, TAIL, right);
  case SCALA_IS_EMPTY: return core_primitive(builder, 0, &scala_primitives[IS_EMPTY], operands);
  default: return core_operation(builder, ops[node->operation], left, right);
  }
}

static Core *lower_function(CoreBuilder *builder, const ScalaNode *node, Core *body) {
  if (!node->binder)
    return body;
  Binders parameters = {0};
  for (uint32_t i = 0; i + 1 < node->children.count; i++)
    vector_push(builder->arena, parameters, node->children.items[i]->binder);
  core_function(builder, node->binder->function, parameters, scala_ir_type(node->type), body);
  return core_nothing(builder);
}

static Core *lower(CoreBuilder *builder, void *tree) {
  const ScalaNode *node = tree;
  Cores parts = {0};
  for_each (child, node->children)
    vector_push(builder->arena, parts, core_step(child->position, lower(builder, child)));
  switch (node->kind) {
  case SCALA_FUNCTION: return lower_function(builder, node, vector_last(parts));
  case SCALA_VAR: return core_define(builder, node->binder, parts.items[0]);
  case SCALA_ASSIGN: return core_assign(builder, node->position, node->binder, parts.items[0]);
  case SCALA_IF:
    return core_if(builder, IR_VOID, parts.items[0], parts.items[1], parts.count > 2 ? parts.items[2] : NULL);
  case SCALA_WHILE: return core_while(builder, parts.items[0], parts.items[1]);
  case SCALA_PRINTLN: return core_primitive(builder, node->position, &scala_primitives[PRINTLN], parts);
  case SCALA_NUMBER: return core_number(builder, IR_I32, node->number);
  case SCALA_NIL: return core_number(builder, IR_VALUE, 0);
  case SCALA_VARIABLE: return core_variable(builder, node->binder);
  case SCALA_CALL:
    return core_call(builder, node->position, scala_ir_type(node->type), core_variable(builder, node->binder), parts);
  case SCALA_OPERATION: return lower_operation(builder, node, parts);
  default: return core_sequence(builder, parts);
  }
}

const Language microscala_language = {"microscala", "scala",     scala_primitives, scala_parse,
                                      scala_print,  scala_check, .lower = lower};
