// `define-macro`: a macro whose *transformer* is a procedure from the operands of a use to its replacement.
//
//   (define-macro (swap! a b) `(let ((tmp ,a)) (set! ,a ,b) (set! ,b tmp)))
//
// It is not hygienic: the symbols in the result mean what they mean at the use.
//
// The transformer must run while the program is compiled, where there is no runtime. So it is expanded as any
// procedure is, and this file walks the tree, with data for values. A variable that a definition above has made gets
// its value by running that definition, which serves for the standard library too: `map` runs from its source.
// At the bottom are the few operations of transformer_natives.c. Each step is paid for from the expander's budget.
#include "frontend/languages/scheme/transformers.h"

#include "frontend/languages/scheme/textbook.h"

// The local variables in sight, innermost first.
typedef struct Local Local;
struct Local {
  const Variable *variable;
  const Datum *value; // null until its definition has run
  Local *next;
};

// It has a procedure with its variables, a loop with its variables, or a native.
typedef struct Closure {
  const Node *node;
  Local *locals;
  const Native *native;
} Closure;

// What is left to do, when a node ends by running another. A loop in `run_node` does it, so tail calls take no stack.
typedef struct Task {
  const Node *node;
  Local *locals;
  const Datum *value; // if there is no node
} Task;

static const Datum *run_node(Run *run, const Node *node, Local *locals);

static const Datum *unspecified(Run *run) {
  return scheme_datum_constant(run->arena, run->use->position, RHO_UNSPECIFIED);
}

const Datum *scheme_fail_run(Run *run, const char *format, ...) {
  if (!run->failed) {
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_format_list(run->arena, format, arguments);
    va_end(arguments);
    scheme_expansion_error(run->expander, run->use->position, "in the macro '%s': %s", run->use->head->name, message);
  }
  run->failed = true;
  return unspecified(run);
}

static const Datum *fail_unsupported(Run *run, const char *name) {
  return scheme_fail_run(run,
                         "'%s' cannot run while the program is compiled; a transformer can compute only with "
                         "lists, symbols, strings and small integers",
                         name);
}

static const Datum *new_closure(Run *run, Closure closure) {
  const Datum *datum = arena_new(run->arena, Datum, .kind = DATUM_CONSTANT, .constant = RHO_UNSPECIFIED);
  map_put(run->arena, &run->closures, key_of_pointer(datum), arena_copy(run->arena, &closure, sizeof closure));
  return datum;
}

// Variables.

static Local *add_local(Run *run, Local *locals, const Variable *variable, const Datum *value) {
  return arena_new(run->arena, Local, .variable = variable, .value = value, .next = locals);
}

static Local *find_local(Local *locals, const Variable *variable) {
  while (locals && locals->variable != variable)
    locals = locals->next;
  return locals;
}

// Expands a copy of the item, since the item itself must wait until all the definitions around it are known.
static const Node *expand_early(Expander *expander, Body *body, const Item *item) {
  if (item->value && !item->form)
    return item->value;
  Item *copy = map_get(&expander->early_items, key_of_pointer(item));
  if (!copy) {
    copy = arena_new(expander->arena, Item, .form = item->form, .environment = item->environment,
                     .is_procedure_form = item->is_procedure_form);
    map_put(expander->arena, &expander->early_items, key_of_pointer(item), copy);
    scheme_expand_item(expander, body, copy);
  }
  return copy->value;
}

static const Datum *run_definition(Run *run, Body *body, const Item *item) {
  uint32_t error_count = run->expander->compilation->error_count;
  const Node *node = expand_early(run->expander, body, item);
  if (!node)
    return scheme_fail_run(run, "its transformer needs a definition that uses the macro itself");
  if (run->expander->compilation->error_count > error_count)
    run->failed = true;
  return run_node(run, node, NULL);
}

static const Datum *value_of_definition(Run *run, const Variable *variable) {
  Name name = variable->name;
  const Native *native = scheme_find_native(name);
  if (native && (variable->is_standard || variable->library || variable->is_undefined))
    return new_closure(run, (Closure){.native = native});
  if (variable->is_undefined && !run->expander->lasting) {
    const Variable *supplied = scheme_textbook_variable(run->expander, name);
    if (supplied)
      variable = supplied;
  }
  if (!variable->item)
    return scheme_fail_run(run, "'%s' has no value while the program is compiled; define it above this use", name);
  if (variable->assigned)
    return scheme_fail_run(run, "'%s' is assigned, so its value is not known while the program is compiled", name);
  const Datum *value = map_get(&run->definitions, key_of_pointer(variable));
  if (!value) {
    value = run_definition(run, variable->body, variable->item);
    map_put(run->arena, &run->definitions, key_of_pointer(variable), (void *)value);
  }
  return value;
}

static const Datum *value_of_variable(Run *run, const Variable *variable, Local *locals) {
  const Local *local = find_local(locals, variable);
  if (!local)
    return value_of_definition(run, variable);
  if (!local->value)
    return scheme_fail_run(run, "'%s' is used before its definition", variable->name);
  return local->value;
}

static const Datum *assign(Run *run, const Assignment *assignment, Local *locals) {
  const Variable *variable = assignment->target->reference.variable;
  Local *local = find_local(locals, variable);
  if (!local)
    return scheme_fail_run(run, "a transformer can assign only its own variables, not '%s'", variable->name);
  local->value = run_node(run, assignment->value, locals);
  return unspecified(run);
}

// Calls.

static Datums run_each(Run *run, Nodes nodes, Local *locals) {
  Datums values = {0};
  for_each (node, nodes)
    vector_push(run->arena, values, run_node(run, node, locals));
  return values;
}

static bool accepts(const Clause *clause, uint32_t count) {
  return count == required_count(clause) || (clause->has_rest && count > required_count(clause));
}

static Task enter_clause(Run *run, const Clause *clause, Local *locals, Datums arguments) {
  for_each (parameter, clause->parameters) {
    if (parameter_index < required_count(clause))
      locals = add_local(run, locals, parameter, take_first(&arguments));
    else
      locals = add_local(run, locals, parameter, scheme_datum_list(run->arena, run->use->position, arguments, NULL));
  }
  return (Task){.node = clause->body, .locals = locals};
}

static Task start_call(Run *run, const Datum *callee, Datums arguments) {
  const Closure *closure = map_get(&run->closures, key_of_pointer(callee));
  if (run->failed)
    return (Task){.value = callee};
  if (!closure)
    return (Task){.value = scheme_fail_run(run, "%s is not a procedure", scheme_datum_spelling(run->arena, callee))};
  if (closure->native)
    return (Task){.value = scheme_call_native(run, closure->native, arguments)};
  const Node *node = closure->node;
  if (node->kind == NODE_LOOP)
    return enter_clause(run, node->let.clause, closure->locals, arguments);
  for_each (clause, node->procedure.clauses)
    if (accepts(clause, arguments.count))
      return enter_clause(run, clause, closure->locals, arguments);
  const char *arity = scheme_describe_arity(run->arena, node);
  return (Task){.value = scheme_fail_run(run, "%s, but was given %u", arity, arguments.count)};
}

const Datum *scheme_run_call(Run *run, const Datum *callee, Datums arguments) {
  Task task = start_call(run, callee, arguments);
  return task.node ? run_node(run, task.node, task.locals) : task.value;
}

// Nodes.

static Task start_let(Run *run, const Node *node, Local *locals) {
  Datums values = run_each(run, node->let.values, locals);
  if (node->kind == NODE_LOOP) {
    locals = add_local(run, locals, node->let.loop, NULL);
    locals->value = new_closure(run, (Closure){.node = node, .locals = locals});
  }
  return enter_clause(run, node->let.clause, locals, values);
}

static Task start_body(Run *run, const Body *body, Local *locals) {
  for_each (item, body->items)
    if (item->variable)
      locals = add_local(run, locals, item->variable, NULL);
  for_each (item, body->items) {
    if (item == result_of(body))
      return (Task){.node = item->value, .locals = locals};
    const Datum *value = run_node(run, item->value, locals);
    if (item->variable)
      find_local(locals, item->variable)->value = value;
  }
  return (Task){.value = unspecified(run)};
}

static const Datum *run_operation(Run *run, const Node *node, Local *locals) {
  const Operation *operation = &node->operation;
  if (operation->op == OP_EQUAL) {
    const Datum *left = run_node(run, operation->left, locals);
    return scheme_run_same(run, left, run_node(run, operation->right, locals));
  }
  if (operation->op != OP_PRIMITIVE)
    return fail_unsupported(run, run->callee);
  if (operation->variable) // a shared one
    return value_of_definition(run, operation->variable);
  const Native *native = scheme_find_native(arena_format(run->arena, "%%%s", operation->primitive->name));
  if (!native)
    return fail_unsupported(run, run->callee);
  return scheme_call_native(run, native, run_each(run, operation->operands, locals));
}

static bool holds(Run *run, const Node *test, Local *locals) {
  return !is_constant(run_node(run, test, locals), RHO_FALSE);
}

static Task start_node(Run *run, const Node *node, Local *locals) {
  switch (node->kind) {
  case NODE_CONSTANT: return (Task){.value = node->datum};
  case NODE_REFERENCE: return (Task){.value = value_of_variable(run, node->reference.variable, locals)};
  case NODE_ASSIGN: return (Task){.value = assign(run, &node->assignment, locals)};
  case NODE_IF:
    if (holds(run, node->conditional.test, locals))
      return (Task){.node = node->conditional.consequent, .locals = locals};
    return (Task){.node = node->conditional.alternative, .locals = locals};
  case NODE_OR: {
    const Datum *first = run_node(run, node->disjunction.first, locals);
    if (is_constant(first, RHO_FALSE))
      return (Task){.node = node->disjunction.second, .locals = locals};
    return (Task){.value = first};
  }
  case NODE_SEQUENCE:
    for (uint32_t i = 0; i + 1 < node->sequence.count; i++)
      run_node(run, node->sequence.items[i], locals);
    return (Task){.node = vector_last(node->sequence), .locals = locals};
  case NODE_PROCEDURE: return (Task){.value = new_closure(run, (Closure){.node = node, .locals = locals})};
  case NODE_CALL: {
    const Datum *callee = run_node(run, node->call.callee, locals);
    Datums arguments = run_each(run, node->call.arguments, locals);
    if (node->position && node->call.callee->name)
      run->callee = node->call.callee->name;
    return start_call(run, callee, arguments);
  }
  case NODE_LET:
  case NODE_LOOP: return start_let(run, node, locals);
  case NODE_BODY: return start_body(run, node->body, locals);
  case NODE_OPERATION: return (Task){.value = run_operation(run, node, locals)};
  case NODE_REENTERS: break;
  }
  return (Task){.value = fail_unsupported(run, run->callee)};
}

static const Datum *run_node(Run *run, const Node *node, Local *locals) {
  Task task = {.node = node, .locals = locals};
  run->expander->depth++;
  while (task.node && scheme_spend_in_run(run, 1))
    task = start_node(run, task.node, task.locals);
  run->expander->depth--;
  return task.node ? unspecified(run) : task.value;
}

bool scheme_spend_in_run(Run *run, int64_t work) {
  if (!run->failed && !scheme_spend(run->expander, run->use->position, work))
    run->failed = true;
  return !run->failed;
}

const Datum *scheme_apply_transformer(Expander *expander, const Macro *macro, const Datum *form) {
  Run run = {.expander = expander, .arena = expander->arena, .use = form, .callee = form->head->name};
  const Datum *end;
  Datums operands = scheme_datum_elements(run.arena, form->tail, &end);
  if (!is_empty_list(end))
    return scheme_fail_run(&run, "a use cannot have a '.' among its operands");
  const Datum *transformer = run_definition(&run, expander->program->body, macro->transformer);
  const Datum *result = scheme_run_call(&run, transformer, operands);
  return run.failed ? unspecified(&run) : result;
}

// (define-macro name transformer) or (define-macro (name . parameters) body ...)
static void scan_define_macro(Scan *scan, const FormUse *use) {
  Expander *expander = scan->expander;
  Datums rest = use->operands;
  const Datum *name = take_first(&rest);
  Item *transformer = arena_new(expander->arena, Item, .environment = scan->environment, .form = first_of(rest));
  if (is_pair(name)) {
    name = name->head;
    transformer->form = use->whole;
    transformer->is_procedure_form = true;
  }
  if (!is_identifier(name) || (!transformer->is_procedure_form && rest.count > 1)) {
    scheme_usage_error(expander, use, use->position);
    return;
  }
  const Macro *macro = arena_new(expander->arena, Macro, .environment = scan->environment, .transformer = transformer);
  scheme_start_syntax_definition(scan, use, name);
  scheme_bind_meaning(expander, scan->environment, name, arena_new(expander->arena, Meaning, .macro = macro));
}

const Form scheme_transformer_forms[] = {{"define-macro", "(define-macro (name parameter ...) body ...)", .least = 2,
                                          .most = ANY_NUMBER, .definition = scan_define_macro},
                                         {0}};
