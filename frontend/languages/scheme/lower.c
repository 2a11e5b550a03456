#include "frontend/languages/scheme/lower.h"

#include "frontend/languages/scheme/check.h"
#include "frontend/languages/scheme/constants.h"
#include "frontend/languages/scheme/parser.h"

// A procedure with a list of further arguments takes this many without making an array of them.
enum { SPREAD_REST = 3 };

typedef struct Loop {
  CoreLabel *start;
  Binders next; // the values for the next turn
} Loop;

typedef struct Lowerer {
  CoreBuilder *builder;
  Arena *arena;
  const Program *program;
  Constants constants;
  Map loops;      // by variable
  Name procedure; // the one being lowered, for error messages
} Lowerer;

static Core *lower(Lowerer *lowerer, const Node *node);

static Core *word(Lowerer *lowerer, RhoValue value) {
  return core_constant(lowerer->builder, ir_constant(lowerer->builder->module, IR_VALUE, (int64_t)value));
}

static Core *then_unspecified(Lowerer *lowerer, Core *effect) {
  return core_sequence(lowerer->builder, CORES(effect, word(lowerer, RHO_UNSPECIFIED)));
}

static Core *primitive(Lowerer *lowerer, Position position, SchemePrimitive which, Cores operands) {
  return core_primitive(lowerer->builder, position, &scheme_primitives[which], operands);
}

// runtime/scheme/errors.c reads the note.
static Core *with_note(Lowerer *lowerer, Core *core, const char *callee) {
  if (core->position && (*callee || *lowerer->procedure))
    core->note = intern(lowerer->builder->module->compilation,
                        arena_format(lowerer->arena, "%s\t%s", callee, lowerer->procedure));
  return core;
}

static Cores lower_all(Lowerer *lowerer, Nodes nodes, uint32_t first) {
  Cores cores = {0};
  for (uint32_t i = first; i < nodes.count; i++)
    vector_push(lowerer->arena, cores, lower(lowerer, nodes.items[i]));
  return cores;
}

// Operations and tests.

static Core *lower_test(Lowerer *lowerer, const Node *node);

static Core *lower_operand(Lowerer *lowerer, const Node *operation, const Node *operand, IrType type) {
  CoreBuilder *builder = lowerer->builder;
  switch (type) {
  case IR_BOOL: return lower_test(lowerer, operand);
  case IR_I32: return core_number(builder, IR_I32, rho_integer_value(operand->datum->constant));
  case IR_F64: return primitive(lowerer, operation->position, SCHEME_TO_DOUBLE, CORES(lower(lowerer, operand)));
  default:
    if (operand->kind == NODE_CONSTANT && operand->datum->kind == DATUM_STRING &&
        (operation->primitive->flags & NEVER_RETURNS))
      return core_string(builder, operand->datum->text);
    return lower(lowerer, operand);
  }
}

// The result may be of any type.
static Core *lower_operation(Lowerer *lowerer, const Node *node) {
  CoreBuilder *builder = lowerer->builder;
  Cores operands = {0};
  for_each (child, node->children)
    vector_push(lowerer->arena, operands,
                node->primitive ? lower_operand(lowerer, node, child, node->primitive->parameter_types[child_index])
                                : lower(lowerer, child));
  switch (node->op) {
  case OP_PRIMITIVE: return with_note(lowerer, core_primitive(builder, node->position, node->primitive, operands), "");
  case OP_OBJECT: return core_object(builder, node->number, operands);
  case OP_FIELD: return core_field(builder, operands.items[0], node->number, IR_VALUE);
  case OP_SET_FIELD: return core_set_field(builder, operands.items[0], node->number, operands.items[1]);
  default: return core_operation(builder, node->op, operands.items[0], operands.items[1]);
  }
}

static Core *as_value(Lowerer *lowerer, Core *core) {
  if (core->type == IR_BOOL || core->type == IR_F64)
    return core_shared(lowerer->builder, 0, core->type == IR_BOOL ? PRIMITIVE_BOX_BOOL : PRIMITIVE_BOX_DOUBLE,
                       CORES(core));
  return core->type == IR_VOID ? then_unspecified(lowerer, core) : core;
}

static Core *is_true(Lowerer *lowerer, Core *core) {
  return core->type == IR_BOOL ? core : primitive(lowerer, 0, SCHEME_IS_TRUE, CORES(as_value(lowerer, core)));
}

static Core *lower_test(Lowerer *lowerer, const Node *node) {
  CoreBuilder *builder = lowerer->builder;
  Cores tests = {0};
  if (node->kind == NODE_IF || node->kind == NODE_OR)
    for_each (child, node->children)
      vector_push(lowerer->arena, tests, lower_test(lowerer, child));
  switch (node->kind) {
  case NODE_CONSTANT: return core_number(builder, IR_BOOL, !is_constant(node->datum, RHO_FALSE));
  case NODE_REENTERS: return core_number(builder, IR_BOOL, lowerer->program->reenters);
  case NODE_IF: return core_if(builder, IR_BOOL, tests.items[0], tests.items[1], tests.items[2]);
  case NODE_OR: return core_or(builder, tests.items[0], tests.items[1]);
  case NODE_OPERATION: return is_true(lowerer, lower_operation(lowerer, node));
  default: return is_true(lowerer, lower(lowerer, node));
  }
}

static bool is_boolean(const Node *node) {
  return node->kind == NODE_CONSTANT && (is_constant(node->datum, RHO_FALSE) || is_constant(node->datum, RHO_TRUE));
}

static Core *lower_if(Lowerer *lowerer, const Node *node) {
  if (is_boolean(node->children.items[1]) && is_boolean(node->children.items[2]))
    return as_value(lowerer, lower_test(lowerer, node));
  Core *test = lower_test(lowerer, node->children.items[0]);
  Cores sides = lower_all(lowerer, node->children, 1);
  return core_if(lowerer->builder, IR_VALUE, test, sides.items[0], sides.items[1]);
}

static Core *lower_or(Lowerer *lowerer, const Node *node) {
  CoreBuilder *builder = lowerer->builder;
  Cores sides = lower_all(lowerer, node->children, 0);
  Binder *first = core_temporary(builder, NULL, IR_VALUE);
  Core *choice = core_if(builder, IR_VALUE, is_true(lowerer, core_variable(builder, first)),
                         core_variable(builder, first), sides.items[1]);
  return core_sequence(builder, CORES(core_define(builder, first, sides.items[0]), choice));
}

// Variables.

static Core *refuse(Lowerer *lowerer, const Node *reference, const char *cause) {
  Core *message =
      core_string(lowerer->builder, text_of(arena_format(lowerer->arena, "'%s' %s", reference->name, cause)));
  return then_unspecified(
      lowerer, with_note(lowerer, primitive(lowerer, reference->position, SCHEME_REFUSE, CORES(message)), ""));
}

static Core *lower_reference(Lowerer *lowerer, const Node *node) {
  CoreBuilder *builder = lowerer->builder;
  if (node->variable->is_undefined)
    return refuse(lowerer, node, "is not defined");
  Core *value = core_variable(builder, node->variable->binder);
  if (!node->variable->early)
    return value;
  return core_if(builder, IR_VALUE, core_operation(builder, OP_EQUAL, value, word(lowerer, RHO_NIL)),
                 refuse(lowerer, node, "is used before its definition"), value);
}

static Core *lower_assignment(Lowerer *lowerer, const Node *node) {
  const Node *target = node->children.items[0];
  Core *value = lower(lowerer, node->children.items[1]);
  if (target->variable->is_undefined)
    return core_sequence(lowerer->builder, CORES(value, lower_reference(lowerer, target)));
  return then_unspecified(lowerer, core_assign(lowerer->builder, 0, target->variable->binder, value));
}

// Procedures.

static Binders binders_of(Lowerer *lowerer, Variables variables) {
  Binders binders = {0};
  for_each (variable, variables)
    vector_push(lowerer->arena, binders, variable->binder);
  return binders;
}

static Core *is_given(Lowerer *lowerer, Binder *parameter) {
  return core_operation(lowerer->builder, OP_NOT_EQUAL, core_variable(lowerer->builder, parameter),
                        word(lowerer, RHO_NIL));
}

// The last parameter of a chooser is an array of further arguments. The others are nil if missing.
static Core *call_from_chooser(Lowerer *lowerer, const Clause *clause, Binders parameters) {
  CoreBuilder *builder = lowerer->builder;
  Cores arguments = {0};
  for (uint32_t i = 0; i < required_count(clause); i++)
    vector_push(lowerer->arena, arguments, core_variable(builder, parameters.items[i]));
  if (clause->has_rest) {
    Core *rest = core_shared(builder, 0, PRIMITIVE_LIST_OF_ARRAY,
                             CORES(core_variable(builder, vector_pop(parameters)), word(lowerer, RHO_EMPTY_LIST)));
    while (parameters.count > required_count(clause)) {
      Binder *parameter = vector_pop(parameters);
      rest = core_if(builder, IR_VALUE, is_given(lowerer, parameter),
                     core_list(builder, CORES(core_variable(builder, parameter)), rest), word(lowerer, RHO_EMPTY_LIST));
    }
    vector_push(lowerer->arena, arguments, rest);
  }
  return core_call(builder, 0, IR_VALUE, core_variable(builder, clause->binder), arguments);
}

static CoreFunction *lower_chooser(Lowerer *lowerer, const Node *procedure) {
  CoreBuilder *builder = lowerer->builder;
  Binders parameters = {0};
  for_each (clause, procedure->clauses)
    while (parameters.count < required_count(clause) || (clause->has_rest && parameters.count < SPREAD_REST))
      vector_push(lowerer->arena, parameters, core_temporary(builder, "argument", IR_VALUE));
  Binder *further = core_temporary(builder, "further", IR_VALUE);
  Binder *count = core_temporary(builder, "count", IR_VALUE);
  Core *sum = primitive(lowerer, 0, SCHEME_VECTOR_LENGTH, CORES(core_variable(builder, further)));
  for_each (parameter, parameters)
    sum = core_shared(
        builder, 0, PRIMITIVE_INTEGER_ADD,
        CORES(sum, core_shared(builder, 0, PRIMITIVE_INTEGER_OF_BOOL, CORES(is_given(lowerer, parameter)))));
  vector_push(lowerer->arena, parameters, further);
  Core *choice = primitive(lowerer, 0, SCHEME_WRONG_COUNT,
                           CORES(core_string(builder, text_of(scheme_describe_arity(lowerer->arena, procedure))),
                                 core_variable(builder, count)));
  for (uint32_t i = procedure->clauses.count; i-- > 0;) {
    const Clause *clause = procedure->clauses.items[i];
    Core *fits = core_operation(builder, clause->has_rest ? OP_GREATER_EQUAL : OP_EQUAL, core_variable(builder, count),
                                core_number(builder, IR_VALUE, required_count(clause)));
    choice = core_if(builder, IR_VALUE, fits, call_from_chooser(lowerer, clause, parameters), choice);
  }
  CoreFunction *chooser = core_function(builder, procedure->scope, parameters, IR_VALUE,
                                        core_sequence(builder, CORES(core_define(builder, count, sum), choice)));
  chooser->lenient = chooser->gathers = true;
  return chooser;
}

// Adds the procedure's functions. The last is the one that its closure runs.
static void lower_functions(Lowerer *lowerer, const Node *procedure, CoreFunctions *functions) {
  Name outer = lowerer->procedure;
  if (procedure->name && !procedure->is_named_let)
    lowerer->procedure = procedure->name;
  for_each (clause, procedure->clauses)
    vector_push(lowerer->arena, *functions,
                core_function(lowerer->builder, clause->scope, binders_of(lowerer, clause->parameters), IR_VALUE,
                              lower(lowerer, clause->body)));
  if (!is_simple(procedure))
    vector_push(lowerer->arena, *functions, lower_chooser(lowerer, procedure));
  lowerer->procedure = outer;
}

static Core *lower_procedure(Lowerer *lowerer, const Node *procedure) {
  CoreFunctions functions = {0};
  lower_functions(lowerer, procedure, &functions);
  Core *closure = core_lambda(lowerer->builder, vector_pop(functions));
  return core_sequence(lowerer->builder, CORES(core_functions(lowerer->builder, functions), closure));
}

// Calls and loops.

// The values go through variables of the loop's own, so that each turn has fresh parameters to capture.
static Core *lower_jump(Lowerer *lowerer, const Loop *loop, Cores values) {
  CoreBuilder *builder = lowerer->builder;
  Cores steps = {0};
  for_each (value, values) {
    Binder *held = core_temporary(builder, NULL, IR_VALUE);
    vector_push(lowerer->arena, steps, core_define(builder, held, value));
    values.items[value_index] = core_variable(builder, held);
  }
  for_each (value, values)
    vector_push(lowerer->arena, steps, core_assign(builder, 0, loop->next.items[value_index], value));
  vector_push(lowerer->arena, steps, core_goto(builder, loop->start, NULL));
  return core_sequence(builder, steps);
}

static Core *lower_loop(Lowerer *lowerer, const Node *node) {
  CoreBuilder *builder = lowerer->builder;
  Loop *loop = arena_new(lowerer->arena, Loop, .start = core_new_label(builder, node->name, IR_VOID));
  for_each (parameter, node->clause->parameters)
    vector_push(lowerer->arena, loop->next, core_temporary(builder, parameter->name, IR_VALUE));
  map_put(lowerer->arena, &lowerer->loops, key_of_pointer(node->variable), loop);
  Cores steps = {0};
  vector_push(lowerer->arena, steps,
              core_label(builder, loop->start, lower_jump(lowerer, loop, lower_all(lowerer, node->children, 0))));
  for_each (parameter, node->clause->parameters)
    vector_push(lowerer->arena, steps,
                core_define(builder, parameter->binder, core_variable(builder, loop->next.items[parameter_index])));
  vector_push(lowerer->arena, steps, lower(lowerer, node->clause->body));
  return core_sequence(builder, steps);
}

static bool is_standard(const Node *node) { return node->kind == NODE_REFERENCE && node->variable->is_standard; }

// An error in a standard procedure is blamed on the call. In `(map car x)` it may come from either.
static const char *name_callee(Lowerer *lowerer, const Node *call) {
  const Node *callee = call->children.items[0];
  const Node *first = call->children.count > 1 ? call->children.items[1] : NULL;
  if (callee->kind == NODE_PROCEDURE || !callee->name)
    return "";
  return is_standard(callee) && first && is_standard(first) && first->name && call->position
             ? arena_format(lowerer->arena, "%s %s", callee->name, first->name)
             : callee->name;
}

static Core *lower_call(Lowerer *lowerer, const Node *node) {
  CoreBuilder *builder = lowerer->builder;
  const Node *callee = node->children.items[0];
  const Clause *clause = node->clause;
  bool by_name = callee->kind == NODE_REFERENCE;
  Cores arguments = lower_all(lowerer, node->children, 1);
  const Loop *loop = by_name ? map_get(&lowerer->loops, key_of_pointer(callee->variable)) : NULL;
  if (loop)
    return then_unspecified(lowerer, lower_jump(lowerer, loop, arguments));
  if (clause && clause->has_rest) {
    uint32_t required = required_count(clause);
    Core *rest = core_list(builder, (Cores){arguments.items + required, arguments.count - required, 0},
                           word(lowerer, RHO_EMPTY_LIST));
    arguments.count = required;
    vector_push(lowerer->arena, arguments, rest);
  }
  Core *procedure = clause ? core_variable(builder, clause->binder) : lower(lowerer, callee);
  return with_note(lowerer, core_call(builder, node->position, IR_VALUE, procedure, arguments),
                   name_callee(lowerer, node));
}

// Scopes.

static Core *lower_let(Lowerer *lowerer, const Node *node) {
  Cores steps = {0};
  for_each (variable, node->clause->parameters) {
    const Node *value = node->children.items[variable_index];
    CoreFunctions functions = {0};
    if (variable->procedure)
      lower_functions(lowerer, value, &functions);
    vector_push(lowerer->arena, steps,
                variable->procedure ? core_functions(lowerer->builder, functions)
                                    : core_define(lowerer->builder, variable->binder, lower(lowerer, value)));
  }
  vector_push(lowerer->arena, steps, lower(lowerer, node->clause->body));
  return core_sequence(lowerer->builder, steps);
}

static Core *lower_item(Lowerer *lowerer, const Item *item) {
  const Variable *variable = item->variable;
  Core *value = lower(lowerer, item->value);
  if (!variable)
    return value;
  bool is_first = variable->item == item && !variable->early;
  return then_unspecified(lowerer, is_first ? core_define(lowerer->builder, variable->binder, value)
                                            : core_assign(lowerer->builder, 0, variable->binder, value));
}

static Core *lower_early_variables(Lowerer *lowerer, const Body *body) {
  CoreBuilder *builder = lowerer->builder;
  Cores definitions = {0};
  for_each (item, body->items) {
    const Variable *variable = item->variable;
    if (variable && variable->early && variable->item == item)
      vector_push(
          lowerer->arena, definitions,
          core_define(builder, variable->binder,
                      variable->hidden ? core_variable(builder, variable->hidden->binder) : word(lowerer, RHO_NIL)));
  }
  return core_sequence(builder, definitions);
}

static Core *lower_body(Lowerer *lowerer, const Body *body) {
  Cores steps = {0};
  for_each (step, body->steps) {
    if (step_index == body->standard_step_count)
      vector_push(lowerer->arena, steps, lower_early_variables(lowerer, body));
    CoreFunctions functions = {0};
    for_each (procedure, step.procedures)
      lower_functions(lowerer, procedure->value, &functions);
    vector_push(lowerer->arena, steps, core_functions(lowerer->builder, functions));
    if (step.item)
      vector_push(lowerer->arena, steps, lower_item(lowerer, step.item));
  }
  Core *whole = core_sequence(lowerer->builder, steps);
  return body->items.count > 0 && !vector_last(body->items)->variable ? whole : then_unspecified(lowerer, whole);
}

static Core *lower_by_kind(Lowerer *lowerer, const Node *node) {
  switch (node->kind) {
  case NODE_CONSTANT:
    return lowerer->program->is_evaluated
               ? word(lowerer, lowerer->program->value_of(lowerer->program->value_context, node->datum))
               : scheme_lower_constant(&lowerer->constants, node->datum);
  case NODE_REFERENCE: return lower_reference(lowerer, node);
  case NODE_ASSIGN: return lower_assignment(lowerer, node);
  case NODE_IF: return lower_if(lowerer, node);
  case NODE_OR: return lower_or(lowerer, node);
  case NODE_SEQUENCE: return core_sequence(lowerer->builder, lower_all(lowerer, node->children, 0));
  case NODE_PROCEDURE: return lower_procedure(lowerer, node);
  case NODE_CALL: return lower_call(lowerer, node);
  case NODE_LET: return lower_let(lowerer, node);
  case NODE_LOOP: return lower_loop(lowerer, node);
  case NODE_BODY: return lower_body(lowerer, node->body);
  case NODE_OPERATION: return as_value(lowerer, lower_operation(lowerer, node));
  default: return as_value(lowerer, lower_test(lowerer, node));
  }
}

static Core *lower(Lowerer *lowerer, const Node *node) {
  return core_step(node->position, lower_by_kind(lowerer, node));
}

Core *scheme_lower(CoreBuilder *builder, void *program) {
  Lowerer lowerer = {builder, builder->arena, program, {.builder = builder}, .procedure = ""};
  Core *body = lower_body(&lowerer, lowerer.program->body);
  return lowerer.program->is_evaluated
             ? body
             : core_sequence(builder, CORES(scheme_lower_start(&lowerer.constants, program), body));
}

static void *parse_program(Compilation *compilation, const Source *source) {
  return arena_new(compilation->arena, Program, compilation->arena,
                   .forms = scheme_parse(compilation, source->text, source->start, false));
}

const Language scheme_language = {.name = "scheme",
                                  .extensions = "scm sld ss",
                                  .primitives = scheme_primitives,
                                  .parse = parse_program,
                                  .print = scheme_print,
                                  .check = scheme_check,
                                  .lower = scheme_lower};
