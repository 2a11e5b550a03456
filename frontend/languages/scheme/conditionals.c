// `if`, `and`, `or`, `cond` and `case`. As macros, the last four would take time that grows
// with the square of their length.
#include "frontend/languages/scheme/expander.h"

// (if test consequent [alternative])
static Node *expand_if(Expander *expander, const FormUse *use) {
  Datums rest = use->operands;
  Node *test = scheme_expand(expander, use->environment, take_first(&rest));
  Node *consequent = scheme_expand(expander, use->environment, take_first(&rest));
  Node *alternative = scheme_expand_sequence(expander, use->environment, rest);
  return scheme_if_node(expander->arena, test, consequent, alternative);
}

// (and a b c) is (if a (if b c #f) #f).
static Node *expand_and(Expander *expander, const FormUse *use) {
  Arena *arena = expander->arena;
  Nodes tests = scheme_expand_each(expander, use->environment, use->operands);
  if (tests.count == 0)
    return scheme_constant_node(arena, RHO_TRUE);
  Node *joined = vector_pop(tests);
  while (tests.count > 0)
    joined = scheme_if_node(arena, vector_pop(tests), joined, scheme_constant_node(arena, RHO_FALSE));
  return joined;
}

// (or a b c) is (or a (or b c)).
static Node *join_with_or(Arena *arena, Nodes tests) {
  if (tests.count == 0)
    return scheme_constant_node(arena, RHO_FALSE);
  Node *joined = vector_pop(tests);
  while (tests.count > 0)
    joined = scheme_or_node(arena, vector_pop(tests), joined);
  return joined;
}

static Node *expand_or(Expander *expander, const FormUse *use) {
  return join_with_or(expander->arena, scheme_expand_each(expander, use->environment, use->operands));
}

// `cond` and `case` become a chain of `if`, each in the alternative of the one before.

typedef struct Chain {
  Expander *expander;
  const FormUse *use;
  Variable *key; // of a `case`; null for a `cond`
  Node **hole;   // where the next clause goes
} Chain;

static void add_choice(Chain *chain, Node *test, Node *outcome) {
  assert(!*chain->hole);
  Node *choice = scheme_if_node(chain->expander->arena, test, outcome, NULL);
  *chain->hole = choice;
  chain->hole = &choice->conditional.alternative;
}

// outcome = "=>" receiver | { expression }
static bool has_arrow(const Chain *chain, Datums outcome) {
  return outcome.count == 2 && scheme_is_keyword(chain->expander, chain->use->environment, first_of(outcome), "=>");
}

// A receiver is called with `subject`. If that is null, no arrow may stand here.
static Node *expand_outcome(const Chain *chain, Datums outcome, Variable *subject) {
  Expander *expander = chain->expander;
  if (!subject || !has_arrow(chain, outcome))
    return scheme_expand_sequence(expander, chain->use->environment, outcome);
  const Datum *receiver = vector_last(outcome);
  Node *callee = scheme_expand(expander, chain->use->environment, receiver);
  return scheme_call_node(expander->arena, receiver->position, callee,
                          NODES(scheme_reference_node(expander->arena, 0, subject)));
}

// clause = "(" test outcome ")"
static void add_cond_clause(Chain *chain, const Datum *test_form, Datums outcome) {
  Arena *arena = chain->expander->arena;
  Node *test = scheme_expand(chain->expander, chain->use->environment, test_form);
  if (outcome.count == 0) {
    Node *either = scheme_or_node(arena, test, NULL);
    *chain->hole = either;
    chain->hole = &either->disjunction.second;
  } else if (has_arrow(chain, outcome)) {
    Variable *subject = scheme_hidden_variable(arena);
    Node *holder = scheme_let_one_node(arena, subject, test, NULL);
    *chain->hole = holder;
    chain->hole = &holder->let.clause->body;
    add_choice(chain, scheme_reference_node(arena, 0, subject), expand_outcome(chain, outcome, subject));
  } else {
    add_choice(chain, test, expand_outcome(chain, outcome, NULL));
  }
}

// clause = "(" "(" { datum } ")" outcome ")"
static void add_case_clause(Chain *chain, const Datum *list, Datums outcome) {
  Expander *expander = chain->expander;
  Arena *arena = expander->arena;
  Nodes tests = {0};
  Datums data;
  if (scheme_take_list(expander, chain->use, list, 0, ANY_NUMBER, &data)) {
    for_each (datum, data) {
      Node *key = scheme_reference_node(arena, 0, chain->key);
      Node *candidate = scheme_expand_quotation(expander, datum);
      vector_push(arena, tests, scheme_call_standard(expander, 0, "eqv?", NODES(key, candidate)));
    }
  }
  add_choice(chain, join_with_or(arena, tests), expand_outcome(chain, outcome, chain->key));
}

// clauses = { clause } [ "(" "else" outcome ")" ]
static Node *expand_clauses(Expander *expander, const FormUse *use, Datums clauses, Variable *key) {
  Node *whole = NULL;
  Chain chain = {.expander = expander, .use = use, .key = key, .hole = &whole};
  Node *otherwise = scheme_constant_node(expander->arena, RHO_UNSPECIFIED);
  for_each (clause, clauses) {
    Datums outcome;
    if (!scheme_take_list(expander, use, clause, 1, ANY_NUMBER, &outcome))
      break;
    const Datum *selector = take_first(&outcome);
    bool is_else = scheme_is_keyword(expander, use->environment, selector, "else");
    bool is_last = clause_index + 1 == clauses.count;
    if (is_else && is_last)
      otherwise = expand_outcome(&chain, outcome, key);
    else if (is_else)
      scheme_expansion_error(expander, clause->position, "the 'else' clause must be the last");
    else if (key)
      add_case_clause(&chain, selector, outcome);
    else
      add_cond_clause(&chain, selector, outcome);
  }
  *chain.hole = otherwise;
  return whole;
}

// (cond clauses)
static Node *expand_cond(Expander *expander, const FormUse *use) {
  return expand_clauses(expander, use, use->operands, NULL);
}

// (case key clauses)
static Node *expand_case(Expander *expander, const FormUse *use) {
  Datums rest = use->operands;
  Variable *key = scheme_hidden_variable(expander->arena);
  Node *value = scheme_expand(expander, use->environment, take_first(&rest));
  return scheme_let_one_node(expander->arena, key, value, expand_clauses(expander, use, rest, key));
}

const Form scheme_conditional_forms[] = {
    {"if", "(if test then) or (if test then else)", .least = 2, .most = 3, .expression = expand_if},
    {"and", "(and test ...)", .most = ANY_NUMBER, .expression = expand_and},
    {"or", "(or test ...)", .most = ANY_NUMBER, .expression = expand_or},
    {"cond", "(cond (test expression ...) ... (else expression ...))", .most = ANY_NUMBER, .expression = expand_cond},
    {"case", "(case key ((datum ...) expression ...) ... (else expression ...))", .least = 1, .most = ANY_NUMBER,
     .expression = expand_case},
    {0}};
