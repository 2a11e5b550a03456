#include "frontend/languages/imp/check.h"

#include "frontend/support/diagnostics.h"

enum { VARIABLES, FUNCTIONS };

static bool binds_in_block(const ImpNode *node) {
  return node->kind == IMP_LET || (node->kind >= IMP_FOR_UP_TO && node->kind <= IMP_FOR_WHILE);
}

static void declare(Resolver *resolver, ImpNode *node, const char *role) {
  bool function = node->kind == IMP_FUNCTION;
  node->binder = resolver_declare(resolver, (Binder){node->name, node->position, role, function ? FUNCTIONS : VARIABLES,
                                                     function ? STORAGE_GLOBAL : STORAGE_LOCAL,
                                                     function ? IR_VALUE : IR_I64, .meaning = node});
}

// Declares each name that is assigned where nothing binds it. `bound` holds the names of
// the `let`s and `for`s around the statement.
static void declare_implicit(Resolver *resolver, ImpNode *statement, Map *bound) {
  Arena *arena = resolver->compilation->arena;
  uint64_t key = key_of_pointer(statement->name);
  void *outer = map_get(bound, key);
  if (statement->kind == IMP_ASSIGN && !outer && !resolver_find(resolver, VARIABLES, statement->name))
    declare(resolver, statement, "variable");
  if (binds_in_block(statement))
    map_put(arena, bound, key, statement);
  for_each (child, statement->children)
    if (child->kind < IMP_NUMBER)
      declare_implicit(resolver, child, bound);
  if (binds_in_block(statement))
    map_put(arena, bound, key, outer);
}

static void check_call(Resolver *resolver, ImpNode *call) {
  call->binder = resolver_look_up(resolver, FUNCTIONS, call->name, call->position, USE_CALL);
  const ImpNode *function = call->binder->meaning;
  uint32_t wanted = function ? function->children.count - 1 : call->children.count;
  if (wanted != call->children.count)
    diagnostics_error(resolver->compilation, call->position, "'%s' takes %u argument%s, but is given %u", call->name,
                      wanted, plural(wanted), call->children.count);
}

static void check_expression(Resolver *resolver, ImpNode *node, bool as_condition) {
  if (as_condition != (node->kind >= IMP_TRUTH))
    diagnostics_error(resolver->compilation, node->position,
                      as_condition ? "a condition is needed here, but this is a number; compare it, as in 'n != 0'"
                                   : "a number is needed here, but this is a condition");
  if (node->kind == IMP_VARIABLE)
    node->binder = resolver_look_up(resolver, VARIABLES, node->name, node->position, USE_READ);
  if (node->kind == IMP_CALL)
    check_call(resolver, node);
  for_each (operand, node->children)
    check_expression(resolver, operand, node->kind >= IMP_NOT);
}

static void check_statement(Resolver *resolver, ImpNode *node) {
  if (node->kind == IMP_ASSIGN)
    node->binder = resolver_look_up(resolver, VARIABLES, node->name, node->position, USE_ASSIGN);
  // A `let` or a `for` binds in its block, and the third form of `for` also in its condition and step.
  uint32_t first_bound = node->kind == IMP_FOR_WHILE ? 1 : node->children.count - 1;
  uint32_t condition = node->kind == IMP_IF || node->kind == IMP_WHILE ? 0
                       : node->kind == IMP_FOR_WHILE                   ? 1
                                                                       : UINT32_MAX;
  for_each (child, node->children) {
    if (binds_in_block(node) && child_index == first_bound) {
      resolver_open_scope(resolver, node->kind == IMP_FOR_WHILE ? node->position : child->position,
                          vector_last(node->children)->end);
      declare(resolver, node, node->kind == IMP_LET ? "variable" : "counter");
    }
    if (child->kind < IMP_NUMBER)
      check_statement(resolver, child);
    else
      check_expression(resolver, child, child_index == condition);
  }
  if (binds_in_block(node))
    resolver_close_scope(resolver);
}

// Whether what follows the statement can be reached from it.
static bool can_finish(const ImpNode *node) {
  ImpNode **children = node->children.items;
  switch (node->kind) {
  case IMP_RETURN: return false;
  case IMP_LET: return can_finish(children[1]);
  case IMP_IF: return node->children.count < 3 || can_finish(children[1]) || can_finish(children[2]);
  case IMP_WHILE:
  case IMP_FOR_WHILE: {
    const ImpNode *condition = children[node->kind == IMP_FOR_WHILE];
    return condition->kind != IMP_TRUTH || !condition->number;
  }
  case IMP_BLOCK:
    for_each (statement, node->children)
      if (!can_finish(statement))
        return false;
    return true;
  case IMP_CASE:
    for (uint32_t i = 2; i < node->children.count; i += 2)
      if (can_finish(children[i]))
        return true;
    return false;
  default: return true;
  }
}

static void check_body(Resolver *resolver, ImpNode *owner) {
  owner->scope = resolver->scope;
  declare_implicit(resolver, vector_last(owner->children), &(Map){0});
  check_statement(resolver, vector_last(owner->children));
}

static void check_function(Resolver *resolver, ImpNode *function) {
  const ImpNode *body = vector_last(function->children);
  resolver_open_function(resolver, function->binder, body->position, body->end);
  for_each (parameter, function->children)
    if (parameter != body)
      declare(resolver, parameter, "parameter");
  check_body(resolver, function);
  resolver_close_function(resolver);
  if (can_finish(body))
    diagnostics_error(resolver->compilation, body->end, "'%s' can reach its end without 'return'", function->name);
}

void imp_check(Resolver *resolver, void *tree) {
  ImpNode *program = tree;
  const ImpNode *body = vector_last(program->children);
  resolver_open_scope(resolver, program->position, body->end);
  for_each (function, program->children)
    if (function != body)
      declare(resolver, function, "function");
  // The top level's variables are declared last, so no function sees them.
  for_each (function, program->children)
    if (function != body)
      check_function(resolver, function);
  resolver_open_scope(resolver, body->position, body->end);
  check_body(resolver, program);
  resolver_close_scope(resolver);
  resolver_close_scope(resolver);
}
