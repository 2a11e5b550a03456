// The `let` family.
#include "frontend/languages/scheme/expander.h"

typedef struct Bindings {
  Datums names, values;
} Bindings;

// bindings = "(" { "(" name value ")" } ")"
static Bindings take_bindings(Expander *expander, const FormUse *use, const Datum *list) {
  Bindings bindings = {0};
  Datums all;
  Datums parts;
  if (!scheme_take_list(expander, use, list, 0, ANY_NUMBER, &all))
    return bindings;
  for_each (binding, all) {
    if (!scheme_take_list(expander, use, binding, 2, 2, &parts))
      break;
    if (!is_identifier(parts.items[0])) {
      scheme_usage_error(expander, use, binding->position);
      break;
    }
    vector_push(expander->arena, bindings.names, parts.items[0]);
    vector_push(expander->arena, bindings.values, parts.items[1]);
  }
  return bindings;
}

static Nodes expand_values(Expander *expander, Environment *environment, Bindings bindings) {
  Nodes values = {0};
  for_each (value, bindings.values) {
    vector_push(expander->arena, values, scheme_expand(expander, environment, value));
    if (vector_last(values)->kind == NODE_PROCEDURE)
      vector_last(values)->name = bindings.names.items[value_index]->name;
  }
  return values;
}

// Returns a `let` whose body is still to be expanded, in `*environment`.
static Node *start_let(Expander *expander, const FormUse *use, Environment **environment, Bindings bindings) {
  Nodes values = expand_values(expander, *environment, bindings);
  Variables variables = {0};
  *environment = scheme_new_environment(expander, *environment);
  for_each (name, bindings.names)
    vector_push(expander->arena, variables, scheme_declare_local(expander, *environment, name, "variable"));
  Node *let = scheme_let_node(expander->arena, variables, values, NULL);
  let->position = use->position;
  let->clause->end = scheme_end_of_forms(use->operands);
  return let;
}

// Counts the calls of a loop's variable that are the last thing that the node does.
static uint32_t count_jumps(const Node *node, const Variable *loop, uint32_t argument_count) {
  Nodes children = node->children;
  switch (node->kind) {
  case NODE_CALL:
    return children.items[0]->kind == NODE_REFERENCE && children.items[0]->variable == loop &&
           children.count == argument_count + 1;
  case NODE_IF:
    return count_jumps(children.items[1], loop, argument_count) + count_jumps(children.items[2], loop, argument_count);
  case NODE_OR:
  case NODE_SEQUENCE: return count_jumps(vector_last(children), loop, argument_count);
  case NODE_LET:
  case NODE_LOOP: return count_jumps(node->clause->body, loop, argument_count);
  case NODE_BODY: {
    const Item *last = node->body->items.count ? vector_last(node->body->items) : NULL;
    return last && !last->variable ? count_jumps(last->value, loop, argument_count) : 0;
  }
  default: return 0;
  }
}

// A named `let` whose name is only ever the target of a jump needs no procedure.
static Node *expand_named_let(Expander *expander, const FormUse *use) {
  Arena *arena = expander->arena;
  if (use->operands.count < 3)
    return scheme_usage_error(expander, use, use->position);
  Bindings bindings = take_bindings(expander, use, use->operands.items[1]);
  Nodes values = expand_values(expander, use->environment, bindings);
  Scan scan = {expander, scheme_new_body(expander), .environment = scheme_new_environment(expander, use->environment)};
  Item *definition = scan.body->current = scheme_add_item(&scan, use->operands.items[0], "procedure");
  Variable *variable = definition->variable;
  definition->value =
      scheme_expand_procedure(expander, scan.environment, use->position,
                              scheme_datum_list(arena, 0, bindings.names, NULL), datums_from(use->operands, 2));
  Clause *clause = definition->value->clauses.items[0];
  if (count_jumps(clause->body, variable, values.count) == variable->use_count)
    return arena_new(arena, Node, NODE_LOOP, use->position, variable->name, values, variable, .clause = clause);
  definition->value->name = variable->name;
  definition->value->is_named_let = true;
  Item *start = scan.body->current = scheme_add_item(&scan, NULL, NULL);
  start->value = scheme_new_node(arena, NODE_CALL, use->position, NODES(scheme_refer_to(expander, 0, variable)));
  for_each (value, values)
    vector_push(arena, start->value->children, value);
  scan.body->end = clause->end;
  return scheme_finish_body(expander, scan.body, use->position);
}

static Node *expand_let(Expander *expander, const FormUse *use) {
  if (is_identifier(use->operands.items[0]))
    return expand_named_let(expander, use);
  Environment *environment = use->environment;
  Node *let = start_let(expander, use, &environment, take_bindings(expander, use, use->operands.items[0]));
  let->clause->body = scheme_expand_body(expander, environment, datums_from(use->operands, 1));
  return let;
}

static Node *expand_let_in_turn(Expander *expander, const FormUse *use) {
  Bindings bindings = take_bindings(expander, use, use->operands.items[0]);
  Environment *environment = use->environment;
  Node *whole;
  Node **hole = &whole;
  for (uint32_t i = 0; i < bindings.names.count; i++) {
    *hole = start_let(expander, use, &environment,
                      (Bindings){{bindings.names.items + i, 1, 0}, {bindings.values.items + i, 1, 0}});
    hole = &(*hole)->clause->body;
  }
  *hole = scheme_expand_body(expander, environment, datums_from(use->operands, 1));
  return whole;
}

static Node *expand_letrec(Expander *expander, const FormUse *use) {
  Bindings bindings = take_bindings(expander, use, use->operands.items[0]);
  Scan scan = {expander, scheme_new_body(expander), .environment = scheme_new_environment(expander, use->environment)};
  for_each (name, bindings.names)
    scheme_add_item(&scan, name, "variable")->form = bindings.values.items[name_index];
  scheme_finish_scan(&scan);
  Item *result = scan.body->current = scheme_add_item(&scan, NULL, NULL);
  result->value = scheme_expand_body(expander, scan.environment, datums_from(use->operands, 1));
  scan.body->end = scheme_end_of_forms(use->operands);
  return scheme_finish_body(expander, scan.body, use->position);
}

static Node *bind_syntax(Expander *expander, const FormUse *use, bool recursive) {
  Bindings bindings = take_bindings(expander, use, use->operands.items[0]);
  Environment *inner = scheme_new_environment(expander, use->environment);
  for_each (name, bindings.names)
    scheme_bind_meaning(
        expander, inner, name,
        scheme_syntax_meaning(expander, recursive ? inner : use->environment, bindings.values.items[name_index]));
  return scheme_expand_body(expander, inner, datums_from(use->operands, 1));
}

static Node *expand_let_syntax(Expander *expander, const FormUse *use) { return bind_syntax(expander, use, false); }
static Node *expand_letrec_syntax(Expander *expander, const FormUse *use) { return bind_syntax(expander, use, true); }

#define LET_FORM(name, value, function) \
  {name, "(" name " ((name " value ") ...) body ...)", 2, ANY_NUMBER, .expression = (function)}

const Form scheme_binding_forms[] = {LET_FORM("let", "value", expand_let),
                                     LET_FORM("let*", "value", expand_let_in_turn),
                                     LET_FORM("letrec", "value", expand_letrec),
                                     LET_FORM("letrec*", "value", expand_letrec),
                                     LET_FORM("let-syntax", "(syntax-rules ...)", expand_let_syntax),
                                     LET_FORM("letrec-syntax", "(syntax-rules ...)", expand_letrec_syntax),
                                     {0}};
