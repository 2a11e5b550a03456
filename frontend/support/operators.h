// Parses binary operators by precedence climbing, for any language's tree.
#pragma once

#include "frontend/support/parser.h"

typedef enum Associativity { ASSOCIATES_LEFT, ASSOCIATES_RIGHT, ASSOCIATES_NOT } Associativity;

typedef struct Precedence {
  int rank; // from 1; a higher rank binds tighter
  Associativity associativity;
} Precedence;

typedef struct Operator {
  const char *spelling;
  const Precedence *precedence;
  int meaning; // the language's own code
} Operator;

// The callbacks get the Parser, which a language may make the first member of its own state.
typedef struct OperatorGrammar {
  // The operator that the next token starts with, or null. Consumes nothing.
  const Operator *(*peek)(Parser *parser);
  void *(*parse_operand)(Parser *parser);
  void *(*combine)(Parser *parser, const Operator *op, Position position, void *left, void *right);
} OperatorGrammar;

// Parses operands joined by operators that bind tighter than `rank`; 0 takes all.
void *operators_parse(Parser *parser, const OperatorGrammar *grammar, int rank);

// A `peek` for a fixed table.
const Operator *operators_find(const Parser *parser, const Operator *table, size_t count);
