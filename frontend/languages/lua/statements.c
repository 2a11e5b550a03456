// Lowers statements, and sees to what must happen when a scope is left.
#include "frontend/core/captures.h"
#include "frontend/languages/lua/lowerer.h"

// Where a goto or a break leads, and how many locals are in scope there.
typedef struct Target {
  CoreLabel *label;
  uint32_t local_count;
} Target;

static Core *lower_statement(LuaLowerer *lowerer, const LuaNode *node);

static Target *target_of(LuaLowerer *lowerer, const LuaNode *node) {
  Target *target = map_get(&lowerer->targets, key_of_pointer(node));
  if (!target) {
    target = arena_new(lowerer->arena, Target, core_new_label(lowerer->builder, node->name ?: "break", IR_VOID),
                       lowerer->frame->locals.count);
    map_put(lowerer->arena, &lowerer->targets, key_of_pointer(node), target);
  }
  return target;
}

// Scopes. Only the locals that need something done at the end are listed. If the program can tell
// when objects are collected, that is all: a variable holds its value whether or not it is used again.

static bool is_listed(const LuaLowerer *lowerer, const LuaNode *name) {
  const Binder *binder = name->binder;
  return name->attribute == LUA_CLOSE || (lowerer->program->observes_collector && !known_function(binder));
}

static void enter_scope_of(LuaLowerer *lowerer, const LuaNode *name) {
  if (is_listed(lowerer, name))
    vector_push(lowerer->arena, lowerer->frame->locals, {name->binder, name->attribute == LUA_CLOSE});
}

Core *front_lua_leave_scopes(LuaLowerer *lowerer, uint32_t first, Position position) {
  CoreBuilder *builder = lowerer->builder;
  Cores steps = {0};
  for (uint32_t i = lowerer->frame->locals.count; i-- > first;) {
    LuaLocal local = lowerer->frame->locals.items[i];
    Core *value = core_variable(builder, local.binder);
    vector_push(
        lowerer->arena, steps,
        local.is_closed
            ? core_if(builder, IR_VOID, front_lua_is_true(lowerer, value),
                      front_lua_noted(lowerer, front_lua_primitive(lowerer, position, LUA_PRIMITIVE_CLOSE, NO_CORES),
                                      "metamethod 'close'"),
                      NULL)
            : core_shared(builder, 0, PRIMITIVE_KEEP_ALIVE, CORES(value)));
  }
  return core_sequence(builder, steps);
}

bool front_lua_has_pending_close(const LuaLowerer *lowerer) {
  for_each (local, lowerer->frame->locals)
    if (local.is_closed)
      return true;
  return false;
}

static Core *end_scopes(LuaLowerer *lowerer, uint32_t first, Position position) {
  Core *leave = front_lua_leave_scopes(lowerer, first, position);
  lowerer->frame->locals.count = first;
  return leave;
}

static Core *mark_for_closing(LuaLowerer *lowerer, Core *value, Position position, const char *name) {
  Core *mark = front_lua_noted(
      lowerer, front_lua_primitive(lowerer, position, LUA_PRIMITIVE_MARK_FOR_CLOSING, CORES(value)), name);
  return core_if(lowerer->builder, IR_VOID, front_lua_is_true(lowerer, value), mark, NULL);
}

// Blocks.

static Core *lower_statements(LuaLowerer *lowerer, LuaNodes statements) {
  uint32_t local_count = lowerer->frame->locals.count;
  for_each (statement, statements)
    if (statement->kind == LUA_LABEL)
      target_of(lowerer, statement)->local_count = local_count;
    else if (statement->kind == LUA_LOCAL)
      for_each (name, lua_child(statement, 0)->children)
        local_count += is_listed(lowerer, name);
  Cores steps = {0};
  for_each (statement, statements)
    vector_push(lowerer->arena, steps, core_step(statement->position, lower_statement(lowerer, statement)));
  return core_sequence(lowerer->builder, steps);
}

// The labels at a block's end are outside the scope of its locals.
static Core *lower_block(LuaLowerer *lowerer, const LuaNode *block) {
  uint32_t first = lowerer->frame->locals.count;
  LuaNodes inner = block->children;
  while (inner.count > 0 && vector_last(inner)->kind == LUA_LABEL)
    target_of(lowerer, vector_pop(inner));
  Core *body = lower_statements(lowerer, inner);
  Core *leave = end_scopes(lowerer, first, block->end);
  Core *labels = lower_statements(
      lowerer, (LuaNodes){block->children.items + inner.count, block->children.count - inner.count, 0});
  return core_sequence(lowerer->builder, CORES(body, leave, labels));
}

Core *front_lua_lower_body(LuaLowerer *lowerer, const LuaNode *function) {
  for_each (name, lua_child(function, 0)->children)
    enter_scope_of(lowerer, name);
  Core *body = lower_block(lowerer, lua_child(function, 1));
  return core_sequence(lowerer->builder, CORES(body, end_scopes(lowerer, 0, function->end)));
}

static Core *lower_goto(LuaLowerer *lowerer, const LuaNode *node) {
  const Target *target = target_of(lowerer, node->target);
  return core_goto(lowerer->builder, target->label,
                   front_lua_leave_scopes(lowerer, target->local_count, node->position));
}

// Variables.

static void declare(LuaLowerer *lowerer, Cores *steps, LuaNodes names, Cores values) {
  for_each (value, values) {
    const LuaNode *name = names.items[value_index];
    vector_push(lowerer->arena, *steps, core_define(lowerer->builder, name->binder, value));
    if (name->attribute == LUA_CLOSE)
      vector_push(lowerer->arena, *steps, mark_for_closing(lowerer, value, name->position, name->name));
    enter_scope_of(lowerer, name);
  }
}

static Core *lower_local(LuaLowerer *lowerer, const LuaNode *node) {
  LuaNodes names = lua_child(node, 0)->children;
  if (names.items[0]->binder->function) {
    CoreFunctions functions = {0};
    vector_push(lowerer->arena, functions, front_lua_lower_function(lowerer, names.items[0]->value, NULL));
    enter_scope_of(lowerer, names.items[0]);
    return core_functions(lowerer->builder, functions);
  }
  Cores steps = {0};
  declare(lowerer, &steps, names, front_lua_lower_list(lowerer, &steps, lua_child(node, 1)->children, names.count));
  return core_sequence(lowerer->builder, steps);
}

// In an assignment to one place, a variable that names the table or the key is read last, as in Lua's own
// implementation.
static Core *lower_part_of_place(LuaLowerer *lowerer, Cores *steps, const LuaNode *part, bool is_only) {
  Core *value = front_lua_lower_value(lowerer, part);
  return is_only && part->kind == LUA_NAME && part->binder->owner == lowerer->frame->function->scope
             ? value
             : front_lua_hold(lowerer, steps, value);
}

static Core *lower_assignment(LuaLowerer *lowerer, const LuaNode *node) {
  LuaNodes targets = lua_child(node, 0)->children;
  Cores steps = {0};
  Cores parts = {0};
  for_each (target, targets)
    for_each (part, target->children)
      vector_push(lowerer->arena, parts, lower_part_of_place(lowerer, &steps, part, targets.count == 1));
  Cores values = front_lua_lower_list(lowerer, &steps, lua_child(node, 1)->children, targets.count);
  while (targets.count > 0) {
    const LuaNode *target = vector_pop(targets);
    Core *value = vector_pop(values);
    parts.count -= target->children.count;
    vector_push(lowerer->arena, steps,
                target->kind == LUA_NAME ? core_assign(lowerer->builder, 0, target->binder, value)
                                         : front_lua_lower_store(lowerer, target, parts.items[parts.count],
                                                                 parts.items[parts.count + 1], value));
  }
  return core_sequence(lowerer->builder, steps);
}

static Core *lower_if(LuaLowerer *lowerer, const LuaNode *node) {
  Cores parts = {0};
  for_each (child, node->children)
    vector_push(lowerer->arena, parts, (child->kind == LUA_BLOCK ? lower_block : front_lua_lower_test)(lowerer, child));
  Core *choice = parts.count % 2 ? vector_pop(parts) : NULL;
  for (; parts.count > 0; parts.count -= 2)
    choice = core_if(lowerer->builder, IR_VOID, parts.items[parts.count - 2], vector_last(parts), choice);
  return choice;
}

// Loops. These return one turn. It leaves by `exit`, and `steps` are what comes before the first.

static Core *leave_if(LuaLowerer *lowerer, Core *condition, CoreLabel *exit) {
  return core_if(lowerer->builder, IR_VOID, condition, core_goto(lowerer->builder, exit, NULL), NULL);
}

static Binder *new_counter(LuaLowerer *lowerer, Cores *steps, Name name, Core *start) {
  Binder *counter = core_temporary(lowerer->builder, name, start->type);
  vector_push(lowerer->arena, *steps, core_assign(lowerer->builder, 0, counter, start));
  return counter;
}

static Core *lower_loop_body(LuaLowerer *lowerer, const LuaNode *loop, Cores values) {
  uint32_t first = lowerer->frame->locals.count;
  Cores steps = {0};
  declare(lowerer, &steps, lua_child(loop, 0)->children, values);
  vector_push(lowerer->arena, steps, lower_block(lowerer, lua_child(loop, 2)));
  return front_lua_then(lowerer, steps, end_scopes(lowerer, first, lua_child(loop, 2)->end));
}

static Core *lower_repeat(LuaLowerer *lowerer, const LuaNode *node, CoreLabel *exit) {
  uint32_t first = lowerer->frame->locals.count;
  Cores steps = {0};
  vector_push(lowerer->arena, steps, lower_statements(lowerer, lua_child(node, 0)->children));
  Core *done = front_lua_lower_test(lowerer, lua_child(node, 1));
  if (lowerer->frame->locals.count > first) {
    done = front_lua_hold(lowerer, &steps, done);
    vector_push(lowerer->arena, steps, end_scopes(lowerer, first, lua_child(node, 0)->end));
  }
  return front_lua_then(lowerer, steps, leave_if(lowerer, done, exit));
}

static Core *lower_numeric_for(LuaLowerer *lowerer, const LuaNode *node, Cores *steps, CoreLabel *exit) {
  CoreBuilder *builder = lowerer->builder;
  Core *bounds[] = {NULL, NULL, core_number(builder, IR_VALUE, 1)};
  for_each (bound, lua_child(node, 1)->children)
    bounds[bound_index] = front_lua_hold(lowerer, steps, front_lua_lower_value(lowerer, bound));
  Binder *left = new_counter(
      lowerer, steps, "turns",
      front_lua_primitive(lowerer, node->position, LUA_PRIMITIVE_TURN_COUNT, CORES(bounds[0], bounds[2], bounds[1])));
  Binder *counter = new_counter(lowerer, steps, lua_child(lua_child(node, 0), 0)->name,
                                front_lua_primitive(lowerer, 0, LUA_PRIMITIVE_FIRST_TURN, CORES(bounds[0], bounds[2])));
  Core *value = core_variable(builder, counter);
  Core *turns = core_variable(builder, left);
  Core *done = core_or(builder, core_operation(builder, OP_EQUAL, turns, core_number(builder, IR_I64, 0)),
                       front_lua_primitive(lowerer, 0, LUA_PRIMITIVE_HAS_PASSED, CORES(value, bounds[2], bounds[1])));
  return core_sequence(
      builder,
      CORES(
          leave_if(lowerer, done, exit), lower_loop_body(lowerer, node, CORES(value)),
          core_assign(builder, 0, left, core_operation(builder, OP_SUBTRACT, turns, core_number(builder, IR_I64, 1))),
          core_assign(builder, 0, counter,
                      front_lua_primitive(lowerer, node->position, LUA_PRIMITIVE_ADD_PLAIN, CORES(value, bounds[2])))));
}

// The state of a generic `for`. The first variable is also the control.
typedef struct Iteration {
  LuaLowerer *lowerer;
  Position position;
  Core *iterator, *state;
  Binders variables;
  CoreLabel *exit;
} Iteration;

static Core *set_variables(const Iteration *iteration, Cores values) {
  LuaLowerer *lowerer = iteration->lowerer;
  Cores steps = {0};
  for_each (variable, iteration->variables)
    vector_push(
        lowerer->arena, steps,
        core_assign(lowerer->builder, 0, variable,
                    variable_index < values.count ? values.items[variable_index] : front_lua_word(lowerer, RHO_NIL)));
  return core_sequence(lowerer->builder, steps);
}

static Core *leave_if_nil(const Iteration *iteration, Core *value) {
  return leave_if(
      iteration->lowerer,
      core_operation(iteration->lowerer->builder, OP_EQUAL, value, front_lua_word(iteration->lowerer, RHO_NIL)),
      iteration->exit);
}

static Core *step_by_call(const Iteration *iteration) {
  LuaLowerer *lowerer = iteration->lowerer;
  Core *call = core_call(lowerer->builder, iteration->position, IR_VALUE, iteration->iterator,
                         CORES(iteration->state, core_variable(lowerer->builder, iteration->variables.items[0])));
  Cores values = {0};
  front_lua_receive(lowerer, front_lua_noted(lowerer, call, "for iterator 'for iterator'"), iteration->variables.count,
                    &values);
  return core_sequence(lowerer->builder,
                       CORES(call, leave_if_nil(iteration, values.items[0]), set_variables(iteration, values)));
}

static Core *step_through_table(const Iteration *iteration, Binder *counter) {
  LuaLowerer *lowerer = iteration->lowerer;
  CoreBuilder *builder = lowerer->builder;
  Cores place = CORES(iteration->state, core_variable(builder, counter));
  return core_sequence(
      builder,
      CORES(core_assign(builder, 0, counter, front_lua_primitive(lowerer, 0, LUA_PRIMITIVE_ADVANCE, place)),
            leave_if(lowerer, core_operation(builder, OP_EQUAL, place.items[1], core_number(builder, IR_I64, 0)),
                     iteration->exit),
            set_variables(iteration, CORES(front_lua_primitive(lowerer, 0, LUA_PRIMITIVE_KEY_AT, place),
                                           front_lua_primitive(lowerer, 0, LUA_PRIMITIVE_VALUE_AT, place)))));
}

static Core *step_through_elements(const Iteration *iteration, Binder *counter) {
  LuaLowerer *lowerer = iteration->lowerer;
  CoreBuilder *builder = lowerer->builder;
  Core *index = core_variable(builder, counter);
  Cores steps = {0};
  vector_push(
      lowerer->arena, steps,
      core_assign(builder, 0, counter, core_operation(builder, OP_ADD, index, core_number(builder, IR_I64, 1))));
  Core *value = front_lua_hold(
      lowerer, &steps,
      front_lua_primitive(lowerer, iteration->position, LUA_PRIMITIVE_GET_INTEGER, CORES(iteration->state, index)));
  vector_push(lowerer->arena, steps, leave_if_nil(iteration, value));
  return front_lua_then(
      lowerer, steps,
      set_variables(iteration, CORES(core_shared(builder, 0, PRIMITIVE_BOX_WIDE, CORES(index)), value)));
}

// A loop that looks like one over `pairs` or `ipairs` makes no calls if it turns out to be.
static Core *lower_step(const Iteration *iteration, Cores *steps, const LuaNode *first) {
  LuaLowerer *lowerer = iteration->lowerer;
  const char *name = front_lua_last_name(first->kind == LUA_CALL ? lua_child(first, 0) : first);
  bool is_pairs = string_equal(name, "pairs") || string_equal(name, "next");
  if (!is_pairs && !string_equal(name, "ipairs"))
    return step_by_call(iteration);
  Core *control = core_variable(lowerer->builder, iteration->variables.items[0]);
  Core *is_usual = front_lua_hold(
      lowerer, steps,
      is_pairs ? front_lua_primitive(lowerer, 0, LUA_PRIMITIVE_IS_PAIRS,
                                     CORES(iteration->iterator, iteration->state, control))
               : front_lua_primitive(lowerer, 0, LUA_PRIMITIVE_IS_IPAIRS, CORES(iteration->iterator, control)));
  Binder *counter = new_counter(lowerer, steps, "position", core_number(lowerer->builder, IR_I64, 0));
  return core_if(lowerer->builder, IR_VOID, is_usual,
                 (is_pairs ? step_through_table : step_through_elements)(iteration, counter), step_by_call(iteration));
}

static Core *lower_generic_for(LuaLowerer *lowerer, const LuaNode *node, Cores *steps, CoreLabel *exit) {
  const LuaNode *list = lua_child(node, 1);
  Core **given = front_lua_lower_list(lowerer, steps, list->children, 4).items;
  Iteration iteration = {lowerer, list->position, given[0], given[1], .exit = exit};
  Cores values = {0};
  for_each (name, lua_child(node, 0)->children) {
    vector_push(lowerer->arena, iteration.variables,
                new_counter(lowerer, steps, name->name, name_index ? front_lua_word(lowerer, RHO_NIL) : given[2]));
    vector_push(lowerer->arena, values, core_variable(lowerer->builder, vector_last(iteration.variables)));
  }
  if (list->children.count > 3 || front_lua_is_multiple(vector_last(list->children))) {
    Binder *closing = core_temporary(lowerer->builder, "closing", IR_VALUE);
    vector_push(lowerer->arena, *steps, core_define(lowerer->builder, closing, given[3]));
    vector_push(lowerer->arena, *steps, mark_for_closing(lowerer, given[3], node->position, "(for state)"));
    vector_push(lowerer->arena, lowerer->frame->locals, {closing, true});
  }
  target_of(lowerer, node)->local_count = lowerer->frame->locals.count;
  Core *step = lower_step(&iteration, steps, lua_child(list, 0));
  return core_sequence(lowerer->builder, CORES(step, lower_loop_body(lowerer, node, values)));
}

static Core *lower_turn(LuaLowerer *lowerer, const LuaNode *node, Cores *steps, CoreLabel *exit) {
  switch (node->kind) {
  case LUA_REPEAT: return lower_repeat(lowerer, node, exit);
  case LUA_FOR: return lower_numeric_for(lowerer, node, steps, exit);
  case LUA_FOR_IN: return lower_generic_for(lowerer, node, steps, exit);
  default: {
    Core *test = leave_if(lowerer, core_not(lowerer->builder, front_lua_lower_test(lowerer, lua_child(node, 0))), exit);
    return core_sequence(lowerer->builder, CORES(test, lower_block(lowerer, lua_child(node, 1))));
  }
  }
}

static Core *lower_loop(LuaLowerer *lowerer, const LuaNode *node) {
  CoreBuilder *builder = lowerer->builder;
  uint32_t first = lowerer->frame->locals.count;
  CoreLabel *exit = target_of(lowerer, node)->label;
  CoreLabel *start = core_new_label(builder, "loop", IR_VOID);
  Cores steps = {0};
  Core *turn = lower_turn(lowerer, node, &steps, exit);
  vector_push(lowerer->arena, steps, core_label(builder, start, NULL));
  if (lowerer->program->observes_collector)
    vector_push(lowerer->arena, steps,
                core_if(builder, IR_VOID, front_lua_primitive(lowerer, 0, LUA_PRIMITIVE_WANTS_ATTENTION, NO_CORES),
                        front_lua_primitive(lowerer, 0, LUA_PRIMITIVE_ATTEND, NO_CORES), NULL));
  vector_push(lowerer->arena, steps, core_label(builder, exit, core_goto(builder, start, turn)));
  return front_lua_then(lowerer, steps, end_scopes(lowerer, first, vector_last(node->children)->end));
}

static Core *lower_statement(LuaLowerer *lowerer, const LuaNode *node) {
  switch (node->kind) {
  case LUA_BLOCK: return lower_block(lowerer, node);
  case LUA_LOCAL: return lower_local(lowerer, node);
  case LUA_ASSIGN: return lower_assignment(lowerer, node);
  case LUA_IF: return lower_if(lowerer, node);
  case LUA_WHILE:
  case LUA_REPEAT:
  case LUA_FOR:
  case LUA_FOR_IN: return lower_loop(lowerer, node);
  case LUA_RETURN: return front_lua_lower_return(lowerer, lua_child(node, 0));
  case LUA_GOTO: return lower_goto(lowerer, node);
  case LUA_LABEL: return core_label(lowerer->builder, target_of(lowerer, node)->label, NULL);
  default: return front_lua_lower_call(lowerer, node);
  }
}
