// Lowers calls, returns and lists of expressions: all that has to do with several values.
#include "frontend/languages/lua/lowerer.h"

enum { INLINED_ARGUMENTS = 3 };

// A call by one of these names first tries the function's inlined form. Some have one result only
// where no more is wanted.
static const struct {
  const char *name;
  LuaPrimitive primitive;
  uint32_t least, most; // arguments
  bool has_one_result;
} inlined_functions[] = {{"assert", LUA_PRIMITIVE_TRY_ASSERT, 1, 3, false},
                         {"type", LUA_PRIMITIVE_TRY_TYPE, 1, 1, true},
                         {"setmetatable", LUA_PRIMITIVE_TRY_SETMETATABLE, 2, 2, true},
                         {"floor", LUA_PRIMITIVE_TRY_FLOOR, 1, 1, true},
                         {"sqrt", LUA_PRIMITIVE_TRY_SQRT, 1, 1, true},
                         {"abs", LUA_PRIMITIVE_TRY_ABS, 1, 1, true},
                         {"min", LUA_PRIMITIVE_TRY_MIN, 2, 2, true},
                         {"max", LUA_PRIMITIVE_TRY_MAX, 2, 2, true},
                         {"byte", LUA_PRIMITIVE_TRY_BYTE, 1, 2, true},
                         {"sub", LUA_PRIMITIVE_TRY_SUB, 3, 3, true},
                         {"insert", LUA_PRIMITIVE_TRY_INSERT, 2, 2, false}};

// Lists.

Core *front_lua_receive(LuaLowerer *lowerer, Core *call, uint32_t count, Cores *values) {
  call->type = IR_VOID;
  for (uint32_t i = 0; i < count; i++)
    vector_push(lowerer->arena, *values, core_variable(lowerer->builder, core_add_result(lowerer->builder, call)));
  return call;
}

static Core *prepare_call(LuaLowerer *lowerer, Cores *steps, const LuaNode *node);

Cores front_lua_lower_list(LuaLowerer *lowerer, Cores *steps, LuaNodes expressions, uint32_t count) {
  Cores values = {0};
  for_each (node, expressions) {
    uint32_t wanted = node_index + 1 == expressions.count && count > node_index && front_lua_is_multiple(node)
                          ? count - node_index
                          : 1;
    if (wanted == 1)
      vector_push(lowerer->arena, values, front_lua_hold(lowerer, steps, front_lua_lower_value(lowerer, node)));
    else if (lua_is_call(node))
      vector_push(lowerer->arena, *steps,
                  front_lua_receive(lowerer, prepare_call(lowerer, steps, node), wanted, &values));
    else
      for (uint32_t i = 0; i < wanted; i++)
        vector_push(
            lowerer->arena, values,
            front_lua_primitive(lowerer, 0, LUA_PRIMITIVE_ARGUMENT,
                                CORES(front_lua_lower_all(lowerer, node), core_number(lowerer->builder, IR_I64, i))));
  }
  while (values.count < count)
    vector_push(lowerer->arena, values, front_lua_word(lowerer, RHO_NIL));
  values.count = count;
  return values;
}

Core *front_lua_lower_all(LuaLowerer *lowerer, const LuaNode *node) {
  if (node->kind == LUA_VARARGS)
    return core_variable(lowerer->builder, lowerer->frame->varargs);
  Cores steps = {0};
  Core *call = prepare_call(lowerer, &steps, node);
  call->gathers = true;
  return front_lua_then(lowerer, steps, call);
}

static bool ends_open(LuaNodes expressions) {
  return expressions.count > 0 && front_lua_is_multiple(vector_last(expressions));
}

// Appends to `values` those of a list. If it ends open, the last is an array to be spread.
static void lower_open_list(LuaLowerer *lowerer, Cores *steps, LuaNodes expressions, Cores *values) {
  for_each (node, expressions) {
    bool is_open = node_index + 1 == expressions.count && ends_open(expressions);
    vector_push(lowerer->arena, *values,
                front_lua_hold(lowerer, steps, (is_open ? front_lua_lower_all : front_lua_lower_value)(lowerer, node)));
  }
}

// Calls.

static Core *lower_method(LuaLowerer *lowerer, const LuaNode *node, Core *object) {
  const LuaNode *name = lua_child(node, 2);
  int32_t field = front_lua_field_number(lowerer, name);
  Core *method = field < 0 ? front_lua_primitive(lowerer, name->position, LUA_PRIMITIVE_GET,
                                                 CORES(object, front_lua_lower_value(lowerer, name)))
                           : front_lua_primitive(lowerer, name->position, LUA_PRIMITIVE_GET_METHOD,
                                                 CORES(object, core_number(lowerer->builder, IR_I32, field)));
  return front_lua_noted(lowerer, method, front_lua_describe(lowerer, lua_child(node, 0)));
}

// Appends steps that compute the function and the arguments, and returns the call of those.
static Core *prepare_call(LuaLowerer *lowerer, Cores *steps, const LuaNode *node) {
  const LuaNode *known = front_lua_known_callee(node);
  LuaNodes given = lua_child(node, 1)->children;
  Core *callee = front_lua_lower_value(lowerer, lua_child(node, 0));
  Cores arguments = {0};
  if (node->kind == LUA_METHOD) {
    vector_push(lowerer->arena, arguments, front_lua_hold(lowerer, steps, callee));
    callee = lower_method(lowerer, node, arguments.items[0]);
  }
  if (known) {
    arguments = front_lua_lower_list(lowerer, steps, given, lua_child(known, 0)->children.count);
  } else {
    callee = front_lua_hold(lowerer, steps, callee);
    lower_open_list(lowerer, steps, given, &arguments);
  }
  Core *call = core_call(lowerer->builder, node->position, IR_VALUE, callee, arguments);
  call->spreads = !known && ends_open(given);
  call->nontail = true;
  return front_lua_noted(lowerer, call,
                         node->kind == LUA_METHOD
                             ? arena_format(lowerer->arena, "method '%s'", front_lua_last_name(node))
                             : front_lua_describe(lowerer, lua_child(node, 0)));
}

// Returns the attempt of an inlined form, or null.
static Core *try_inlined(LuaLowerer *lowerer, const LuaNode *node, const Core *call, bool wants_all) {
  const char *name = front_lua_last_name(node->kind == LUA_METHOD ? node : lua_child(node, 0));
  uint32_t count = core_arguments(call).count;
  for (size_t i = 0; i < COUNT_OF(inlined_functions) && !call->spreads && !front_lua_known_callee(node); i++) {
    if (!string_equal(name, inlined_functions[i].name) || count < inlined_functions[i].least ||
        count > inlined_functions[i].most || (wants_all && !inlined_functions[i].has_one_result))
      continue;
    Cores operands = {0};
    vector_push(lowerer->arena, operands, core_callee(call));
    for (uint32_t k = 0; k < INLINED_ARGUMENTS; k++)
      vector_push(lowerer->arena, operands,
                  k < count ? core_arguments(call).items[k] : front_lua_word(lowerer, RHO_NIL));
    return front_lua_primitive(lowerer, 0, inlined_functions[i].primitive, operands);
  }
  return NULL;
}

static Core *has_declined(LuaLowerer *lowerer, Core *attempt) {
  return core_operation(lowerer->builder, OP_EQUAL, attempt, front_lua_word(lowerer, RHO_DECLINED));
}

static bool asks_for_collection(const LuaNode *node) {
  LuaNodes arguments = lua_child(node, 1)->children;
  return node->kind == LUA_CALL && !front_lua_known_callee(node) &&
         string_equal(front_lua_last_name(lua_child(node, 0)), "collectgarbage") &&
         (arguments.count == 0 ||
          (arguments.items[0]->kind == LUA_STRING && string_equal(arguments.items[0]->name, "collect")));
}

// Done from here, a collection knows which words of this function's frame are stale.
static Core *lower_collection(LuaLowerer *lowerer, Core *call) {
  CoreBuilder *builder = lowerer->builder;
  Core *collect = core_sequence(builder, CORES(front_lua_primitive(lowerer, 0, LUA_PRIMITIVE_COLLECT, NO_CORES),
                                               core_number(builder, IR_VALUE, 0)));
  return core_if(builder, IR_VALUE,
                 front_lua_primitive(lowerer, 0, LUA_PRIMITIVE_IS_COLLECTOR, CORES(core_callee(call))), collect, call);
}

Core *front_lua_lower_call(LuaLowerer *lowerer, const LuaNode *node) {
  Cores steps = {0};
  Core *call = prepare_call(lowerer, &steps, node);
  if (asks_for_collection(node))
    return front_lua_then(lowerer, steps, lower_collection(lowerer, call));
  Core *attempt = try_inlined(lowerer, node, call, false);
  if (!attempt)
    return front_lua_then(lowerer, steps, call);
  attempt = front_lua_hold(lowerer, &steps, attempt);
  return front_lua_then(lowerer, steps,
                        core_if(lowerer->builder, IR_VALUE, has_declined(lowerer, attempt), call, attempt));
}

// Returns.

static Core *return_values(LuaLowerer *lowerer, Cores values, bool spreads) {
  return lowerer->frame->function->returns_one ? core_return(lowerer->builder, values.items[0])
                                               : core_return_all(lowerer->builder, values, spreads);
}

static Core *lower_tail_call(LuaLowerer *lowerer, const LuaNode *node) {
  CoreBuilder *builder = lowerer->builder;
  Cores steps = {0};
  Core *call = prepare_call(lowerer, &steps, node);
  vector_push(lowerer->arena, steps, front_lua_leave_scopes(lowerer, 0, node->position));
  Core *attempt = try_inlined(lowerer, node, call, true);
  if (attempt) {
    attempt = front_lua_hold(lowerer, &steps, attempt);
    vector_push(lowerer->arena, steps,
                core_if(builder, IR_VOID, core_not(builder, has_declined(lowerer, attempt)),
                        return_values(lowerer, CORES(attempt), false), NULL));
  }
  call->nontail = false;
  call->gathers = front_lua_is_multiple(node);
  return front_lua_then(lowerer, steps, return_values(lowerer, CORES(call), call->gathers));
}

Core *front_lua_lower_return(LuaLowerer *lowerer, const LuaNode *list) {
  LuaNodes expressions = list->children;
  if (expressions.count == 1 && lua_is_call(expressions.items[0]) && !front_lua_has_pending_close(lowerer))
    return lower_tail_call(lowerer, expressions.items[0]);
  Cores steps = {0};
  Cores values = {0};
  lower_open_list(lowerer, &steps, expressions, &values);
  vector_push(lowerer->arena, steps, front_lua_leave_scopes(lowerer, 0, list->position));
  return front_lua_then(lowerer, steps, return_values(lowerer, values, ends_open(expressions)));
}
