// For --emit=scopes, the resolver is told of the program as it is written. Otherwise it is told
// only of what can run, the standard library included, after known calls are rewritten.
#include "frontend/languages/scheme/check.h"

#include "frontend/languages/scheme/expander.h"
#include "frontend/languages/scheme/known_calls.h"

typedef struct Checker {
  Resolver *resolver;
  Arena *arena;
  const Program *program;
  bool as_written;
} Checker;

static void check(Checker *checker, Node *node);

static Binder *add_binder(Checker *checker, const Variable *variable, Position position) {
  Storage storage = variable->body == checker->program->body ? STORAGE_GLOBAL : STORAGE_LOCAL;
  Binder *binder =
      resolver_add_binder(checker->resolver, (Binder){variable->name, position, variable->role, .storage = storage,
                                                      .type = IR_VALUE, .set_first = true});
  resolver_show(checker->resolver, binder->name, binder);
  return binder;
}

static void declare(Checker *checker, Variable *variable) {
  Binder *binder = variable->binder = add_binder(checker, variable, variable->position);
  binder->assigned = variable->assigned;
  // A continuation copies the stack, so what changes must not live there.
  binder->captured = checker->program->reenters && (variable->assigned || binder->storage == STORAGE_GLOBAL);
}

static void declare_procedure(Checker *checker, Variable *variable, const Node *procedure) {
  variable->procedure = procedure;
  for_each (clause, procedure->clauses)
    clause->binder = is_simple(procedure) || checker->as_written ? variable->binder : add_binder(checker, variable, 0);
}

// Variables.

// A top-level variable that is defined as another, or as a constant of one word, is that.
static const Node *fixed_value(const Checker *checker, const Variable *variable) {
  if (checker->as_written || variable->body != checker->program->body || variable->assigned || variable->is_undefined)
    return NULL;
  const Node *value = variable->item->value;
  if (value->kind == NODE_REFERENCE)
    return value->variable->assigned || value->variable->is_undefined ? NULL : value;
  return is_word(value) || (value->kind == NODE_CONSTANT && value->datum->kind == DATUM_NUMBER) ? value : NULL;
}

static void substitute(const Checker *checker, Node *node) {
  for (const Node *value; node->kind == NODE_REFERENCE && (value = fixed_value(checker, node->variable));)
    if (value->kind == NODE_REFERENCE)
      node->variable = value->variable;
    else
      *node = *value;
}

static void use_variable(Checker *checker, const Node *reference, Use use) {
  Variable *variable = reference->variable;
  Resolver *resolver = checker->resolver;
  if (variable->is_undefined && !checker->as_written)
    return;
  if (variable->is_undefined && !variable->binder) {
    variable->binder = arena_new(checker->arena, Binder, variable->name, .storage = STORAGE_UNBOUND,
                                 .owner = resolver->functions.items[0]);
    vector_push(checker->arena, resolver->unbound, variable->binder);
  }
  if (!variable->binder)
    variable->binder = arena_new(checker->arena, Binder, variable->name, .storage = STORAGE_BUILT_IN);
  bool is_spelt = variable->position || variable->binder->storage >= STORAGE_BUILT_IN;
  resolver_use(resolver, variable->binder, is_spelt ? reference->position : 0, use);
}

// Procedures.

static FunctionScope *open_function(Checker *checker, Binder *binder, const Node *procedure, Position end) {
  FunctionScope *scope = resolver_open_function(checker->resolver, binder, procedure->position, end);
  scope->name = procedure->name ?: scope->name;
  scope->position = procedure->position ? scope->position : 0;
  return scope;
}

static void check_procedure(Checker *checker, Node *procedure, Binder *binder) {
  bool has_chooser = !is_simple(procedure) && !checker->as_written;
  for_each (clause, procedure->clauses) {
    if (has_chooser && !clause->binder)
      clause->binder = add_binder(checker, scheme_hidden_variable(checker->arena), 0);
    procedure->scope = clause->scope = open_function(checker, clause->binder, procedure, clause->end);
    for_each (parameter, clause->parameters)
      declare(checker, parameter);
    check(checker, clause->body);
    resolver_close_function(checker->resolver);
  }
  if (!has_chooser)
    return;
  procedure->scope = open_function(checker, binder, procedure, 0);
  procedure->scope->position = 0;
  for_each (clause, procedure->clauses)
    resolver_use(checker->resolver, clause->binder, 0, USE_CALL);
  resolver_close_function(checker->resolver);
}

static Clause *clause_for(const Node *procedure, uint32_t count) {
  for_each (clause, procedure->clauses)
    if (clause->has_rest ? count >= required_count(clause) : count == required_count(clause))
      return clause;
  return NULL;
}

static void check_callee(Checker *checker, Node *call) {
  Node *callee = call->children.items[0];
  const Node *procedure = callee->kind == NODE_REFERENCE ? callee->variable->procedure : NULL;
  uint32_t count = call->children.count - 1;
  call->clause = procedure ? clause_for(procedure, count) : NULL;
  if (procedure && !call->clause && call->position)
    diagnostics_warning(checker->resolver->compilation, call->position, "%s, but is given %u",
                        scheme_describe_arity(checker->arena, procedure), count);
  if (call->clause && !checker->as_written)
    resolver_use(checker->resolver, call->clause->binder, 0, USE_CALL);
  else if (callee->kind == NODE_REFERENCE)
    use_variable(checker, callee, checker->as_written ? USE_CALL : USE_READ);
  else
    check(checker, callee);
}

static void check_call(Checker *checker, Node *call) {
  substitute(checker, call->children.items[0]);
  if (!checker->as_written && scheme_rewrite_known_call(checker->arena, call)) {
    check(checker, call);
    return;
  }
  check_callee(checker, call);
  for (uint32_t i = 1; i < call->children.count; i++)
    check(checker, call->children.items[i]);
}

// Scopes.

static void check_let(Checker *checker, Node *node) {
  const Clause *clause = node->clause;
  resolver_open_scope(checker->resolver, node->position, clause->end);
  if (node->variable)
    declare(checker, node->variable);
  for_each (variable, clause->parameters) {
    Node *value = node->children.items[variable_index];
    declare(checker, variable);
    if (node->kind == NODE_LET && value->kind == NODE_PROCEDURE && !variable->assigned) {
      declare_procedure(checker, variable, value);
      check_procedure(checker, value, variable->binder);
    } else {
      check(checker, value);
    }
  }
  check(checker, clause->body);
  resolver_close_scope(checker->resolver);
}

static Items items_to_check(const Checker *checker, const Body *body) {
  if (checker->as_written)
    return body->items;
  Items items = {0};
  for_each (step, body->steps) {
    for_each (procedure, step.procedures)
      vector_push(checker->arena, items, procedure);
    if (step.item)
      vector_push(checker->arena, items, step.item);
  }
  return items;
}

static void check_body(Checker *checker, const Body *body, Position start) {
  Items items = items_to_check(checker, body);
  resolver_open_scope(checker->resolver, start, body->end);
  for_each (item, items) {
    if (item->variable && item->variable->item == item)
      declare(checker, item->variable);
    if (defines_procedure(item))
      declare_procedure(checker, item->variable, item->value);
  }
  for_each (item, items)
    if (defines_procedure(item))
      check_procedure(checker, item->value, item->variable->binder);
    else
      check(checker, item->value);
  resolver_close_scope(checker->resolver);
}

static void check(Checker *checker, Node *node) {
  substitute(checker, node);
  switch (node->kind) {
  case NODE_REFERENCE: use_variable(checker, node, USE_READ); break;
  case NODE_ASSIGN:
    use_variable(checker, node->children.items[0], USE_ASSIGN);
    check(checker, node->children.items[1]);
    break;
  case NODE_PROCEDURE: check_procedure(checker, node, NULL); break;
  case NODE_CALL: check_call(checker, node); break;
  case NODE_LET:
  case NODE_LOOP: check_let(checker, node); break;
  case NODE_BODY: check_body(checker, node->body, node->position); break;
  default: for_each (child, node->children) check(checker, child);
  }
}

void scheme_resolve(Resolver *resolver, const Program *program) {
  check_body(&(Checker){resolver, resolver->compilation->arena, program, resolver->allows_unbound}, program->body, 1);
}

void scheme_check(Resolver *resolver, void *program) {
  scheme_expand_program(resolver->compilation, program, !resolver->allows_unbound);
  if (resolver->compilation->error_count == 0)
    scheme_resolve(resolver, program);
}
