#include "frontend/support/operators.h"

// `floor` is a pointer because a language may renumber its ranks while an operand is parsed.
static bool binds_inside(const Precedence *precedence, const Precedence *floor) {
  return precedence->rank > floor->rank || (precedence == floor && floor->associativity == ASSOCIATES_RIGHT);
}

static void *climb(Parser *parser, const OperatorGrammar *grammar, const Precedence *floor) {
  void *left = grammar->parse_operand(parser);
  const Operator *previous = NULL;
  for (const Operator *op; (op = grammar->peek(parser)) && binds_inside(op->precedence, floor); previous = op) {
    Position position = parser_position(parser);
    if (previous && previous->precedence == op->precedence && op->precedence->associativity == ASSOCIATES_NOT)
      parser_fail(parser, position, "'%s' cannot follow '%s' without parentheses", op->spelling, previous->spelling);
    parser_count_operator(parser);
    parser_advance_part(parser, (uint32_t)strlen(op->spelling));
    left = grammar->combine(parser, op, position, left, climb(parser, grammar, op->precedence));
  }
  return left;
}

void *operators_parse(Parser *parser, const OperatorGrammar *grammar, int rank) {
  if (parser->open_expressions++ == 0)
    parser->operators = 0;
  parser_enter(parser);
  void *tree = climb(parser, grammar, &(Precedence){rank, ASSOCIATES_LEFT});
  parser_leave(parser);
  parser->open_expressions--;
  return tree;
}

const Operator *operators_find(const Parser *parser, const Operator *table, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (parser_at(parser, table[i].spelling))
      return &table[i];
  return NULL;
}
