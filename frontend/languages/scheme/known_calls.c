#include "frontend/languages/scheme/known_calls.h"

#include "frontend/support/scanner.h"

static Nodes arguments_of(const Node *call) { return (Nodes){call->children.items + 1, call->children.count - 1, 0}; }

static Clause *only_clause(const Node *node) {
  bool simple = node->kind == NODE_PROCEDURE && node->clauses.count == 1 && !node->clauses.items[0]->has_rest;
  return simple ? node->clauses.items[0] : NULL;
}

// (+ a b c) is (+ (+ a b) c).
static Node *nest_left(Arena *arena, const Node *call) {
  Nodes arguments = arguments_of(call);
  Node *result = arguments.items[0];
  for (uint32_t i = 1; i < arguments.count; i++)
    result =
        scheme_new_node(arena, NODE_CALL, call->position,
                        NODES(arena_copy(arena, call->children.items[0], sizeof(Node)), result, arguments.items[i]));
  return result;
}

static Node *receive_values(Arena *arena, Position position, Node *producer, const Clause *consumer) {
  Variable *results = scheme_hidden_variable(arena);
  Nodes values = {0};
  for (uint32_t i = 0; i < consumer->parameters.count; i++)
    vector_push(arena, values,
                scheme_primitive_node(
                    arena, 0, &scheme_primitives[SCHEME_VALUES_REF],
                    NODES(scheme_reference_node(arena, 0, results), scheme_constant_node(arena, rho_integer(i)))));
  Node *check = scheme_primitive_node(arena, position, &scheme_primitives[SCHEME_CHECK_VALUES],
                                      NODES(scheme_reference_node(arena, 0, results),
                                            scheme_constant_node(arena, rho_integer(values.count)),
                                            scheme_constant_node(arena, RHO_FALSE)));
  return scheme_let_node(
      arena, (Variables){&results, 1, 0}, NODES(scheme_new_node(arena, NODE_CALL, position, NODES(producer))),
      scheme_new_node(arena, NODE_SEQUENCE, 0,
                      NODES(check, scheme_let_node(arena, consumer->parameters, values, consumer->body))));
}

static Node *rewrite_standard(Arena *arena, const Node *call, Name name) {
  Nodes arguments = arguments_of(call);
  uint32_t count = arguments.count;
  if (count == 1 && string_equal(name, "not"))
    return scheme_new_node(
        arena, NODE_IF, 0,
        NODES(arguments.items[0], scheme_constant_node(arena, RHO_FALSE), scheme_constant_node(arena, RHO_TRUE)));
  if (count > 2 && text_has_word("+ - * / min max", name))
    return nest_left(arena, call);
  if (count == 2 && text_has_word("eq? eqv? equal?", name) &&
      (is_word(arguments.items[0]) || is_word(arguments.items[1])))
    return scheme_operation_node(arena, 0, OP_EQUAL, 0, arguments);
  if (count == 2 && string_equal(name, "call-with-values") && only_clause(arguments.items[1]))
    return receive_values(arena, call->position, arguments.items[0], only_clause(arguments.items[1]));
  if (string_equal(name, "values"))
    return count == 1 ? arguments.items[0] : scheme_operation_node(arena, 0, OP_OBJECT, RHO_VALUES, arguments);
  return count > 0 && string_equal(name, "vector") ? scheme_operation_node(arena, 0, OP_OBJECT, RHO_ARRAY, arguments)
                                                   : NULL;
}

bool scheme_rewrite_known_call(Arena *arena, Node *call) {
  const Node *callee = call->children.items[0];
  const Clause *clause = only_clause(callee);
  const Node *better = NULL;
  if (clause && clause->parameters.count == arguments_of(call).count)
    better = scheme_let_node(arena, clause->parameters, arguments_of(call), clause->body);
  else if (callee->kind == NODE_REFERENCE && callee->variable->is_standard)
    better = rewrite_standard(arena, call, callee->variable->name);
  if (better)
    *call = *better;
  return better;
}
