// Expands expressions: names, calls and the forms that all others are made of.
#include "frontend/languages/scheme/expander.h"
#include "frontend/support/parser.h"

// Macros may nest what they make deeper than the source may be nested.
enum { DEPTH_LIMIT = 5 * NESTING_LIMIT };

static Node *unspecified(Expander *expander) { return scheme_constant_node(expander->arena, RHO_UNSPECIFIED); }

Node *scheme_expansion_error(Expander *expander, Position position, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  if (expander->budget >= 0)
    diagnostics_error(expander->compilation, position ?: 1, "%s",
                      arena_format_list(expander->arena, format, arguments));
  va_end(arguments);
  return unspecified(expander);
}

Node *scheme_usage_error(Expander *expander, const FormUse *use, Position position) {
  return scheme_expansion_error(expander, position, "this '%s' is malformed; write %s", use->whole->head->name,
                                use->usage);
}

bool scheme_spend(Expander *expander, Position position, int64_t work) {
  if (expander->budget < work || expander->depth > DEPTH_LIMIT) {
    scheme_expansion_error(expander, position,
                           "the expansion of this grows past the limit; does a macro use itself without end?");
    expander->budget = -1;
    return false;
  }
  expander->budget -= work;
  return true;
}

const Meaning *scheme_expand_head(Expander *expander, Environment *environment, const Datum **form) {
  while (is_pair(*form) && is_identifier((*form)->head) && scheme_spend(expander, (*form)->position, 1)) {
    const Meaning *meaning = scheme_meaning_of(expander, environment, (*form)->head);
    if (!meaning || !meaning->macro)
      return meaning;
    *form = scheme_apply_macro(expander, meaning->macro, environment, *form);
  }
  return NULL;
}

bool scheme_take_list(Expander *expander, const FormUse *use, const Datum *datum, uint32_t least, uint32_t most,
                      Datums *elements) {
  const Datum *end;
  *elements = scheme_datum_elements(expander->arena, datum, &end);
  if (is_empty_list(end) && elements->count >= least && elements->count <= most)
    return true;
  scheme_usage_error(expander, use, datum == use->whole->tail ? use->position : datum->position);
  return false;
}

bool scheme_take_apart(Expander *expander, Environment *environment, const Form *form, const Datum *datum,
                       FormUse *use) {
  *use = (FormUse){datum, datum->position, .environment = environment, .usage = form->usage};
  return scheme_take_list(expander, use, datum->tail, form->least, form->most, &use->operands);
}

// Names.

Node *scheme_refer_to(Expander *expander, Position position, Variable *variable) {
  Name key = scheme_key_of_variable(expander, variable);
  if (key)
    return scheme_refer_to_global(expander, position, key);
  Node *node = scheme_reference_node(expander->arena, position, variable);
  Body *body = variable->body;
  if (body && body->current) {
    node->is_immediate = body->procedure_depth == expander->procedure_depth;
    vector_push(expander->arena, body->current->mentions, node);
  }
  return node;
}

Node *scheme_call_standard(Expander *expander, Position position, const char *name, Nodes arguments) {
  Node *call = scheme_new_node(expander->arena, NODE_CALL, position,
                               NODES(scheme_refer_to(expander, 0, scheme_standard_meaning(expander, name)->variable)));
  for_each (argument, arguments)
    vector_push(expander->arena, call->children, argument);
  return call;
}

// A primitive that is not called becomes a procedure that calls it.
static Node *wrap_primitive(Expander *expander, const IrPrimitive *primitive) {
  Arena *arena = expander->arena;
  Clause *clause = arena_new(arena, Clause, .body = scheme_primitive_node(arena, 0, primitive, NO_NODES));
  for (uint32_t i = 0; i < ir_primitive_operand_count(primitive); i++) {
    vector_push(arena, clause->parameters, scheme_hidden_variable(arena));
    vector_push(arena, clause->body->children, scheme_reference_node(arena, 0, vector_last(clause->parameters)));
  }
  Node *procedure = scheme_new_node(arena, NODE_PROCEDURE, 0, NO_NODES);
  vector_push(arena, procedure->clauses, clause);
  return procedure;
}

static Node *expand_identifier(Expander *expander, Environment *environment, const Datum *identifier) {
  const Meaning *meaning = scheme_meaning_of(expander, environment, identifier);
  if (meaning && meaning->primitive)
    return wrap_primitive(expander, meaning->primitive);
  if (meaning && meaning->constant)
    return scheme_constant_node(expander->arena, meaning->constant);
  if (meaning && !meaning->variable)
    return scheme_expansion_error(expander, identifier->position,
                                  meaning->keyword
                                      ? "'%s' cannot stand here"
                                      : "'%s' is syntax, not a variable; it must come first in parentheses",
                                  identifier->name);
  Variable *variable = meaning ? meaning->variable : scheme_free_variable(expander, environment, identifier);
  bool may_change = variable->is_standard && variable->name == identifier->name &&
                    scheme_home_of(environment, identifier)->overrides_standard;
  Node *node = may_change ? scheme_refer_to_global(expander, identifier->position, variable->name)
                          : scheme_refer_to(expander, identifier->position, variable);
  node->name = identifier->name;
  if (node->kind != NODE_REFERENCE)
    return node;
  if (!meaning)
    vector_push(expander->arena, expander->free_names, {node, environment});
  if (variable->is_standard && identifier->position && !identifier->original)
    vector_push(expander->arena, expander->standard_references, node);
  return node;
}

Variable *scheme_declare_local(Expander *expander, Environment *environment, const Datum *identifier,
                               const char *role) {
  if (!is_identifier(identifier)) {
    scheme_expansion_error(expander, identifier->position, "expected the name of a %s, found %s", role,
                           scheme_datum_spelling(expander->arena, identifier));
    return scheme_hidden_variable(expander->arena);
  }
  if (scheme_meaning_here(environment, identifier))
    scheme_expansion_error(expander, identifier->position, "'%s' is already defined in this scope", identifier->name);
  return scheme_bind_variable(expander, environment, identifier, role);
}

// Expressions.

static Node *expand_call(Expander *expander, Environment *environment, const Datum *form, const Meaning *head) {
  const Datum *end;
  Datums parts = scheme_datum_elements(expander->arena, form, &end);
  if (!is_empty_list(end))
    return scheme_expansion_error(expander, form->position, "a call cannot have a '.' among its arguments");
  bool is_primitive = head && head->primitive;
  Node *call = is_primitive ? scheme_primitive_node(expander->arena, form->position, head->primitive, NO_NODES)
                            : scheme_new_node(expander->arena, NODE_CALL, form->position, NO_NODES);
  for_each (part, datums_from(parts, is_primitive))
    vector_push(expander->arena, call->children, scheme_expand(expander, environment, part));
  return call;
}

static Node *expand_special(Expander *expander, Environment *environment, const Form *form, const Datum *datum) {
  FormUse use;
  if (form->definition)
    return scheme_expansion_error(expander, datum->position, "'%s' cannot stand where an expression is expected",
                                  datum->head->name);
  if (!scheme_take_apart(expander, environment, form, datum, &use))
    return unspecified(expander);
  return form->expression ? form->expression(expander, &use)
                          : scheme_expand_sequence(expander, environment, form->splice(expander, &use));
}

static Node *expand_form(Expander *expander, Environment *environment, const Datum *form) {
  const Meaning *head = scheme_expand_head(expander, environment, &form);
  if (!scheme_spend(expander, form->position, 1))
    return unspecified(expander);
  if (head && head->form)
    return expand_special(expander, environment, head->form, form);
  if (is_pair(form))
    return expand_call(expander, environment, form, head);
  if (is_identifier(form))
    return expand_identifier(expander, environment, form);
  if (is_empty_list(form))
    return scheme_expansion_error(expander, form->position, "() is a call of nothing; write '() for the empty list");
  if (form->kind == DATUM_LABEL)
    return scheme_expansion_error(expander, form->position, "a datum with a label must be quoted");
  return scheme_expand_quotation(expander, form);
}

Node *scheme_expand(Expander *expander, Environment *environment, const Datum *form) {
  expander->depth++;
  Node *node = expand_form(expander, environment, form);
  expander->depth--;
  return node;
}

Node *scheme_expand_sequence(Expander *expander, Environment *environment, Datums forms) {
  Nodes steps = {0};
  for_each (form, forms)
    vector_push(expander->arena, steps, scheme_expand(expander, environment, form));
  if (steps.count > 1)
    return scheme_new_node(expander->arena, NODE_SEQUENCE, 0, steps);
  return steps.count ? steps.items[0] : unspecified(expander);
}

bool scheme_spend_on_datum(Expander *expander, const Datum *datum) {
  expander->depth++;
  for (; is_pair(datum) && scheme_spend(expander, datum->position, 1); datum = datum->tail)
    scheme_spend_on_datum(expander, datum->head);
  if (datum->kind == DATUM_VECTOR)
    scheme_spend_on_datum(expander, datum->contents);
  expander->depth--;
  return expander->budget >= 0;
}

Node *scheme_expand_quotation(Expander *expander, const Datum *datum) {
  scheme_spend_on_datum(expander, datum);
  return scheme_datum_node(expander->arena, datum);
}

// The core forms.

static Clause *expand_clause(Expander *expander, Environment *outer, const Datum *parameters, Datums body) {
  Environment *environment = scheme_new_environment(expander, outer);
  Clause *clause = arena_new(expander->arena, Clause, 0);
  for (; is_pair(parameters); parameters = parameters->tail)
    vector_push(expander->arena, clause->parameters,
                scheme_declare_local(expander, environment, parameters->head, "parameter"));
  clause->has_rest = !is_empty_list(parameters);
  if (clause->has_rest)
    vector_push(expander->arena, clause->parameters,
                scheme_declare_local(expander, environment, parameters, "parameter"));
  expander->procedure_depth++;
  clause->body = scheme_expand_body(expander, environment, body);
  expander->procedure_depth--;
  clause->end = scheme_end_of_forms(body);
  return clause;
}

Node *scheme_expand_procedure(Expander *expander, Environment *environment, Position position, const Datum *parameters,
                              Datums body) {
  Node *procedure = scheme_new_node(expander->arena, NODE_PROCEDURE, position, NO_NODES);
  vector_push(expander->arena, procedure->clauses, expand_clause(expander, environment, parameters, body));
  return procedure;
}

static Node *expand_lambda(Expander *expander, const FormUse *use) {
  return scheme_expand_procedure(expander, use->environment, use->position, use->operands.items[0],
                                 datums_from(use->operands, 1));
}

static Node *expand_case_lambda(Expander *expander, const FormUse *use) {
  Node *procedure = scheme_new_node(expander->arena, NODE_PROCEDURE, use->position, NO_NODES);
  Datums parts;
  for_each (clause, use->operands)
    if (scheme_take_list(expander, use, clause, 2, ANY_NUMBER, &parts))
      vector_push(expander->arena, procedure->clauses,
                  expand_clause(expander, use->environment, parts.items[0], datums_from(parts, 1)));
  return procedure;
}

static Node *expand_quote(Expander *expander, const FormUse *use) {
  return scheme_expand_quotation(expander, use->operands.items[0]);
}

static Node *expand_set(Expander *expander, const FormUse *use) {
  const Datum *name = use->operands.items[0];
  if (!is_identifier(name))
    return scheme_usage_error(expander, use, name->position);
  Node *target = scheme_expand(expander, use->environment, name);
  Node *value = scheme_expand(expander, use->environment, use->operands.items[1]);
  if (target->kind == NODE_OPERATION && target->primitive == &scheme_primitives[SCHEME_GLOBAL_REF])
    return strncmp(target->children.items[0]->datum->name, STANDARD_KEY_PREFIX, strlen(STANDARD_KEY_PREFIX)) == 0
               ? scheme_expansion_error(expander, name->position, "'%s' is imported, and cannot be assigned",
                                        name->name)
               : scheme_primitive_node(expander->arena, use->position, &scheme_primitives[SCHEME_GLOBAL_SET],
                                       NODES(target->children.items[0], value));
  if (target->kind != NODE_REFERENCE)
    return value;
  // A program that assigns a standard variable gets a copy; see program.c.
  if (target->variable->is_standard && name->position)
    vector_push(expander->arena, expander->standard_assignments, target);
  else
    target->variable->assigned = true;
  return scheme_new_node(expander->arena, NODE_ASSIGN, use->position, NODES(target, value));
}

static Datums splice_begin(Expander *expander, const FormUse *use) {
  (void)expander;
  return use->operands;
}

static Node *expand_syntax_error(Expander *expander, const FormUse *use) {
  const Datum *first = use->operands.items[0];
  if (first->kind != DATUM_STRING)
    return scheme_usage_error(expander, use, first->position);
  const char *message = first->text.bytes;
  for (uint32_t i = 1; i < use->operands.count && i < DIAGNOSTIC_LIMIT; i++)
    message =
        arena_format(expander->arena, "%s %s", message, scheme_datum_spelling(expander->arena, use->operands.items[i]));
  return scheme_expansion_error(expander, use->position, "%s", message);
}

const Form scheme_core_forms[] = {
    {"lambda", "(lambda (parameter ...) body ...)", 2, ANY_NUMBER, .expression = expand_lambda},
    {"case-lambda", "(case-lambda ((parameter ...) body ...) ...)", 0, ANY_NUMBER, .expression = expand_case_lambda},
    {"quote", "(quote datum)", 1, 1, .expression = expand_quote},
    {"set!", "(set! name value)", 2, 2, .expression = expand_set},
    {"begin", "(begin form ...)", 0, ANY_NUMBER, .splice = splice_begin},
    {"syntax-error", "(syntax-error \"message\" datum ...)", 1, ANY_NUMBER, .expression = expand_syntax_error},
    {0}};
