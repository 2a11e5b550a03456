// Lowers procedures, calls, and the loops that named `let` makes.
#include "frontend/languages/scheme/check.h"
#include "frontend/languages/scheme/lowerer.h"

// A procedure with a list of further arguments takes this many without making an array of them.
enum { SPREAD_REST = 3 };

// Choosers. That of (case-lambda ((a) ...) ((a b) ...)) is, in effect:
//
//   function (x, y, further...) { if (count == 1) first(x) else if (count == 2) second(x, y) else fail }

typedef struct Chooser {
  Binders parameters; // nil where an argument is missing
  Binder *further;    // an array of the arguments beyond those
  Binder *count;      // of all arguments
} Chooser;

static Chooser new_chooser(Lowerer *lowerer, const Procedure *procedure) {
  Chooser chooser = {0};
  for_each (clause, procedure->clauses) {
    uint32_t wanted = required_count(clause);
    if (clause->has_rest && wanted < SPREAD_REST)
      wanted = SPREAD_REST;
    while (chooser.parameters.count < wanted)
      vector_push(lowerer->arena, chooser.parameters, core_temporary(lowerer->builder, "argument", IR_VALUE));
  }
  chooser.further = core_temporary(lowerer->builder, "further", IR_VALUE);
  chooser.count = core_temporary(lowerer->builder, "count", IR_VALUE);
  return chooser;
}

static Core *is_given(Lowerer *lowerer, Binder *parameter) {
  return core_operation(lowerer->builder, OP_NOT_EQUAL, core_variable(lowerer->builder, parameter),
                        word(lowerer, RHO_NIL));
}

static Core *count_arguments(Lowerer *lowerer, const Chooser *chooser) {
  CoreBuilder *builder = lowerer->builder;
  Core *sum = own_primitive(lowerer, 0, SCHEME_VECTOR_LENGTH, CORES(core_variable(builder, chooser->further)));
  for_each (parameter, chooser->parameters) {
    Core *one_if_given = core_shared(builder, 0, PRIMITIVE_INTEGER_OF_BOOL, CORES(is_given(lowerer, parameter)));
    sum = core_shared(builder, 0, PRIMITIVE_INTEGER_ADD, CORES(sum, one_if_given));
  }
  return sum;
}

// A list of the arguments from the one at `first` on.
static Core *list_rest(Lowerer *lowerer, const Chooser *chooser, uint32_t first) {
  CoreBuilder *builder = lowerer->builder;
  Core *further = core_variable(builder, chooser->further);
  Core *rest = core_shared(builder, 0, PRIMITIVE_LIST_OF_ARRAY, CORES(further, word(lowerer, RHO_EMPTY_LIST)));
  Binders parameters = chooser->parameters;
  while (parameters.count > first) {
    Binder *parameter = vector_pop(parameters);
    Core *longer = core_list(builder, CORES(core_variable(builder, parameter)), rest);
    rest = core_if(builder, IR_VALUE, is_given(lowerer, parameter), longer, word(lowerer, RHO_EMPTY_LIST));
  }
  return rest;
}

static Core *try_clause(Lowerer *lowerer, const Chooser *chooser, const Clause *clause, Core *otherwise) {
  CoreBuilder *builder = lowerer->builder;
  uint32_t required = required_count(clause);
  assert(required <= chooser->parameters.count);
  IrOp comparison = clause->has_rest ? OP_GREATER_EQUAL : OP_EQUAL;
  Core *fits = core_operation(builder, comparison, core_variable(builder, chooser->count),
                              core_number(builder, IR_VALUE, required));
  Cores arguments = {0};
  for (uint32_t i = 0; i < required; i++)
    vector_push(lowerer->arena, arguments, core_variable(builder, chooser->parameters.items[i]));
  if (clause->has_rest)
    vector_push(lowerer->arena, arguments, list_rest(lowerer, chooser, required));
  Core *call = core_call(builder, 0, IR_VALUE, core_variable(builder, clause->binder), arguments);
  return core_if(builder, IR_VALUE, fits, call, otherwise);
}

static CoreFunction *lower_chooser(Lowerer *lowerer, const Node *node) {
  CoreBuilder *builder = lowerer->builder;
  const Procedure *procedure = &node->procedure;
  Chooser chooser = new_chooser(lowerer, procedure);
  Core *count = core_define(builder, chooser.count, count_arguments(lowerer, &chooser));
  Core *arity = core_string(builder, text_of(scheme_describe_arity(lowerer->arena, node)));
  Core *choice = own_primitive(lowerer, 0, SCHEME_WRONG_COUNT, CORES(arity, core_variable(builder, chooser.count)));
  for (uint32_t left = procedure->clauses.count; left > 0; left--)
    choice = try_clause(lowerer, &chooser, procedure->clauses.items[left - 1], choice);

  Binders parameters = chooser.parameters;
  vector_push(lowerer->arena, parameters, chooser.further);
  CoreFunction *function =
      core_function(builder, procedure->scope, parameters, IR_VALUE, core_sequence(builder, CORES(count, choice)));
  function->lenient = true;
  function->gathers = true;
  return function;
}

// Procedures.

static CoreFunction *lower_clause(Lowerer *lowerer, const Clause *clause) {
  assert(clause->scope);
  Binders parameters = {0};
  for_each (parameter, clause->parameters)
    vector_push(lowerer->arena, parameters, parameter->binder);
  return core_function(lowerer->builder, clause->scope, parameters, IR_VALUE, scheme_lower_node(lowerer, clause->body));
}

void scheme_lower_functions(Lowerer *lowerer, const Node *node, CoreFunctions *functions) {
  assert(node->kind == NODE_PROCEDURE);
  Name outer = lowerer->procedure;
  if (node->name && !node->procedure.is_named_let)
    lowerer->procedure = node->name;
  for_each (clause, node->procedure.clauses)
    vector_push(lowerer->arena, *functions, lower_clause(lowerer, clause));
  if (needs_chooser(node))
    vector_push(lowerer->arena, *functions, lower_chooser(lowerer, node));
  lowerer->procedure = outer;
}

Core *scheme_lower_procedure(Lowerer *lowerer, const Node *node) {
  CoreFunctions functions = {0};
  scheme_lower_functions(lowerer, node, &functions);
  Core *closure = core_lambda(lowerer->builder, vector_pop(functions));
  return core_sequence(lowerer->builder, CORES(core_functions(lowerer->builder, functions), closure));
}

// Loops. The values go through variables of the loop's own, so that each turn has fresh parameters to capture.

typedef struct Loop {
  CoreLabel *start;
  Binders next; // the values for the next turn
} Loop;

// All values are computed before any is stored.
static Core *lower_jump(Lowerer *lowerer, const Loop *loop, Cores values) {
  assert(values.count == loop->next.count);
  CoreBuilder *builder = lowerer->builder;
  Cores steps = {0};
  Binders holders = {0};
  for_each (value, values) {
    Binder *holder = core_temporary(builder, NULL, IR_VALUE);
    vector_push(lowerer->arena, holders, holder);
    vector_push(lowerer->arena, steps, core_define(builder, holder, value));
  }
  for_each (holder, holders)
    vector_push(lowerer->arena, steps,
                core_assign(builder, 0, loop->next.items[holder_index], core_variable(builder, holder)));
  vector_push(lowerer->arena, steps, core_goto(builder, loop->start, NULL));
  return core_sequence(builder, steps);
}

Core *scheme_lower_loop(Lowerer *lowerer, const Node *node) {
  CoreBuilder *builder = lowerer->builder;
  const Clause *clause = node->let.clause;
  Loop *loop = arena_new(lowerer->arena, Loop, .start = core_new_label(builder, node->name, IR_VOID));
  for_each (parameter, clause->parameters)
    vector_push(lowerer->arena, loop->next, core_temporary(builder, parameter->name, IR_VALUE));
  map_put(lowerer->arena, &lowerer->loops, key_of_pointer(node->let.loop), loop);

  Cores steps = {0};
  Core *first_jump = lower_jump(lowerer, loop, scheme_lower_nodes(lowerer, node->let.values));
  vector_push(lowerer->arena, steps, core_label(builder, loop->start, first_jump));
  for_each (parameter, clause->parameters) {
    Core *value = core_variable(builder, loop->next.items[parameter_index]);
    vector_push(lowerer->arena, steps, core_define(builder, parameter->binder, value));
  }
  vector_push(lowerer->arena, steps, scheme_lower_node(lowerer, clause->body));
  return core_sequence(builder, steps);
}

// Calls.

static const Loop *loop_named_by(const Lowerer *lowerer, const Node *callee) {
  if (callee->kind != NODE_REFERENCE)
    return NULL;
  return map_get(&lowerer->loops, key_of_pointer(callee->reference.variable));
}

// An error in a standard procedure is blamed on the call. In `(map car x)` it may come from either, so both are named.
static const char *name_callee(Lowerer *lowerer, const Node *node) {
  const Node *callee = node->call.callee;
  if (callee->kind == NODE_PROCEDURE || !callee->name)
    return "";
  if (node->position && is_standard_reference(callee) && node->call.arguments.count > 0) {
    const Node *first_argument = *node->call.arguments.items;
    if (is_standard_reference(first_argument) && first_argument->reference.variable->procedure)
      return arena_format(lowerer->arena, "%s %s", callee->name, first_argument->name);
  }
  return callee->name;
}

// A caller that knows the clause makes the list of further arguments itself.
static Cores gather_rest(Lowerer *lowerer, const Clause *clause, Cores arguments) {
  uint32_t required = required_count(clause);
  assert(clause->has_rest && arguments.count >= required);
  Cores further = {.items = arguments.items + required, .count = arguments.count - required};
  Core *rest = core_list(lowerer->builder, further, word(lowerer, RHO_EMPTY_LIST));
  arguments.count = required;
  vector_push(lowerer->arena, arguments, rest);
  return arguments;
}

Core *scheme_lower_call(Lowerer *lowerer, const Node *node) {
  CoreBuilder *builder = lowerer->builder;
  const Call *call = &node->call;
  Cores arguments = scheme_lower_nodes(lowerer, call->arguments);
  const Loop *loop = loop_named_by(lowerer, call->callee);
  if (loop)
    return then_unspecified(lowerer, lower_jump(lowerer, loop, arguments));
  if (call->clause && call->clause->has_rest)
    arguments = gather_rest(lowerer, call->clause, arguments);
  Core *callee;
  if (call->clause)
    callee = core_variable(builder, call->clause->binder);
  else
    callee = scheme_lower_node(lowerer, call->callee);
  Core *core = core_call(builder, node->position, IR_VALUE, callee, arguments);
  return scheme_with_note(lowerer, core, name_callee(lowerer, node));
}
