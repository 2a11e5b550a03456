// Expressions and commands.
#include "frontend/languages/sos/parser.h"

#include "frontend/languages/sos/lexer.h"
#include "frontend/support/diagnostics.h"
#include "frontend/support/operators.h"

static const Precedence loosest = {SOS_RANK_OR, ASSOCIATES_LEFT}, both = {SOS_RANK_AND, ASSOCIATES_LEFT},
                        relation = {SOS_RANK_COMPARISON, ASSOCIATES_NOT}, adding = {SOS_RANK_SUM, ASSOCIATES_LEFT},
                        multiplying = {SOS_RANK_PRODUCT, ASSOCIATES_LEFT};

static const Operator operators[] = {
    {"or", &loosest, SOS_OR},
    {"&", &both, SOS_AND},
    {"=", &relation, SOS_EQUAL},
    {"<>", &relation, SOS_NOT_EQUAL},
    {"≠", &relation, SOS_NOT_EQUAL},
    {"<", &relation, SOS_LESS},
    {"<=", &relation, SOS_LESS_EQUAL},
    {"≤", &relation, SOS_LESS_EQUAL},
    {">", &relation, SOS_GREATER},
    {">=", &relation, SOS_GREATER_EQUAL},
    {"≥", &relation, SOS_GREATER_EQUAL},
    {"+", &adding, SOS_SUM},
    {"-", &adding, SOS_MINUS},
    {"*", &multiplying, SOS_TIMES},
    {"×", &multiplying, SOS_TIMES},
    {"/", &multiplying, SOS_QUOTIENT},
    {"mod", &multiplying, SOS_REMAINDER},
};

static const OperatorGrammar grammar;

SosNode *sos_add_child(Parser *parser, SosNode *parent, SosNode *child) {
  if (child)
    vector_push(parser->arena, parent->children, child);
  parent->end = parser_previous_end(parser);
  return parent;
}

SosNode *sos_node(Parser *parser, SosKind kind, Position position, SosNode *first, SosNode *second) {
  SosNode *node = arena_new(parser->arena, SosNode, .kind = kind, .position = position);
  return sos_add_child(parser, sos_add_child(parser, node, first), second);
}

SosNode *sos_parse_expression(Parser *parser) { return operators_parse(parser, &grammar, 0); }

// result = "begin" command "result" expression "end"
static SosNode *parse_result(Parser *parser, const Token *opener) {
  SosNode *command = sos_parse_command(parser);
  parser_expect(parser, "result");
  SosNode *node = sos_node(parser, SOS_RESULT, opener->position, command, sos_parse_expression(parser));
  parser_expect_closer(parser, "end", opener);
  return node;
}

// primary = number | "tt" | "ff" | name | "(" expression ")" | result
static SosNode *parse_primary(Parser *parser) {
  const Token *token = parser_peek(parser);
  if (parser_accept(parser, "begin"))
    return parse_result(parser, token);
  if (parser_accept(parser, "(")) {
    SosNode *enclosed = sos_parse_expression(parser);
    parser_expect_closer(parser, ")", token);
    return enclosed;
  }
  bool number = token->kind == TOKEN_INTEGER;
  if (token_is(token, "-"))
    parser_fail(parser, token->position, "there are no negative numbers");
  else if (!number && token->kind != TOKEN_NAME && !token_is_any(token, "tt ff"))
    parser_fail_expected(parser, "an expression");
  else if (number && token->integer > INT64_MAX)
    parser_fail(parser, token->position, "this number is larger than the largest, 2^63 - 1");
  parser_advance(parser);
  SosNode *node = sos_node(parser,
                           number                      ? SOS_NUMBER
                           : token->kind == TOKEN_NAME ? SOS_NAME
                                                       : SOS_TRUTH,
                           token->position, NULL, NULL);
  node->name = token->spelling;
  node->number = number ? (int64_t)token->integer : token_is(token, "tt");
  return node;
}

// atom = primary { "." name | "(" [ expression { "," expression } ] ")" }
SosNode *sos_parse_path(Parser *parser) {
  SosNode *node = parse_primary(parser);
  while (token_is_any(parser_peek(parser), ". (")) {
    parser_count_operator(parser);
    const Token *suffix = parser_advance(parser);
    if (token_is(suffix, ".")) {
      const Token *attribute = parser_expect_kind(parser, TOKEN_NAME, "the name of an attribute");
      node = sos_node(parser, SOS_SELECT, attribute->position, node, NULL);
      node->name = attribute->spelling;
      continue;
    }
    node = sos_node(parser, SOS_CALL, node->position, node, NULL);
    for (bool first = true; first ? !parser_at(parser, ")") : parser_accept(parser, ","); first = false)
      sos_add_child(parser, node, sos_parse_expression(parser));
    parser_expect_closer(parser, ")", suffix);
  }
  return node;
}

// conditional = "if" expression "then" expression "else" expression
static SosNode *parse_conditional(Parser *parser, Position position) {
  SosNode *node = sos_node(parser, SOS_CONDITIONAL, position, sos_parse_expression(parser), NULL);
  parser_expect(parser, "then");
  sos_add_child(parser, node, sos_parse_expression(parser));
  parser_expect(parser, "else");
  return sos_add_child(parser, node, sos_parse_expression(parser));
}

// operand = atom | "~" comparison | conditional | "let" definition "in" expression | "lambda" formals "." expression
static void *parse_operand(Parser *parser) {
  const Token *first = parser_peek(parser);
  if (parser_accept(parser, "~"))
    return sos_node(parser, SOS_NOT, first->position, operators_parse(parser, &grammar, SOS_RANK_NOT), NULL);
  if (parser_accept(parser, "if"))
    return parse_conditional(parser, first->position);
  if (!token_is_any(first, "let lambda λ"))
    return sos_parse_path(parser);
  bool let = token_is(parser_advance(parser), "let");
  SosNode *head = let ? sos_parse_definition(parser) : sos_parse_formals(parser);
  parser_expect(parser, let ? "in" : ".");
  return sos_node(parser, let ? SOS_LET : SOS_LAMBDA, first->position, head, sos_parse_expression(parser));
}

static const Operator *peek_operator(Parser *parser) { return operators_find(parser, operators, COUNT_OF(operators)); }

static void *combine(Parser *parser, const Operator *op, Position position, void *left, void *right) {
  SosNode *node = sos_node(parser, SOS_BINARY, position, left, right);
  node->name = op->spelling;
  node->op = (SosOperator)op->meaning;
  return node;
}

static const OperatorGrammar grammar = {peek_operator, parse_operand, combine};

// control = "if" expression "then" simple [ "else" simple ] | "while" expression "do" simple
static SosNode *parse_control(Parser *parser, const Token *keyword) {
  bool loops = token_is(keyword, "while");
  SosNode *node = sos_node(parser, loops ? SOS_WHILE : SOS_IF, keyword->position, sos_parse_expression(parser), NULL);
  parser_expect(parser, loops ? "do" : "then");
  sos_add_child(parser, node, sos_parse_simple(parser));
  if (loops)
    return node;
  return sos_add_child(parser, node,
                       parser_accept(parser, "else") ? sos_parse_simple(parser)
                                                     : sos_node(parser, SOS_NIL, node->position, NULL, NULL));
}

// action = atom ":=" expression | atom "(" actuals ")"
static SosNode *parse_action(Parser *parser) {
  if (sos_at_declaration(parser))
    parser_fail(parser, parser_position(parser), "a declaration here needs 'begin ... end' around it and its scope");
  else if (!parser_at_kind(parser, TOKEN_NAME))
    parser_fail_expected(parser, "a command");
  SosNode *target = sos_parse_path(parser);
  if (target->kind == SOS_CALL && !parser_at(parser, ":="))
    return target;
  if (parser_at(parser, "="))
    parser_fail(parser, parser_position(parser), "assignment is written ':='");
  else if (target->kind == SOS_NAME && string_equal(target->name, "skip") && !parser_at(parser, ":="))
    parser_fail(parser, target->position, "the command that does nothing is written 'nil'");
  parser_expect(parser, ":=");
  return sos_node(parser, SOS_ASSIGN, target->position, target, sos_parse_expression(parser));
}

// simple = "nil" | action | control | "begin" command "end" | "(" command ")"
//        | ( "read" | "write" | "dispose" ) "(" expression ")"
SosNode *sos_parse_simple(Parser *parser) {
  const Token *first = parser_peek(parser);
  SosNode *node;
  parser_enter(parser);
  if (token_is_any(first, "if while")) {
    node = parse_control(parser, parser_advance(parser));
  } else if (parser_accept(parser, "begin") || parser_accept(parser, "(")) {
    node = sos_parse_command(parser);
    parser_expect_closer(parser, token_is(first, "(") ? ")" : "end", first);
  } else if (token_is_any(first, "read write dispose")) {
    SosKind kind = token_is(parser_advance(parser), "read") ? SOS_READ
                   : token_is(first, "write")               ? SOS_WRITE
                                                            : SOS_DISPOSE;
    parser_expect(parser, "(");
    node = sos_node(parser, kind, first->position, sos_parse_expression(parser), NULL);
    parser_expect(parser, ")");
  } else {
    node = parser_accept(parser, "nil") ? sos_node(parser, SOS_NIL, first->position, NULL, NULL) : parse_action(parser);
  }
  parser_leave(parser);
  return node;
}

// command = simple [ ";" command ] | declaration ";" command
SosNode *sos_parse_command(Parser *parser) {
  static const Recovery recovery = {
      .openers = "( begin initial let", .closers = ") end in", .after = ";", .before = ""};
  SosNodes steps = {0};
  for (bool more = true; more;) {
    uint32_t start = parser->next;
    bool was_lost = parser->lost;
    bool declares = sos_at_declaration(parser);
    vector_push(parser->arena, steps, declares ? sos_parse_declaration(parser) : sos_parse_simple(parser));
    if (declares && !parser_at(parser, ";"))
      parser_fail_expected(parser, "';' and the command that the declaration is for");
    more = parser_accept(parser, ";") || (!was_lost && parser_recover(parser, start, &recovery));
  }
  SosNode *command = vector_pop(steps);
  while (steps.count > 0) {
    SosNode *step = vector_pop(steps);
    command = sos_node(parser, step->kind >= SOS_EMPTY ? SOS_BLOCK : SOS_COMPOSITION, step->position, step, command);
  }
  return command;
}

// Parses the whole program by one rule, from the parser's first state. Sets where the first error is, or 0.
static SosNode *attempt(Parser parser, SosNode *(*rule)(Parser *parser), Position *error) {
  uint32_t before = parser.compilation->diagnostics.count;
  SosNode *program = rule(&parser);
  parser_expect_kind(&parser, TOKEN_END,
                     rule == sos_parse_command ? "';' or the end of the file" : "the end of the file");
  *error = diagnostics_position(parser.compilation, before)
               ?: parser.lost ? parser.tokens.items[parser.next].position
                              : 0;
  return program;
}

// Of two readings that both fail, the one that gets further is reported, unless it stops at what only a command has.
static bool is_meant_as_expression(const Parser *parser, Position expression_error, Position command_error) {
  const Token *first = parser_peek(parser);
  if (command_error == first->position)
    return expression_error > command_error || first->kind == TOKEN_INTEGER;
  for_each (token, parser->tokens)
    if (token.position == expression_error && token_is_any(&token, ":= ;"))
      return false;
  return expression_error > command_error;
}

// program = command | expression
void *sos_parse(Compilation *compilation, const Source *source) {
  Parser parser = parser_start(compilation, source, &sos_lexicon);
  DiagnosticMark mark = diagnostics_mark(compilation);
  Position command_error;
  Position expression_error;
  SosNode *command = attempt(parser, sos_parse_command, &command_error);
  if (!command_error && command->kind != SOS_CALL)
    return command;
  diagnostics_rewind(compilation, mark);
  SosNode *expression = attempt(parser, sos_parse_expression, &expression_error);
  if (!expression_error || !command_error || is_meant_as_expression(&parser, expression_error, command_error))
    return expression;
  diagnostics_rewind(compilation, mark);
  return attempt(parser, sos_parse_command, &command_error);
}
