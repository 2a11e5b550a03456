// Lowers expressions, other than calls and table constructors.
#include "frontend/languages/lua/lowerer.h"

static Core *lower_number(LuaLowerer *lowerer, RhoLuaNumber number) {
  CoreBuilder *builder = lowerer->builder;
  if (number.kind == RHO_LUA_FLOAT)
    return core_shared(builder, 0, PRIMITIVE_BOX_DOUBLE,
                       CORES(core_constant(builder, ir_double(builder->module, number.real))));
  bool is_small = rho_integer_value(rho_integer(number.integer)) == number.integer;
  return is_small ? core_number(builder, IR_VALUE, number.integer)
                  : core_shared(builder, 0, PRIMITIVE_BOX_WIDE, CORES(core_number(builder, IR_I64, number.integer)));
}

// A local that is never assigned and starts as a literal is that literal.
static const LuaNode *see_through(const LuaNode *node) {
  const LuaNode *value =
      node->kind == LUA_NAME && !node->binder->assigned ? lua_declaration(node->binder)->value : NULL;
  return value && value->kind <= LUA_STRING ? value : node;
}

// Tables.

static Core *lower_index(LuaLowerer *lowerer, const LuaNode *node) {
  Core *object = front_lua_lower_value(lowerer, lua_child(node, 0));
  int32_t field = front_lua_field_number(lowerer, lua_child(node, 1));
  Core *key =
      field < 0 ? front_lua_lower_value(lowerer, lua_child(node, 1)) : core_number(lowerer->builder, IR_I32, field);
  Core *read = front_lua_primitive(lowerer, node->position, field < 0 ? LUA_PRIMITIVE_GET : LUA_PRIMITIVE_GET_FIELD,
                                   CORES(object, key));
  return front_lua_noted(lowerer, read, front_lua_describe(lowerer, lua_child(node, 0)));
}

Core *front_lua_lower_store(LuaLowerer *lowerer, const LuaNode *index, Core *object, Core *key, Core *value) {
  int32_t field = front_lua_field_number(lowerer, lua_child(index, 1));
  Core *store =
      front_lua_primitive(lowerer, index->position, field < 0 ? LUA_PRIMITIVE_SET : LUA_PRIMITIVE_SET_FIELD,
                          CORES(object, field < 0 ? key : core_number(lowerer->builder, IR_I32, field), value));
  return front_lua_noted(lowerer, store, front_lua_describe(lowerer, lua_child(index, 0)));
}

// Operators.

// Appends steps, and returns both operands. As in Lua's own implementation, a local on the
// left is read after the right has run.
static Cores lower_operands(LuaLowerer *lowerer, Cores *steps, const LuaNode *node) {
  const LuaNode *first = lua_child(node, 0);
  Core *left = front_lua_lower_value(lowerer, first);
  if (first->kind != LUA_NAME || first->binder->owner != lowerer->frame->function->scope)
    left = front_lua_hold(lowerer, steps, left);
  Cores operands = {0};
  vector_push(lowerer->arena, operands, left);
  vector_push(lowerer->arena, operands,
              node->children.count > 1
                  ? front_lua_hold(lowerer, steps, front_lua_lower_value(lowerer, lua_child(node, 1)))
                  : left);
  return operands;
}

static Core *lower_arithmetic(LuaLowerer *lowerer, const LuaNode *node) {
  static const LuaPrimitive primitives[] = {[RHO_ON_ADD] = LUA_PRIMITIVE_ADD,
                                            [RHO_ON_SUBTRACT] = LUA_PRIMITIVE_SUBTRACT,
                                            [RHO_ON_MULTIPLY] = LUA_PRIMITIVE_MULTIPLY,
                                            [RHO_ON_DIVIDE] = LUA_PRIMITIVE_DIVIDE,
                                            [RHO_ON_MODULO] = LUA_PRIMITIVE_MODULO,
                                            [RHO_ON_POWER] = LUA_PRIMITIVE_POWER,
                                            [RHO_ON_FLOOR_DIVIDE] = LUA_PRIMITIVE_FLOOR_DIVIDE,
                                            [RHO_ON_NEGATE] = LUA_PRIMITIVE_NEGATE,
                                            [RHO_ON_AND] = LUA_PRIMITIVE_AND,
                                            [RHO_ON_OR] = LUA_PRIMITIVE_OR,
                                            [RHO_ON_XOR] = LUA_PRIMITIVE_XOR,
                                            [RHO_ON_SHIFT_LEFT] = LUA_PRIMITIVE_SHIFT_LEFT,
                                            [RHO_ON_SHIFT_RIGHT] = LUA_PRIMITIVE_SHIFT_RIGHT,
                                            [RHO_ON_COMPLEMENT] = LUA_PRIMITIVE_COMPLEMENT};
  Cores steps = {0};
  Cores operands = lower_operands(lowerer, &steps, node);
  Core *result = front_lua_primitive(lowerer, node->position,
                                     primitives[node->op] + !lowerer->program->overloads_arithmetic, operands);
  front_lua_noted(lowerer, result,
                  arena_format(lowerer->arena, "%s\t%s", front_lua_describe(lowerer, lua_child(node, 0)),
                               front_lua_describe(lowerer, vector_last(node->children))));
  if (result->type != IR_VALUE)
    result = core_shared(lowerer->builder, 0, result->type == IR_F64 ? PRIMITIVE_BOX_DOUBLE : PRIMITIVE_BOX_WIDE,
                         CORES(result));
  return front_lua_then(lowerer, steps, result);
}

static bool is_operator(const LuaNode *node, int op) { return node->kind == LUA_OPERATOR && node->op == op; }

static Core *lower_concatenation(LuaLowerer *lowerer, const LuaNode *node) {
  Cores parts = {0};
  TextBuilder note = {0};
  for (const LuaNode *rest = node; rest; rest = is_operator(rest, RHO_ON_CONCAT) ? lua_child(rest, 1) : NULL) {
    const LuaNode *part = is_operator(rest, RHO_ON_CONCAT) ? lua_child(rest, 0) : rest;
    vector_push(lowerer->arena, parts, front_lua_lower_value(lowerer, part));
    text_append(lowerer->arena, &note, text_of(part->kind == LUA_STRING ? "" : front_lua_describe(lowerer, part)));
    vector_push(lowerer->arena, note, part == rest ? '\0' : '\t');
  }
  Core *joined = parts.count > 3
                     ? front_lua_primitive(lowerer, node->position, LUA_PRIMITIVE_CONCAT_ALL,
                                           CORES(core_object(lowerer->builder, RHO_ARRAY, parts)))
                     : front_lua_primitive(lowerer, node->position,
                                           parts.count == 2 ? LUA_PRIMITIVE_CONCAT_2 : LUA_PRIMITIVE_CONCAT_3, parts);
  return front_lua_noted(lowerer, joined, note.items);
}

static Core *compare_for_equality(LuaLowerer *lowerer, const LuaNode *node, Core *left, Core *right) {
  LuaKind left_kind = see_through(lua_child(node, 0))->kind;
  LuaKind right_kind = see_through(lua_child(node, 1))->kind;
  if (left_kind == LUA_CONSTANT || right_kind == LUA_CONSTANT)
    return core_operation(lowerer->builder, OP_EQUAL, left, right);
  if (left_kind == LUA_STRING || right_kind == LUA_STRING)
    return front_lua_primitive(lowerer, 0, LUA_PRIMITIVE_EQUAL_STRING,
                               right_kind == LUA_STRING ? CORES(left, right) : CORES(right, left));
  return front_lua_primitive(lowerer, node->position, LUA_PRIMITIVE_EQUAL, CORES(left, right));
}

static Core *lower_comparison(LuaLowerer *lowerer, const LuaNode *node) {
  Cores steps = {0};
  Core **operands = lower_operands(lowerer, &steps, node).items;
  int op = node->op;
  if (op == RHO_ON_EQUAL || op == LUA_NOT_EQUAL) {
    Core *equal = front_lua_then(lowerer, steps, compare_for_equality(lowerer, node, operands[0], operands[1]));
    return op == RHO_ON_EQUAL ? equal : core_not(lowerer->builder, equal);
  }
  bool swapped = op == LUA_GREATER || op == LUA_AT_LEAST;
  LuaPrimitive primitive = op == RHO_ON_LESS || op == LUA_GREATER ? LUA_PRIMITIVE_LESS : LUA_PRIMITIVE_AT_MOST;
  return front_lua_then(
      lowerer, steps,
      front_lua_primitive(lowerer, node->position, primitive, CORES(operands[swapped], operands[!swapped])));
}

// Whether an expression's value is always true or false.
static bool is_test(const LuaNode *node) {
  return node->kind == LUA_OPERATOR &&
         (node->op >= LUA_NOT || (node->op >= RHO_ON_EQUAL && node->op <= RHO_ON_AT_MOST));
}

Core *front_lua_is_true(LuaLowerer *lowerer, Core *value) {
  return front_lua_primitive(lowerer, 0, LUA_PRIMITIVE_IS_TRUE, CORES(value));
}

Core *front_lua_lower_test(LuaLowerer *lowerer, const LuaNode *node) {
  CoreBuilder *builder = lowerer->builder;
  if (node->kind == LUA_PARENTHESES)
    return front_lua_lower_test(lowerer, lua_child(node, 0));
  if (node->kind <= LUA_STRING)
    return core_number(builder, IR_BOOL, node->kind != LUA_CONSTANT || node->constant == RHO_TRUE);
  if (is_operator(node, LUA_NOT))
    return core_not(builder, front_lua_lower_test(lowerer, lua_child(node, 0)));
  if (is_operator(node, LUA_AND) || is_operator(node, LUA_OR)) {
    Core *left = front_lua_lower_test(lowerer, lua_child(node, 0));
    return (node->op == LUA_AND ? core_and : core_or)(builder, left, front_lua_lower_test(lowerer, lua_child(node, 1)));
  }
  return is_test(node) ? lower_comparison(lowerer, node)
                       : front_lua_is_true(lowerer, front_lua_lower_value(lowerer, node));
}

// Gives the value if it is true, and otherwise takes the jump. In `a and b or c`, `a` is then only tested.
static Core *lower_if_true(LuaLowerer *lowerer, const LuaNode *node, Core *otherwise) {
  CoreBuilder *builder = lowerer->builder;
  if (is_operator(node, LUA_AND)) {
    Core *test = front_lua_lower_test(lowerer, lua_child(node, 0));
    return core_sequence(builder, CORES(core_if(builder, IR_VOID, core_not(builder, test), otherwise, NULL),
                                        lower_if_true(lowerer, lua_child(node, 1), otherwise)));
  }
  Cores steps = {0};
  Core *value = front_lua_hold(lowerer, &steps, front_lua_lower_value(lowerer, node));
  if (node->kind != LUA_NUMBER && node->kind != LUA_STRING)
    vector_push(lowerer->arena, steps,
                core_if(builder, IR_VOID, core_not(builder, front_lua_is_true(lowerer, value)), otherwise, NULL));
  return front_lua_then(lowerer, steps, value);
}

static Core *lower_or(LuaLowerer *lowerer, const LuaNode *node) {
  CoreBuilder *builder = lowerer->builder;
  CoreLabel *second = core_new_label(builder, "or", IR_VOID);
  CoreLabel *end = core_new_label(builder, "chosen", IR_VALUE);
  Core *first = core_goto(builder, end, lower_if_true(lowerer, lua_child(node, 0), core_goto(builder, second, NULL)));
  return core_label(builder, end,
                    core_sequence(builder, CORES(core_label(builder, second, first),
                                                 front_lua_lower_value(lowerer, lua_child(node, 1)))));
}

static Core *lower_and(LuaLowerer *lowerer, const LuaNode *node) {
  Cores steps = {0};
  Core *left = front_lua_hold(lowerer, &steps, front_lua_lower_value(lowerer, lua_child(node, 0)));
  return front_lua_then(lowerer, steps,
                        core_if(lowerer->builder, IR_VALUE, front_lua_is_true(lowerer, left),
                                front_lua_lower_value(lowerer, lua_child(node, 1)), left));
}

static Core *lower_operator(LuaLowerer *lowerer, const LuaNode *node) {
  if (is_test(node))
    return core_shared(lowerer->builder, 0, PRIMITIVE_BOX_BOOL, CORES(front_lua_lower_test(lowerer, node)));
  switch (node->op) {
  case LUA_AND: return lower_and(lowerer, node);
  case LUA_OR: return lower_or(lowerer, node);
  case RHO_ON_CONCAT: return lower_concatenation(lowerer, node);
  case RHO_ON_LENGTH: {
    Core *length = front_lua_primitive(lowerer, node->position, LUA_PRIMITIVE_LENGTH,
                                       CORES(front_lua_lower_value(lowerer, lua_child(node, 0))));
    return front_lua_noted(lowerer, length, front_lua_describe(lowerer, lua_child(node, 0)));
  }
  default: return lower_arithmetic(lowerer, node);
  }
}

Core *front_lua_lower_value(LuaLowerer *lowerer, const LuaNode *node) {
  CoreBuilder *builder = lowerer->builder;
  switch ((node = see_through(node))->kind) {
  case LUA_CONSTANT: return front_lua_word(lowerer, node->constant);
  case LUA_NUMBER: return lower_number(lowerer, node->number);
  case LUA_STRING: return core_string(builder, node->string);
  case LUA_VARARGS:
    return front_lua_primitive(lowerer, 0, LUA_PRIMITIVE_ARGUMENT,
                               CORES(front_lua_lower_all(lowerer, node), core_number(builder, IR_I64, 0)));
  case LUA_NAME: return core_variable(builder, node->binder);
  case LUA_INDEX: return lower_index(lowerer, node);
  case LUA_FUNCTION: return core_lambda(builder, front_lua_lower_function(lowerer, node, NULL));
  case LUA_TABLE: return front_lua_lower_table(lowerer, node);
  case LUA_PARENTHESES: return front_lua_lower_value(lowerer, lua_child(node, 0));
  case LUA_OPERATOR: return lower_operator(lowerer, node);
  default: return front_lua_lower_call(lowerer, node);
  }
}
