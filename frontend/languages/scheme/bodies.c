// Bodies and definitions. A body is gone through twice: first to find what it defines, and
// then to expand the values, which may refer to any of that.
#include "frontend/languages/scheme/expander.h"

Body *scheme_new_body(Expander *expander) {
  return arena_new(expander->arena, Body, .procedure_depth = expander->procedure_depth);
}

// At the top level a name can be defined again. What came before still has the old meaning
// if either is a macro; a variable is only assigned.
static Variable *define_name(Scan *scan, const Datum *identifier, bool as_macro) {
  const Meaning *before = scheme_meaning_here(scan->environment, identifier);
  if (before && !scan->environment->is_top_level)
    scheme_expansion_error(scan->expander, identifier->position, "'%s' is already defined in this scope",
                           identifier->name);
  else if (before && (as_macro || !before->variable))
    scheme_finish_scan(scan);
  return before && !as_macro ? before->variable : NULL;
}

static Variable *define_variable(Scan *scan, const Datum *identifier, const char *role) {
  if (scan->environment->is_lasting) {
    const Meaning *before = scheme_meaning_of(scan->expander, scan->environment, identifier);
    bool stays = before && before->variable && before->variable->is_standard && scan->environment->overrides_standard;
    scan->expander->has_changed_syntax |=
        before && !stays && !(before->variable && scheme_meaning_here(scan->environment, identifier));
  }
  Variable *variable = define_name(scan, identifier, false);
  if (variable) {
    variable->assigned |= !variable->is_undefined;
    variable->is_undefined = false;
    return variable;
  }
  const Environment *imports = scan->environment->is_top_level ? scan->environment->parent : NULL;
  const Meaning *imported = imports ? scheme_meaning_here(imports, identifier) : NULL;
  variable = scheme_bind_variable(scan->expander, scan->environment, identifier, role);
  variable->body = scan->body;
  variable->is_standard = scan->environment == scan->expander->standard;
  if (imported && imported->variable && imported->variable->is_standard)
    variable->hidden = imported->variable;
  return variable;
}

Item *scheme_add_item(Scan *scan, const Datum *identifier, const char *role) {
  Variable *variable = identifier ? define_variable(scan, identifier, role) : NULL;
  Item *item = arena_new(scan->expander->arena, Item, variable, .environment = scan->environment);
  if (variable && !variable->item)
    variable->item = item;
  // What the standard library defines is expanded only when order.c reaches it.
  if (scan->environment != scan->expander->standard) {
    vector_push(scan->expander->arena, scan->body->items, item);
    vector_push(scan->expander->arena, scan->unexpanded, item);
  }
  return item;
}

static void scan_form(Scan *scan, const Datum *form) {
  Expander *expander = scan->expander;
  const Meaning *head = scheme_expand_head(expander, scan->environment, &form);
  const Form *special = head ? head->form : NULL;
  FormUse use;
  if (!special || special->expression)
    scheme_add_item(scan, NULL, NULL)->form = form;
  else if (!scheme_take_apart(expander, scan->environment, special, form, &use))
    return;
  else if (special->definition)
    special->definition(scan, &use);
  else
    scheme_scan_forms(scan, special->splice(expander, &use));
}

void scheme_scan_forms(Scan *scan, Datums forms) {
  scan->expander->depth++;
  for_each (form, forms)
    if (scheme_spend(scan->expander, form->position, 1))
      scan_form(scan, form);
  scan->expander->depth--;
}

// (define ((f a) b) body) is short for (define (f a) (lambda (b) body)).
static Node *expand_defined_procedure(Expander *expander, const Item *item) {
  const Datum *form = item->form;
  const Datum *header = form->tail->head;
  const Datum *body = form->tail->tail;
  for (; is_pair(header->head); header = header->head) {
    const Datum *lambda =
        arena_new(expander->arena, Datum, DATUM_IDENTIFIER, form->position, .name = "lambda",
                  .original = scheme_new_symbol(expander, "lambda"), .environment = expander->standard);
    const Datum *inner = scheme_datum_pair(expander->arena, form->position, lambda,
                                           scheme_datum_pair(expander->arena, form->position, header->tail, body));
    body = scheme_datum_list(expander->arena, form->position, (Datums){&inner, 1, 0}, NULL);
  }
  return scheme_expand_procedure(expander, item->environment, form->position, header->tail,
                                 scheme_datum_elements(expander->arena, body, NULL));
}

void scheme_expand_item(Expander *expander, Body *body, Item *item) {
  if (item->value)
    return;
  Item *outer = body->current;
  body->current = item;
  item->value = item->is_procedure_form ? expand_defined_procedure(expander, item)
                                        : scheme_expand(expander, item->environment, item->form);
  body->current = outer;
  if (item->variable && item->value->kind == NODE_PROCEDURE)
    item->value->name = item->variable->name;
}

void scheme_finish_scan(Scan *scan) {
  for_each (item, scan->unexpanded)
    scheme_expand_item(scan->expander, scan->body, item);
  scan->unexpanded.count = 0;
}

Node *scheme_finish_body(Expander *expander, Body *body, Position position) {
  Nodes expressions = {0};
  for_each (item, body->items)
    if (!item->variable)
      vector_push(expander->arena, expressions, item->value);
  if (expressions.count > 0 && expressions.count == body->items.count)
    return expressions.count == 1 ? expressions.items[0]
                                  : scheme_new_node(expander->arena, NODE_SEQUENCE, 0, expressions);
  scheme_order_body(expander, body);
  return arena_new(expander->arena, Node, NODE_BODY, position, .body = body);
}

Node *scheme_expand_body(Expander *expander, Environment *environment, Datums forms) {
  Scan scan = {expander, scheme_new_body(expander), .environment = scheme_new_environment(expander, environment)};
  scan.body->end = scheme_end_of_forms(forms);
  scheme_scan_forms(&scan, forms);
  scheme_finish_scan(&scan);
  return scheme_finish_body(expander, scan.body, forms.items[0]->position);
}

static void scan_define(Scan *scan, const FormUse *use) {
  const Datum *name = use->operands.items[0];
  bool is_procedure = is_pair(name);
  while (is_pair(name))
    name = name->head;
  if (!is_identifier(name) || (is_procedure ? use->operands.count < 2 : use->operands.count > 2)) {
    scheme_usage_error(scan->expander, use, use->position);
    return;
  }
  Item *item = scheme_add_item(scan, name, is_procedure ? "procedure" : "variable");
  item->is_procedure_form = is_procedure;
  item->form = is_procedure              ? use->whole
               : use->operands.count > 1 ? use->operands.items[1]
                                         : scheme_datum_constant(scan->expander->arena, use->position, RHO_UNSPECIFIED);
}

static void scan_define_syntax(Scan *scan, const FormUse *use) {
  Expander *expander = scan->expander;
  const Datum *name = use->operands.items[0];
  if (!is_identifier(name)) {
    scheme_usage_error(expander, use, name->position);
    return;
  }
  define_name(scan, name, true);
  expander->has_changed_syntax |= scan->environment->is_top_level;
  if (scan->environment->key_prefix)
    vector_push(expander->arena, expander->shared_macros, use->whole);
  scheme_bind_meaning(expander, scan->environment, name,
                      scheme_syntax_meaning(expander, scan->environment, use->operands.items[1]));
}

const Form scheme_definition_forms[] = {
    {"define", "(define name value) or (define (name parameter ...) body ...)", 1, ANY_NUMBER,
     .definition = scan_define},
    {"define-syntax", "(define-syntax name (syntax-rules ...))", 2, 2, .definition = scan_define_syntax},
    {0}};
