// The `let` family.
#include "frontend/languages/scheme/expander.h"

typedef struct LetBinding {
  const Datum *name, *value;
} LetBinding;

typedef VECTOR(LetBinding) LetBindings;

// What all these forms have.
typedef struct LetParts {
  LetBindings bindings;
  Datums body;
} LetParts;

// bindings = "(" { "(" name value ")" } ")"
// After an error, returns those before it.
static LetBindings take_bindings(Expander *expander, const FormUse *use, const Datum *list) {
  LetBindings bindings = {0};
  Datums elements;
  if (!scheme_take_list(expander, use, list, 0, ANY_NUMBER, &elements))
    return bindings;
  for_each (element, elements) {
    Datums parts;
    if (!scheme_take_list(expander, use, element, 2, 2, &parts))
      break;
    const Datum *name = take_first(&parts);
    const Datum *value = take_first(&parts);
    if (!is_identifier(name)) {
      scheme_usage_error(expander, use, element->position);
      break;
    }
    vector_push(expander->arena, bindings, {name, value});
  }
  return bindings;
}

// operands = bindings form { form }
static LetParts take_let(Expander *expander, const FormUse *use, Datums operands) {
  const Datum *bindings = take_first(&operands);
  assert(operands.count > 0);
  return (LetParts){.bindings = take_bindings(expander, use, bindings), .body = operands};
}

static Nodes expand_values(Expander *expander, Environment *environment, LetBindings bindings) {
  Nodes values = {0};
  for_each (binding, bindings) {
    Node *value = scheme_expand(expander, environment, binding.value);
    if (value->kind == NODE_PROCEDURE)
      value->name = binding.name->name;
    vector_push(expander->arena, values, value);
  }
  return values;
}

// Returns a `let` whose body is still to be expanded, and moves `*environment` into its scope.
static Node *start_let(Expander *expander, const FormUse *use, Environment **environment, LetBindings bindings) {
  Nodes values = expand_values(expander, *environment, bindings);
  *environment = scheme_new_environment(expander, *environment);
  Variables variables = {0};
  for_each (binding, bindings)
    vector_push(expander->arena, variables, scheme_declare_local(expander, *environment, binding.name, "variable"));
  Node *node = scheme_let_node(expander->arena, variables, values, NULL);
  node->position = use->position;
  node->let.clause->end = scheme_end_of_forms(use->operands);
  return node;
}

// Named `let`. It is a local procedure that is called at once. If every use of its name is a tail call
// from its own body, it is a loop, and needs no procedure.

static bool is_jump(const Call *call, const Let *loop) {
  return call->callee->kind == NODE_REFERENCE && call->callee->reference.variable == loop->loop &&
         call->arguments.count == loop->values.count;
}

// Counts the calls of the loop that are the last thing that the node does.
static uint32_t count_jumps(const Node *node, const Let *loop) {
  switch (node->kind) {
  case NODE_CALL: return is_jump(&node->call, loop) ? 1 : 0;
  case NODE_IF:
    return count_jumps(node->conditional.consequent, loop) + count_jumps(node->conditional.alternative, loop);
  case NODE_OR: return count_jumps(node->disjunction.second, loop);
  case NODE_SEQUENCE: return count_jumps(vector_last(node->sequence), loop);
  case NODE_LET:
  case NODE_LOOP: return count_jumps(node->let.clause->body, loop);
  case NODE_BODY: {
    const Item *result = result_of(node->body);
    return result ? count_jumps(result->value, loop) : 0;
  }
  default: return 0;
  }
}

static const Datum *list_names(Arena *arena, LetBindings bindings) {
  Datums names = {0};
  for_each (binding, bindings)
    vector_push(arena, names, binding.name);
  return scheme_datum_list(arena, 0, names, NULL);
}

// Ends the body that defines the procedure with the first call of it.
static Node *call_named_let(Scan *scan, Position position, Item *definition, const Let *loop) {
  Expander *expander = scan->expander;
  definition->value->name = loop->loop->name;
  definition->value->procedure.is_named_let = true;
  Item *start = scheme_add_expression(scan);
  scan->body->current = start;
  start->value = scheme_call_node(expander->arena, position, scheme_refer_to(expander, 0, loop->loop), loop->values);
  scan->body->end = loop->clause->end;
  return scheme_finish_body(expander, scan->body, position);
}

// (let name bindings body ...)
static Node *expand_named_let(Expander *expander, const FormUse *use) {
  if (use->operands.count < 3)
    return scheme_usage_error(expander, use, use->position);
  Datums rest = use->operands;
  const Datum *name = take_first(&rest);
  LetParts parts = take_let(expander, use, rest);
  Nodes values = expand_values(expander, use->environment, parts.bindings);

  Scan scan = scheme_start_body(expander, use->environment);
  Item *definition = scheme_add_definition(&scan, name, "procedure");
  scan.body->current = definition;
  const Datum *parameters = list_names(expander->arena, parts.bindings);
  definition->value = scheme_expand_procedure(expander, scan.environment, use->position, parameters, parts.body);

  Let loop = {.clause = scheme_only_clause(definition->value), .values = values, .loop = definition->variable};
  assert(loop.clause && loop.clause->parameters.count == values.count);
  if (count_jumps(loop.clause->body, &loop) < loop.loop->use_count)
    return call_named_let(&scan, use->position, definition, &loop);
  return arena_new(expander->arena, Node, .kind = NODE_LOOP, .position = use->position, .name = name->name,
                   .let = loop);
}

// The other forms.

// (let bindings body ...)
static Node *expand_let(Expander *expander, const FormUse *use) {
  if (is_identifier(first_of(use->operands)))
    return expand_named_let(expander, use);
  LetParts parts = take_let(expander, use, use->operands);
  Environment *environment = use->environment;
  Node *node = start_let(expander, use, &environment, parts.bindings);
  node->let.clause->body = scheme_expand_body(expander, environment, parts.body);
  return node;
}

// (let* bindings body ...) is one `let` for each binding, each in the body of the one before.
static Node *expand_let_in_turn(Expander *expander, const FormUse *use) {
  LetParts parts = take_let(expander, use, use->operands);
  Environment *environment = use->environment;
  Node *whole;
  Node **hole = &whole;
  for_each (binding, parts.bindings) {
    Node *node = start_let(expander, use, &environment, (LetBindings){.items = &binding, .count = 1});
    *hole = node;
    hole = &node->let.clause->body;
  }
  *hole = scheme_expand_body(expander, environment, parts.body);
  return whole;
}

// (letrec bindings body ...) is a body with a definition for each binding.
static Node *expand_letrec(Expander *expander, const FormUse *use) {
  LetParts parts = take_let(expander, use, use->operands);
  Scan scan = scheme_start_body(expander, use->environment);
  for_each (binding, parts.bindings) {
    Item *definition = scheme_add_definition(&scan, binding.name, "variable");
    definition->form = binding.value;
  }
  scheme_finish_scan(&scan);
  Item *result = scheme_add_expression(&scan);
  scan.body->current = result;
  result->value = scheme_expand_body(expander, scan.environment, parts.body);
  scan.body->end = scheme_end_of_forms(use->operands);
  return scheme_finish_body(expander, scan.body, use->position);
}

// Binds macros in `inner`, and expands the body there. Their templates see `home`.
static Node *bind_syntax(Expander *expander, const FormUse *use, Environment *inner, Environment *home) {
  LetParts parts = take_let(expander, use, use->operands);
  for_each (binding, parts.bindings)
    scheme_bind_meaning(expander, inner, binding.name, scheme_syntax_meaning(expander, home, binding.value));
  return scheme_expand_body(expander, inner, parts.body);
}

static Node *expand_let_syntax(Expander *expander, const FormUse *use) {
  Environment *inner = scheme_new_environment(expander, use->environment);
  return bind_syntax(expander, use, inner, use->environment);
}

static Node *expand_letrec_syntax(Expander *expander, const FormUse *use) {
  Environment *inner = scheme_new_environment(expander, use->environment);
  return bind_syntax(expander, use, inner, inner);
}

#define LET_FORM(name, value, function) \
  {name, "(" name " ((name " value ") ...) body ...)", .least = 2, .most = ANY_NUMBER, .expression = (function)}

const Form scheme_binding_forms[] = {LET_FORM("let", "value", expand_let),
                                     LET_FORM("let*", "value", expand_let_in_turn),
                                     LET_FORM("letrec", "value", expand_letrec),
                                     LET_FORM("letrec*", "value", expand_letrec),
                                     LET_FORM("let-syntax", "(syntax-rules ...)", expand_let_syntax),
                                     LET_FORM("letrec-syntax", "(syntax-rules ...)", expand_letrec_syntax),
                                     {0}};
