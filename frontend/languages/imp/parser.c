#include "frontend/languages/imp/parser.h"

#include "frontend/ir/ir.h"
#include "frontend/languages/imp/lexer.h"
#include "frontend/support/diagnostics.h"
#include "frontend/support/operators.h"

enum { OR = 1, AND, COMPARISON, SUM, PRODUCT };

static const Precedence levels[] = {[OR] = {OR, ASSOCIATES_LEFT},
                                    [AND] = {AND, ASSOCIATES_LEFT},
                                    [COMPARISON] = {COMPARISON, ASSOCIATES_NOT},
                                    [SUM] = {SUM, ASSOCIATES_LEFT},
                                    [PRODUCT] = {PRODUCT, ASSOCIATES_LEFT}};

static const Operator operators[] = {
    {"||", &levels[OR], OP_OR},
    {"&&", &levels[AND], OP_AND},
    {"==", &levels[COMPARISON], OP_EQUAL},
    {"!=", &levels[COMPARISON], OP_NOT_EQUAL},
    {"<", &levels[COMPARISON], OP_LESS},
    {"<=", &levels[COMPARISON], OP_LESS_EQUAL},
    {">", &levels[COMPARISON], OP_GREATER},
    {">=", &levels[COMPARISON], OP_GREATER_EQUAL},
    {"+", &levels[SUM], OP_ADD},
    {"-", &levels[SUM], OP_SUBTRACT},
    {"*", &levels[PRODUCT], OP_MULTIPLY},
};

static const OperatorGrammar grammar;

static ImpNode *parse_block(Parser *parser);

static ImpNode *node_at(Parser *parser, ImpKind kind, const Token *token) {
  return arena_new(parser->arena, ImpNode, .kind = kind, .position = token->position);
}

static ImpNode *with(Parser *parser, ImpNode *node, ImpNode *child) {
  vector_push(parser->arena, node->children, child);
  return node;
}

static ImpNode *parse_name(Parser *parser, ImpKind kind) {
  ImpNode *node = node_at(parser, kind, parser_peek(parser));
  node->name = parser_expect_kind(parser, TOKEN_NAME, "a name")->spelling;
  return node;
}

// expression = operand { operator operand }
static ImpNode *parse_expression(Parser *parser) {
  ImpNode *node = operators_parse(parser, &grammar, 0);
  if (parser_at(parser, "="))
    parser_fail(parser, parser_position(parser), "equality is written '=='");
  return node;
}

// number = [ "+" | "-" ] digits
static ImpNode *parse_number(Parser *parser) {
  ImpNode *node = node_at(parser, IMP_NUMBER, parser_peek(parser));
  bool negative = !parser_accept(parser, "+") && parser_accept(parser, "-");
  uint64_t magnitude = parser_expect_kind(parser, TOKEN_INTEGER, "a number")->integer;
  if (!parser->lost && magnitude > (uint64_t)INT64_MAX + negative)
    diagnostics_error(parser->compilation, node->position, "this number does not fit in a signed integer of 64 bits");
  node->number = (int64_t)(negative ? -magnitude : magnitude);
  return node;
}

// use = name [ "(" [ expression { "," expression } ] ")" ]
static ImpNode *parse_use(Parser *parser) {
  ImpNode *node = parse_name(parser, IMP_VARIABLE);
  const Token *opener = parser_peek(parser);
  if (!parser_accept(parser, "("))
    return node;
  node->kind = IMP_CALL;
  while (!parser_at(parser, ")") && (node->children.count == 0 || parser_accept(parser, ",")))
    with(parser, node, parse_expression(parser));
  parser_expect_closer(parser, ")", opener);
  return node;
}

static void *combine(Parser *parser, const Operator *op, Position position, void *left, void *right) {
  static const ImpKind kinds[] = {[OR] = IMP_OR,
                                  [AND] = IMP_AND,
                                  [COMPARISON] = IMP_COMPARISON,
                                  [SUM] = IMP_ARITHMETIC,
                                  [PRODUCT] = IMP_ARITHMETIC};
  ImpNode *node =
      arena_new(parser->arena, ImpNode, kinds[op->precedence->rank], position, op->spelling, .number = op->meaning);
  return with(parser, with(parser, node, left), right);
}

static const Operator *peek_operator(Parser *parser) { return operators_find(parser, operators, COUNT_OF(operators)); }

// operand = number | use | "true" | "false" | "(" expression ")" | "-" operand | "!" comparison
static void *parse_operand(Parser *parser) {
  const Token *token = parser_peek(parser);
  if (parser_peek_ahead(parser, token_is(token, "-"))->kind == TOKEN_INTEGER)
    return parse_number(parser);
  if (token->kind == TOKEN_NAME)
    return parse_use(parser);
  if (parser_accept(parser, "(")) {
    ImpNode *inner = parse_expression(parser);
    parser_expect_closer(parser, ")", token);
    return inner;
  }
  const Operator *minus = peek_operator(parser);
  if (parser_accept(parser, "-"))
    return combine(parser, minus, token->position, node_at(parser, IMP_NUMBER, token),
                   operators_parse(parser, &grammar, PRODUCT));
  ImpNode *node =
      arena_new(parser->arena, ImpNode, IMP_TRUTH, token->position, token->spelling, .number = token_is(token, "true"));
  if (parser_accept(parser, "!")) {
    node->kind = IMP_NOT;
    with(parser, node, operators_parse(parser, &grammar, AND));
  } else if (!parser_accept(parser, "true") && !parser_accept(parser, "false")) {
    parser_fail_expected(parser, "an expression");
  }
  return node;
}

static const OperatorGrammar grammar = {peek_operator, parse_operand, combine};

// binding = name ":=" expression
static ImpNode *parse_binding(Parser *parser, ImpKind kind) {
  ImpNode *node = parse_name(parser, kind);
  if (parser_at(parser, "="))
    parser_fail(parser, parser_position(parser), "assignment is written ':='");
  parser_expect(parser, ":=");
  return with(parser, node, parse_expression(parser));
}

// for = "for" binding "," expression block
//     | "for" "(" binding ( "," name "<" expression | ";" expression ";" binding ) ")" block
static ImpNode *parse_for(Parser *parser) {
  const Token *opener = parser_peek(parser);
  bool enclosed = parser_accept(parser, "(");
  ImpNode *loop = parse_binding(parser, enclosed ? IMP_FOR_BELOW : IMP_FOR_UP_TO);
  if (enclosed && parser_accept(parser, ";")) {
    loop->kind = IMP_FOR_WHILE;
    with(parser, loop, parse_expression(parser));
    parser_expect(parser, ";");
    with(parser, loop, parse_binding(parser, IMP_ASSIGN));
  } else {
    parser_expect(parser, ",");
    if (enclosed) {
      parser_expect(parser, loop->name);
      parser_expect(parser, "<");
    }
    with(parser, loop, parse_expression(parser));
  }
  if (enclosed)
    parser_expect_closer(parser, ")", opener);
  return with(parser, loop, parse_block(parser));
}

// case = ( "case" | "switch" ) expression "{" { number block } "}"
static ImpNode *parse_case(Parser *parser, const Token *keyword) {
  ImpNode *node = with(parser, node_at(parser, IMP_CASE, keyword), parse_expression(parser));
  parser_expect(parser, "{");
  while (!parser->lost && !parser_accept(parser, "}")) {
    with(parser, node, parse_number(parser));
    with(parser, node, parse_block(parser));
  }
  return node;
}

// statement = binding ";" | "return" expression ";" | "let" binding "in" block | for | case
//           | "if" expression block [ "else" block ] | "while" expression block
static ImpNode *parse_statement(Parser *parser) {
  const Token *first = parser_peek(parser);
  if (parser_accept(parser, "for"))
    return parse_for(parser);
  if (parser_accept(parser, "case") || parser_accept(parser, "switch"))
    return parse_case(parser, first);
  if (parser_accept(parser, "let")) {
    ImpNode *let = parse_binding(parser, IMP_LET);
    parser_expect(parser, "in");
    return with(parser, let, parse_block(parser));
  }
  if (parser_accept(parser, "if") || parser_accept(parser, "while")) {
    ImpNode *node =
        with(parser, node_at(parser, token_is(first, "if") ? IMP_IF : IMP_WHILE, first), parse_expression(parser));
    with(parser, node, parse_block(parser));
    return node->kind == IMP_IF && parser_accept(parser, "else") ? with(parser, node, parse_block(parser)) : node;
  }
  if (token_is(first, "function"))
    parser_fail(parser, first->position, "functions must come before the program's first statement");
  else if (first->kind != TOKEN_NAME && !token_is(first, "return"))
    parser_fail_expected(parser, "a statement");
  ImpNode *node = parser_accept(parser, "return")
                      ? with(parser, node_at(parser, IMP_RETURN, first), parse_expression(parser))
                      : parse_binding(parser, IMP_ASSIGN);
  parser_expect(parser, ";");
  return node;
}

// statements = { statement }
static ImpNode *parse_statements(Parser *parser, const Token *start) {
  static const Recovery recovery = {
      .openers = "{", .closers = "}", .after = ";", .before = "case for function if let return switch while"};
  ImpNode *block = node_at(parser, IMP_BLOCK, start);
  while (!parser_at_kind(parser, TOKEN_END) && !parser_at(parser, "}")) {
    uint32_t first = parser->next;
    with(parser, block, parse_statement(parser));
    parser_recover(parser, first, &recovery);
  }
  block->end = parser_position(parser);
  return block;
}

// block = "{" statements "}"
static ImpNode *parse_block(Parser *parser) {
  const Token *opener = parser_peek(parser);
  parser_expect(parser, "{");
  parser_enter(parser);
  ImpNode *block = parse_statements(parser, opener);
  parser_leave(parser);
  parser_expect_closer(parser, "}", opener);
  return block;
}

// function = "function" name "(" [ name { "," name } ] ")" block
static ImpNode *parse_function(Parser *parser) {
  ImpNode *function = parse_name(parser, IMP_FUNCTION);
  parser_expect(parser, "(");
  while (!parser_at(parser, ")") && (function->children.count == 0 || parser_accept(parser, ",")))
    with(parser, function, parse_name(parser, IMP_PARAMETER));
  parser_expect(parser, ")");
  return with(parser, function, parse_block(parser));
}

// program = { function } statements
void *imp_parse(Compilation *compilation, const Source *source) {
  static const Recovery recovery = {.openers = "{", .closers = "}", .after = "", .before = "function"};
  Parser parser = parser_start(compilation, source, &imp_lexicon);
  ImpNode *program = node_at(&parser, IMP_PROGRAM, parser_peek(&parser));
  for (uint32_t start = 0; parser_accept(&parser, "function"); start = parser.next) {
    with(&parser, program, parse_function(&parser));
    parser_recover(&parser, start, &recovery);
  }
  with(&parser, program, parse_statements(&parser, parser_peek(&parser)));
  parser_expect_kind(&parser, TOKEN_END, "a statement");
  return program;
}
