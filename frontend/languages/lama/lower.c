#include "frontend/languages/lama/lower.h"

#include "frontend/languages/lama/check.h"
#include "frontend/languages/lama/match.h"
#include "frontend/languages/lama/objects.h"
#include "frontend/languages/lama/units.h"

typedef struct Lowerer {
  CoreBuilder *builder;
  Arena *arena;
  LamaConstructors constructors;
} Lowerer;

// The left side of an assignment. Its value is the number of the place that it chose,
// since `if` and `case` can choose among several.
typedef struct Reference {
  Binder *container, *index; // for a place that is an element
  Binder *value;             // to be stored
  CoreCases stores;
} Reference;

// The result may be a bool or void, in place of a value. `reference` is null but on the
// left of an assignment.
static Core *lower_node(Lowerer *lowerer, const LamaNode *node, Reference *reference);

static Core *lower_tail(Lowerer *lowerer, const LamaNode *node, Reference *reference) {
  return lama_as_value(lowerer->builder, lower_node(lowerer, node, reference));
}

static Core *lower_value(Lowerer *lowerer, const LamaNode *node) { return lower_tail(lowerer, node, NULL); }

static Core *lower_condition(Lowerer *lowerer, const LamaNode *node) {
  return lama_as_bool(lowerer->builder, lower_node(lowerer, node, NULL));
}

static Cores lower_children(Lowerer *lowerer, const LamaNode *node, uint32_t first) {
  Cores values = {0};
  for (uint32_t i = first; i < node->children.count; i++)
    vector_push(lowerer->arena, values, lower_value(lowerer, node->children.items[i]));
  return values;
}

// Matching.

// Returns code that goes to one of the targets or ends the program.
static Core *match_or_fail(Lowerer *lowerer, Position position, Binder *subject, LamaTargets targets) {
  CoreBuilder *builder = lowerer->builder;
  CoreLabel *failure = core_new_label(builder, "no_match", IR_VOID);
  Core *decision = lama_match(builder, &lowerer->constructors, subject, targets, failure);
  Core *report = lama_primitive(builder, position, LAMA_PRIMITIVE_NO_MATCH, CORES(core_variable(builder, subject)));
  return core_sequence(builder, CORES(core_label(builder, failure, decision), report));
}

static Core *lower_case(Lowerer *lowerer, const LamaNode *node, Reference *reference) {
  CoreBuilder *builder = lowerer->builder;
  Binder *subject = core_temporary(builder, NULL, IR_VALUE);
  CoreLabel *end = core_new_label(builder, "esac", IR_VALUE);
  LamaTargets targets = {0};
  for_each (branch, node->branches)
    vector_push(lowerer->arena, targets, {branch.pattern, core_new_label(builder, "branch", IR_VOID)});
  Cores steps = {0};
  vector_push(lowerer->arena, steps, core_define(builder, subject, lower_value(lowerer, node->children.items[0])));
  vector_push(lowerer->arena, steps, match_or_fail(lowerer, node->position, subject, targets));
  for_each (branch, node->branches) {
    vector_push(lowerer->arena, steps, core_label(builder, targets.items[branch_index].label, NULL));
    vector_push(lowerer->arena, steps, core_goto(builder, end, lower_tail(lowerer, branch.body, reference)));
  }
  return core_label(builder, end, core_sequence(builder, steps));
}

// Functions and scopes.

static CoreFunction *lower_function(Lowerer *lowerer, const LamaFunction *function) {
  CoreBuilder *builder = lowerer->builder;
  Binders parameters = {0};
  Cores steps = {0};
  for_each (pattern, function->parameters) {
    bool plain = pattern->kind == LAMA_PATTERN_NAMED && pattern->parts.items[0]->kind == LAMA_PATTERN_ANY;
    vector_push(lowerer->arena, parameters, plain ? pattern->binder : core_temporary(builder, "argument", IR_VALUE));
    if (plain)
      continue;
    LamaTarget target = {pattern, core_new_label(builder, "matched", IR_VOID)};
    Core *match = match_or_fail(lowerer, pattern->position, vector_last(parameters), (LamaTargets){&target, 1, 1});
    vector_push(lowerer->arena, steps, core_label(builder, target.label, match));
  }
  vector_push(lowerer->arena, steps, lower_value(lowerer, function->body));
  return core_function(builder, function->scope, parameters, IR_VALUE, core_sequence(builder, steps));
}

static Core *lower_scope(Lowerer *lowerer, const LamaNode *scope, Reference *reference) {
  CoreBuilder *builder = lowerer->builder;
  Cores steps = {0};
  for_each (definition, scope->definitions)
    if (definition->function)
      lower_function(lowerer, definition->function);
    else if (definition->binder->storage != STORAGE_GLOBAL)
      vector_push(lowerer->arena, steps, core_define(builder, definition->binder, core_number(builder, IR_VALUE, 0)));
  vector_push(lowerer->arena, steps, lower_node(lowerer, scope->children.items[0], reference));
  return core_sequence(builder, steps);
}

// Assignment.

static Core *add_store(Lowerer *lowerer, Reference *reference, Core *store) {
  uint32_t number = reference->stores.count;
  vector_push(lowerer->arena, reference->stores, {(int64_t)rho_integer(number), store});
  return core_number(lowerer->builder, IR_VALUE, number);
}

static Core *lower_name(Lowerer *lowerer, const LamaNode *node, Reference *reference) {
  CoreBuilder *builder = lowerer->builder;
  if (reference)
    return add_store(lowerer, reference,
                     core_assign(builder, node->position, node->binder, core_variable(builder, reference->value)));
  const LamaBuiltin *builtin = lama_builtin_of(node);
  return builtin ? lama_builtin_value(builder, node->position, builtin) : core_variable(builder, node->binder);
}

static Core *lower_element(Lowerer *lowerer, const LamaNode *node, Reference *reference) {
  CoreBuilder *builder = lowerer->builder;
  Core *container = lower_value(lowerer, node->children.items[0]);
  Core *index = lama_checked_integer(builder, node->position, lower_value(lowerer, node->children.items[1]));
  if (!reference)
    return lama_primitive(builder, node->position, LAMA_PRIMITIVE_ELEMENT, CORES(container, index));
  Core *store =
      lama_primitive(builder, node->position, LAMA_PRIMITIVE_SET_ELEMENT,
                     CORES(core_variable(builder, reference->container), core_variable(builder, reference->index),
                           core_variable(builder, reference->value)));
  return core_sequence(builder,
                       CORES(core_assign(builder, 0, reference->container, container),
                             core_assign(builder, 0, reference->index, index), add_store(lowerer, reference, store)));
}

static Core *lower_assignment(Lowerer *lowerer, const LamaNode *left, Core *value) {
  CoreBuilder *builder = lowerer->builder;
  if (left->kind == LAMA_NAME)
    return core_assign(builder, left->position, left->binder, value);
  Reference reference = {.container = core_temporary(builder, NULL, IR_VALUE),
                         .index = core_temporary(builder, NULL, IR_VALUE),
                         .value = core_temporary(builder, NULL, IR_VALUE)};
  Binder *chosen = core_temporary(builder, NULL, IR_VALUE);
  Core *choose = core_define(builder, chosen, lower_tail(lowerer, left, &reference));
  Core *store = vector_pop(reference.stores).body;
  if (reference.stores.count > 0)
    store = core_switch(builder, IR_VOID, core_variable(builder, chosen), reference.stores, store);
  return core_sequence(builder, CORES(choose, core_define(builder, reference.value, value), store,
                                      core_variable(builder, reference.value)));
}

// The other expressions.

static Core *lower_builtin_call(Lowerer *lowerer, const LamaNode *call, const LamaBuiltin *builtin) {
  Cores arguments = {0};
  for (uint32_t i = 1; i < call->children.count; i++) {
    const LamaNode *argument = call->children.items[i];
    // These built-ins neither change a string nor keep it, so a literal needs no copy.
    bool only_read = argument->kind == LAMA_STRING && (builtin->form == FORM_FORMAT || builtin->form == FORM_PRIMITIVE);
    vector_push(lowerer->arena, arguments,
                only_read ? core_string(lowerer->builder, argument->string) : lower_node(lowerer, argument, NULL));
  }
  return lama_call_builtin(lowerer->builder, call->position, builtin, arguments);
}

static Core *lower_call(Lowerer *lowerer, const LamaNode *call) {
  CoreBuilder *builder = lowerer->builder;
  if (lama_reads_into(call)) {
    Core *input = lama_primitive(builder, call->position, LAMA_PRIMITIVE_READ, NO_CORES);
    return core_sequence(builder,
                         CORES(lower_assignment(lowerer, call->children.items[1], input), core_nothing(builder)));
  }
  const LamaBuiltin *builtin = lama_builtin_of(call->children.items[0]);
  if (builtin && lama_builtin_takes(builtin, call->children.count - 1))
    return lower_builtin_call(lowerer, call, builtin);
  Core *callee = lower_value(lowerer, call->children.items[0]);
  return core_call(builder, call->position, IR_VALUE, callee, lower_children(lowerer, call, 1));
}

static Core *lower_sequence(Lowerer *lowerer, const LamaNode *node, Reference *reference) {
  Cores steps = {0};
  for_each (step, node->children)
    vector_push(lowerer->arena, steps,
                lower_node(lowerer, step, step_index + 1 == node->children.count ? reference : NULL));
  return core_sequence(lowerer->builder, steps);
}

static Core *lower_if(Lowerer *lowerer, const LamaNode *node, Reference *reference) {
  LamaNode **children = node->children.items;
  Core *condition = lower_condition(lowerer, children[0]);
  Core *if_true = lower_tail(lowerer, children[1], reference);
  Core *if_false =
      node->children.count > 2 ? lower_tail(lowerer, children[2], reference) : core_nothing(lowerer->builder);
  return core_if(lowerer->builder, IR_VALUE, condition, if_true, if_false);
}

static Core *lower_loop(Lowerer *lowerer, const LamaNode *node) {
  CoreBuilder *builder = lowerer->builder;
  LamaNode **children = node->children.items;
  if (node->kind == LAMA_WHILE) {
    Core *condition = lower_condition(lowerer, children[0]);
    return core_while(builder, condition, lower_node(lowerer, children[1], NULL));
  }
  Core *body = lower_node(lowerer, children[0], NULL);
  Core *condition = lower_condition(lowerer, children[1]);
  Core *again = node->kind == LAMA_DO ? condition : core_not(builder, condition);
  return core_while(builder, core_sequence(builder, CORES(body, again)), NULL);
}

static Core *lower_by_kind(Lowerer *lowerer, const LamaNode *node, Reference *reference) {
  CoreBuilder *builder = lowerer->builder;
  switch (node->kind) {
  case LAMA_INTEGER: return core_number(builder, IR_VALUE, node->integer);
  case LAMA_STRING: return core_shared(builder, 0, PRIMITIVE_STRING_COPY, CORES(core_string(builder, node->string)));
  case LAMA_NAME: return lower_name(lowerer, node, reference);
  case LAMA_LAMBDA: return core_lambda(builder, lower_function(lowerer, node->function));
  case LAMA_SKIP: return core_nothing(builder);
  case LAMA_SCOPE: return lower_scope(lowerer, node, reference);
  case LAMA_SEQUENCE: return lower_sequence(lowerer, node, reference);
  case LAMA_LIST: return core_list(builder, lower_children(lowerer, node, 0), core_number(builder, IR_VALUE, 0));
  case LAMA_ARRAY: return core_object(builder, RHO_ARRAY, lower_children(lowerer, node, 0));
  case LAMA_SEXP: {
    uint32_t shape = lama_constructor_shape(&lowerer->constructors, builder, node->name, node->children.count);
    return core_object(builder, shape, lower_children(lowerer, node, 0));
  }
  case LAMA_CALL: return lower_call(lowerer, node);
  case LAMA_ELEMENT: return lower_element(lowerer, node, reference);
  case LAMA_ASSIGN:
    return lower_assignment(lowerer, node->children.items[0], lower_value(lowerer, node->children.items[1]));
  case LAMA_IF: return lower_if(lowerer, node, reference);
  case LAMA_CASE: return lower_case(lowerer, node, reference);
  default: return lower_loop(lowerer, node);
  }
}

static Core *lower_node(Lowerer *lowerer, const LamaNode *node, Reference *reference) {
  return core_step(node->position, lower_by_kind(lowerer, node, reference));
}

static Core *lower(CoreBuilder *builder, void *tree) {
  Lowerer lowerer = {.builder = builder, .arena = builder->arena};
  const LamaProgram *program = tree;
  Cores steps = {0};
  if (program->arguments->escapes)
    vector_push(
        builder->arena, steps,
        core_define(builder, program->arguments, lama_primitive(builder, 0, LAMA_PRIMITIVE_ARGUMENTS, NO_CORES)));
  for_each (unit, program->units)
    vector_push(builder->arena, steps, lower_node(&lowerer, unit->scope, NULL));
  Core *names = lama_constructor_names(&lowerer.constructors, builder);
  return core_sequence(
      builder, CORES(lama_primitive(builder, 0, LAMA_PRIMITIVE_START, CORES(names)), core_sequence(builder, steps)));
}

const Language lama_language = {"lama",     "lama",     lama_primitives, lama_parse,
                                lama_print, lama_check, .lower = lower,  .pack = lama_pack};
