// `if`, `and`, `or`, `cond` and `case`. As macros, the last four would take time that grows
// with the square of their length.
#include "frontend/languages/scheme/expander.h"

static Node *expand_if(Expander *expander, const FormUse *use) {
  Node *node = scheme_new_node(expander->arena, NODE_IF, 0, NO_NODES);
  for_each (operand, use->operands)
    vector_push(expander->arena, node->children, scheme_expand(expander, use->environment, operand));
  if (node->children.count < 3)
    vector_push(expander->arena, node->children, scheme_constant_node(expander->arena, RHO_UNSPECIFIED));
  return node;
}

static Node *join_tests(Arena *arena, Nodes tests, bool all) {
  Node *joined = tests.count ? vector_pop(tests) : scheme_constant_node(arena, all ? RHO_TRUE : RHO_FALSE);
  while (tests.count > 0) {
    Node *test = vector_pop(tests);
    joined = all ? scheme_new_node(arena, NODE_IF, 0, NODES(test, joined, scheme_constant_node(arena, RHO_FALSE)))
                 : scheme_new_node(arena, NODE_OR, 0, NODES(test, joined));
  }
  return joined;
}

static Node *expand_tests(Expander *expander, const FormUse *use, bool all) {
  Nodes tests = {0};
  for_each (operand, use->operands)
    vector_push(expander->arena, tests, scheme_expand(expander, use->environment, operand));
  return join_tests(expander->arena, tests, all);
}

static Node *expand_and(Expander *expander, const FormUse *use) { return expand_tests(expander, use, true); }
static Node *expand_or(Expander *expander, const FormUse *use) { return expand_tests(expander, use, false); }

static bool has_arrow(Expander *expander, const FormUse *use, Datums clause) {
  return clause.count == 3 && scheme_is_keyword(expander, use->environment, clause.items[1], "=>");
}

// What follows a clause's test. After `=>` it is a procedure, which is given `subject`.
static Node *expand_outcome(Expander *expander, const FormUse *use, Datums clause, Variable *subject) {
  if (!subject || !has_arrow(expander, use, clause))
    return scheme_expand_sequence(expander, use->environment, datums_from(clause, 1));
  Node *receiver = scheme_expand(expander, use->environment, clause.items[2]);
  return scheme_new_node(expander->arena, NODE_CALL, clause.items[2]->position,
                         NODES(receiver, scheme_reference_node(expander->arena, 0, subject)));
}

// These two put a clause in `*hole`, and return the hole for the clauses after it.
typedef Node **ClauseAdder(Expander *expander, const FormUse *use, Datums clause, Variable *subject, Node **hole);

static Node **add_choice(Expander *expander, Node *test, Node *outcome, Node **hole) {
  *hole = scheme_new_node(expander->arena, NODE_IF, 0, NODES(test, outcome, NULL));
  return &(*hole)->children.items[2];
}

static Node **add_cond_clause(Expander *expander, const FormUse *use, Datums clause, Variable *subject, Node **hole) {
  Arena *arena = expander->arena;
  Node *test = scheme_expand(expander, use->environment, clause.items[0]);
  if (clause.count == 1) {
    *hole = scheme_new_node(arena, NODE_OR, 0, NODES(test, NULL));
    return &(*hole)->children.items[1];
  }
  if (has_arrow(expander, use, clause)) {
    subject = scheme_hidden_variable(arena);
    *hole = scheme_let_node(arena, (Variables){&subject, 1, 0}, NODES(test), NULL);
    hole = &(*hole)->clause->body;
    test = scheme_reference_node(arena, 0, subject);
  }
  return add_choice(expander, test, expand_outcome(expander, use, clause, subject), hole);
}

static Node **add_case_clause(Expander *expander, const FormUse *use, Datums clause, Variable *subject, Node **hole) {
  Datums data;
  Nodes tests = {0};
  if (scheme_take_list(expander, use, clause.items[0], 0, ANY_NUMBER, &data))
    for_each (datum, data)
      vector_push(expander->arena, tests,
                  scheme_call_standard(expander, 0, "eqv?",
                                       NODES(scheme_reference_node(expander->arena, 0, subject),
                                             scheme_expand_quotation(expander, datum))));
  return add_choice(expander, join_tests(expander->arena, tests, false), expand_outcome(expander, use, clause, subject),
                    hole);
}

static Node *expand_clauses(Expander *expander, const FormUse *use, Datums clauses, Variable *subject,
                            ClauseAdder *add) {
  Node *whole;
  Node **hole = &whole;
  Node *otherwise = scheme_constant_node(expander->arena, RHO_UNSPECIFIED);
  Datums parts;
  for_each (clause, clauses)
    if (!scheme_take_list(expander, use, clause, 1, ANY_NUMBER, &parts))
      break;
    else if (!scheme_is_keyword(expander, use->environment, parts.items[0], "else"))
      hole = add(expander, use, parts, subject, hole);
    else if (clause_index + 1 < clauses.count)
      scheme_expansion_error(expander, clause->position, "the 'else' clause must be the last");
    else
      otherwise = expand_outcome(expander, use, parts, subject);
  *hole = otherwise;
  return whole;
}

static Node *expand_cond(Expander *expander, const FormUse *use) {
  return expand_clauses(expander, use, use->operands, NULL, add_cond_clause);
}

static Node *expand_case(Expander *expander, const FormUse *use) {
  Variable *subject = scheme_hidden_variable(expander->arena);
  Node *key = scheme_expand(expander, use->environment, use->operands.items[0]);
  return scheme_let_node(expander->arena, (Variables){&subject, 1, 0}, NODES(key),
                         expand_clauses(expander, use, datums_from(use->operands, 1), subject, add_case_clause));
}

const Form scheme_conditional_forms[] = {
    {"if", "(if test then) or (if test then else)", 2, 3, .expression = expand_if},
    {"and", "(and test ...)", 0, ANY_NUMBER, .expression = expand_and},
    {"or", "(or test ...)", 0, ANY_NUMBER, .expression = expand_or},
    {"cond", "(cond (test expression ...) ... (else expression ...))", 0, ANY_NUMBER, .expression = expand_cond},
    {"case", "(case key ((datum ...) expression ...) ... (else expression ...))", 1, ANY_NUMBER,
     .expression = expand_case},
    {0}};
