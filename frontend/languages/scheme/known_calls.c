// Rewrites calls whose callee is known. Each function shows its rewriting.
#include "frontend/languages/scheme/known_calls.h"

#include "frontend/support/scanner.h"

// (+ a b c) is (+ (+ a b) c).
static Node *nest_left(Arena *arena, Position position, const Call *call) {
  Node *result = NULL;
  for_each (argument, call->arguments) {
    if (result) {
      Node *callee = arena_copy(arena, call->callee, sizeof(Node));
      result = scheme_call_node(arena, position, callee, NODES(result, argument));
    } else {
      result = argument;
    }
  }
  return result;
}

// (call-with-values producer (lambda (a b) body)) is
// (let ((results (producer))) (check that there are two) (let ((a first-result) (b second-result)) body)).
static Node *receive_values(Arena *arena, Position position, Node *producer, const Clause *consumer) {
  assert(!consumer->has_rest);
  Variable *results = scheme_hidden_variable(arena);
  Nodes values = {0};
  for (uint32_t i = 0; i < consumer->parameters.count; i++) {
    Nodes operands = NODES(scheme_reference_node(arena, 0, results), scheme_constant_node(arena, rho_integer(i)));
    vector_push(arena, values, scheme_primitive_node(arena, 0, &scheme_primitives[SCHEME_VALUES_REF], operands));
  }
  Node *count = scheme_constant_node(arena, rho_integer(values.count));
  Node *or_more = scheme_constant_node(arena, RHO_FALSE);
  Node *check = scheme_primitive_node(arena, position, &scheme_primitives[SCHEME_CHECK_VALUES],
                                      NODES(scheme_reference_node(arena, 0, results), count, or_more));
  Node *consume = scheme_let_node(arena, consumer->parameters, values, consumer->body);
  Node *produce = scheme_call_node(arena, position, producer, NO_NODES);
  return scheme_let_one_node(arena, results, produce, scheme_sequence_node(arena, NODES(check, consume)));
}

// (not x) is (if x #f #t), and (values x) is x.
static Node *rewrite_unary(Arena *arena, Name name, Node *argument) {
  if (string_equal(name, "not"))
    return scheme_if_node(arena, argument, scheme_constant_node(arena, RHO_FALSE),
                          scheme_constant_node(arena, RHO_TRUE));
  if (string_equal(name, "values"))
    return argument;
  return NULL;
}

// (equal? x 'a) compares two words.
static Node *rewrite_binary(Arena *arena, Position position, Name name, Node *first, Node *second) {
  if (text_has_word("eq? eqv? equal?", name) && (is_word(first) || is_word(second)))
    return scheme_same_node(arena, first, second);
  const Clause *consumer = scheme_only_clause(second);
  if (string_equal(name, "call-with-values") && consumer)
    return receive_values(arena, position, first, consumer);
  return NULL;
}

// (vector a b) and (values a b) make their object at once, with no list of the arguments.
static Node *rewrite_constructor(Arena *arena, Name name, Nodes arguments) {
  if (string_equal(name, "values"))
    return scheme_object_node(arena, RHO_VALUES, arguments);
  if (string_equal(name, "vector") && arguments.count > 0)
    return scheme_object_node(arena, RHO_ARRAY, arguments);
  return NULL;
}

static Node *rewrite_standard(Arena *arena, Position position, const Call *call) {
  Name name = call->callee->reference.variable->name;
  Nodes arguments = call->arguments;
  Node *better = NULL;
  if (arguments.count == 1)
    better = rewrite_unary(arena, name, *arguments.items);
  else if (arguments.count == 2)
    better = rewrite_binary(arena, position, name, *arguments.items, vector_last(arguments));
  else if (arguments.count > 2 && text_has_word("+ - * / min max", name))
    better = nest_left(arena, position, call);
  if (better)
    return better;
  return rewrite_constructor(arena, name, arguments);
}

const Node *scheme_rewrite_known_call(Arena *arena, const Node *node) {
  assert(node->kind == NODE_CALL);
  const Call *call = &node->call;
  // ((lambda (a) body) x) is (let ((a x)) body).
  const Clause *clause = scheme_only_clause(call->callee);
  if (clause && clause->parameters.count == call->arguments.count)
    return scheme_let_node(arena, clause->parameters, call->arguments, clause->body);
  if (is_standard_reference(call->callee) && !call->callee->reference.variable->library)
    return rewrite_standard(arena, node->position, call);
  return NULL;
}
