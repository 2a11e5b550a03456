#include "frontend/languages/lama/parser.h"

#include "frontend/languages/lama/lexer.h"
#include "frontend/support/diagnostics.h"

LamaNode *lama_new_node(Parser *parser, LamaKind kind, Position position, LamaNode *first, LamaNode *second) {
  LamaNode *node = arena_new(parser->arena, LamaNode, .kind = kind, .position = position);
  if (first)
    vector_push(parser->arena, node->children, first);
  if (second)
    vector_push(parser->arena, node->children, second);
  return node;
}

LamaNode *lama_new_name(Parser *parser, Position position, Name name, bool implied) {
  return arena_new(parser->arena, LamaNode, .kind = LAMA_NAME, .position = position, .name = name, .implied = implied);
}

LamaNode *lama_new_lambda(Parser *parser, Position position, LamaPattern *parameter, LamaNode *body) {
  Position start = parameter && parameter->position ? parameter->position : position;
  LamaFunction *function = arena_new(parser->arena, LamaFunction, start, parser_position(parser), .body = body);
  if (parameter)
    vector_push(parser->arena, function->parameters, parameter);
  return arena_new(parser->arena, LamaNode, .kind = LAMA_LAMBDA, .position = position, .function = function);
}

LamaNode *lama_library_call(Parser *parser, Position position, const char *unit, const char *name, LamaNode *argument) {
  LamaNode *callee = lama_new_name(parser, position, intern(parser->compilation, name), true);
  for_each (import, ((LamaParser *)parser)->unit->imports)
    if (string_equal(import->name, unit))
      callee->unit = import;
  return lama_new_node(parser, LAMA_CALL, position, callee, argument);
}

bool lama_starts_expression(const Token *token) {
  if (token->kind != TOKEN_FIXED)
    return token->kind != TOKEN_END;
  return token->spelling[0] == '-' ||
         token_is_any(token, "( [ { case do eta false for fun if infix lazy let skip syntax true while");
}

const Token *lama_expect_variable(Parser *parser) {
  if (!lama_at_variable(parser))
    parser_fail_expected(parser, "a name that starts with a small letter");
  return parser_advance(parser);
}

// expressions = [ expression { "," expression } ]
LamaNode *lama_parse_expressions(Parser *parser, LamaNode *parent, const char *closer) {
  const Token *opener = parser_advance(parser);
  if (!parser_at(parser, closer))
    do
      vector_push(parser->arena, parent->children, lama_parse_expression(parser));
    while (parser_accept(parser, ","));
  parser_expect_closer(parser, closer, opener);
  return parent;
}

// function = "(" patterns ")" "{" scope "}"
LamaFunction *lama_parse_function(Parser *parser) {
  const Token *opener = parser_peek(parser);
  LamaFunction *function = arena_new(parser->arena, LamaFunction, .start = opener->position);
  parser_expect(parser, "(");
  function->parameters = lama_parse_patterns(parser, ")", opener);
  opener = parser_peek(parser);
  parser_expect(parser, "{");
  function->body = lama_parse_scope(parser);
  function->end = parser_position(parser);
  parser_expect_closer(parser, "}", opener);
  return function;
}

// if = ( "if" | "elif" ) expression "then" scope ( if | [ "else" scope ] "fi" )
static LamaNode *parse_if(Parser *parser, const Token *opener) {
  Position position = parser_advance(parser)->position;
  parser_count_operator(parser);
  LamaNode *node = lama_new_node(parser, LAMA_IF, position, lama_parse_expression(parser), NULL);
  parser_expect(parser, "then");
  vector_push(parser->arena, node->children, lama_parse_scope(parser));
  if (parser_at(parser, "elif")) {
    vector_push(parser->arena, node->children, parse_if(parser, opener));
    return node;
  }
  if (parser_accept(parser, "else"))
    vector_push(parser->arena, node->children, lama_parse_scope(parser));
  parser_expect_closer(parser, "fi", opener);
  return node;
}

// body = "do" scope "od"
static LamaNode *parse_loop_body(Parser *parser) {
  const Token *opener = parser_peek(parser);
  parser_expect(parser, "do");
  LamaNode *body = lama_parse_scope(parser);
  parser_expect_closer(parser, "od", opener);
  return body;
}

// while = "while" expression body
static LamaNode *parse_while(Parser *parser) {
  Position position = parser_advance(parser)->position;
  LamaNode *condition = lama_parse_expression(parser);
  return lama_new_node(parser, LAMA_WHILE, position, condition, parse_loop_body(parser));
}

// Makes a scope reach as far as the parser has come, with a new body.
static LamaNode *extend_scope(Parser *parser, LamaNode *scope, LamaNode *body) {
  scope->children.items[0] = body;
  scope->end = parser->tokens.items[parser->next - 1].position;
  return scope;
}

// for = "for" scope "," expression "," expression body
static LamaNode *parse_for(Parser *parser) {
  Position position = parser_advance(parser)->position;
  LamaNode *scope = lama_parse_open_scope(parser);
  parser_expect(parser, ",");
  LamaNode *condition = lama_parse_expression(parser);
  parser_expect(parser, ",");
  LamaNode *step = lama_parse_expression(parser);
  LamaNode *round = lama_new_node(parser, LAMA_SEQUENCE, position, parse_loop_body(parser), step);
  LamaNode *loop = lama_new_node(parser, LAMA_WHILE, position, condition, round);
  return extend_scope(parser, scope, lama_new_node(parser, LAMA_SEQUENCE, position, scope->children.items[0], loop));
}

// do     = "do" scope "while" expression "od"
// repeat = "repeat" scope "until" binary
static LamaNode *parse_bottom_loop(Parser *parser, LamaKind kind) {
  const Token *opener = parser_advance(parser);
  LamaNode *scope = lama_parse_open_scope(parser);
  parser_expect_closer(parser, kind == LAMA_DO ? "while" : "until", opener);
  LamaNode *condition = kind == LAMA_DO ? lama_parse_expression(parser) : lama_parse_binary(parser);
  if (kind == LAMA_DO)
    parser_expect_closer(parser, "od", opener);
  return extend_scope(parser, scope,
                      lama_new_node(parser, kind, opener->position, scope->children.items[0], condition));
}

// A program may have its own `repeat`, so the word opens a loop only where it must.
static bool at_repeat(const Parser *parser) {
  if (!parser_at(parser, "repeat"))
    return false;
  const Token *next = parser_peek_ahead(parser, 1);
  if (!((const LamaParser *)parser)->has_until)
    return next->kind == TOKEN_NAME;
  return lama_starts_expression(next) || token_is(next, "var");
}

static void add_branch(Parser *parser, LamaNode *node, LamaPattern *pattern, LamaNode *body) {
  vector_push(parser->arena, node->branches, {pattern, body, parser_position(parser)});
}

// case = "case" expression "of" pattern "->" scope { "|" pattern "->" scope } "esac"
static LamaNode *parse_case(Parser *parser) {
  const Token *opener = parser_advance(parser);
  LamaNode *node = lama_new_node(parser, LAMA_CASE, opener->position, lama_parse_expression(parser), NULL);
  parser_expect(parser, "of");
  do {
    LamaPattern *pattern = lama_parse_pattern(parser);
    lama_expect_symbol(parser, "->");
    add_branch(parser, node, pattern, lama_parse_scope(parser));
  } while (lama_accept_symbol(parser, "|"));
  parser_expect_closer(parser, "esac", opener);
  return node;
}

// let = "let" pattern "=" expression "in" expression
static LamaNode *parse_let(Parser *parser) {
  Position position = parser_advance(parser)->position;
  LamaPattern *pattern = lama_parse_pattern(parser);
  lama_expect_symbol(parser, "=");
  LamaNode *node = lama_new_node(parser, LAMA_CASE, position, lama_parse_expression(parser), NULL);
  parser_expect(parser, "in");
  add_branch(parser, node, pattern, lama_parse_expression(parser));
  return node;
}

// eta = "eta" binary
static LamaNode *parse_eta(Parser *parser) {
  Position position = parser_advance(parser)->position;
  Name hidden = intern(parser->compilation, "eta argument");
  LamaNode *body = lama_new_node(parser, LAMA_CALL, position, lama_parse_binary(parser),
                                 lama_new_name(parser, position, hidden, true));
  return lama_new_lambda(parser, position, lama_variable_pattern(parser, 0, hidden), body);
}

// lazy = "lazy" binary
static LamaNode *parse_lazy(Parser *parser) {
  Position position = parser_advance(parser)->position;
  LamaNode *function = lama_new_lambda(parser, position, NULL, lama_parse_binary(parser));
  return lama_library_call(parser, position, "Lazy", "makeLazy", function);
}

const Token *lama_expect_operator(Parser *parser) {
  if (!lama_is_operator_run(parser_peek(parser)))
    parser_fail_expected(parser, "an operator");
  return parser_advance(parser);
}

// infix-value = "infix" operator
static LamaNode *parse_infix_value(Parser *parser) {
  parser_advance(parser);
  if (parser_at(parser, ":="))
    parser_fail(parser, parser_position(parser), "':=' cannot be used as a function");
  const Token *op = lama_expect_operator(parser);
  return lama_new_name(parser, op->position, op->spelling, false);
}

// sexp = Name [ "(" expressions ")" ]
static LamaNode *parse_sexp(Parser *parser) {
  LamaNode *node = lama_new_node(parser, LAMA_SEXP, parser_position(parser), NULL, NULL);
  node->name = parser_advance(parser)->spelling;
  return parser_at(parser, "(") ? lama_parse_expressions(parser, node, ")") : node;
}

// group = "(" scope ")"
static LamaNode *parse_group(Parser *parser) {
  const Token *opener = parser_advance(parser);
  LamaNode *scope = lama_parse_scope(parser);
  parser_expect_closer(parser, ")", opener);
  return scope;
}

// atom = literal | string | name | "skip" | "fun" function
static LamaNode *parse_atom(Parser *parser) {
  const Token *token = parser_peek(parser);
  LamaNode *node = lama_new_node(parser, LAMA_SKIP, token->position, NULL, NULL);
  if (lama_at_literal(parser))
    *node = (LamaNode){LAMA_INTEGER, token->position, .integer = lama_parse_literal(parser)};
  else if (token->kind == TOKEN_STRING)
    *node = (LamaNode){LAMA_STRING, token->position, .string = parser_advance(parser)->string};
  else if (token->kind == TOKEN_NAME)
    *node = (LamaNode){LAMA_NAME, token->position, .name = parser_advance(parser)->spelling};
  else if (parser_accept(parser, "fun"))
    *node = (LamaNode){LAMA_LAMBDA, token->position, .function = lama_parse_function(parser)};
  else if (token_is_any(token, "var public infixl infixr"))
    parser_fail(parser, token->position, "definitions must come before the expression of their scope");
  else if (!parser_accept(parser, "skip"))
    parser_fail_expected(parser, "an expression");
  return node;
}

// primary = atom | group | sexp | "{" expressions "}" | "[" expressions "]"
//         | if | while | do | repeat | for | case | let | eta | lazy | syntax | infix-value
static LamaNode *parse_primary(Parser *parser) {
  static const struct {
    const char *token;
    LamaNode *(*parse)(Parser *parser);
  } rules[] = {{"(", parse_group},           {"while", parse_while}, {"for", parse_for},
               {"case", parse_case},         {"let", parse_let},     {"eta", parse_eta},
               {"infix", parse_infix_value}, {"lazy", parse_lazy},   {"syntax", lama_parse_syntax}};
  const Token *token = parser_peek(parser);
  for (size_t i = 0; i < COUNT_OF(rules); i++)
    if (token_is(token, rules[i].token))
      return rules[i].parse(parser);
  if (token_is(token, "{"))
    return lama_parse_expressions(parser, lama_new_node(parser, LAMA_LIST, token->position, NULL, NULL), "}");
  if (token_is(token, "["))
    return lama_parse_expressions(parser, lama_new_node(parser, LAMA_ARRAY, token->position, NULL, NULL), "]");
  if (token_is(token, "if"))
    return parse_if(parser, token);
  if (token_is(token, "do") || at_repeat(parser))
    return parse_bottom_loop(parser, token_is(token, "do") ? LAMA_DO : LAMA_REPEAT);
  return lama_at_constructor(parser) ? parse_sexp(parser) : parse_atom(parser);
}

// suffix = "(" expressions ")" | "[" expression "]" | "." name [ "(" expressions ")" ]
static LamaNode *parse_suffix(Parser *parser, LamaNode *operand) {
  const Token *token = parser_peek(parser);
  if (token_is(token, "(")) {
    Position position = operand->kind == LAMA_NAME ? operand->position : token->position;
    return lama_parse_expressions(parser, lama_new_node(parser, LAMA_CALL, position, operand, NULL), ")");
  }
  if (token_is(parser_advance(parser), "[")) {
    LamaNode *element = lama_new_node(parser, LAMA_ELEMENT, token->position, operand, lama_parse_expression(parser));
    parser_expect_closer(parser, "]", token);
    return element;
  }
  const Token *name = lama_expect_variable(parser);
  LamaNode *call = lama_new_node(parser, LAMA_CALL, name->position,
                                 lama_new_name(parser, name->position, name->spelling, false), operand);
  return parser_at(parser, "(") ? lama_parse_expressions(parser, call, ")") : call;
}

// postfix = primary { suffix }
static LamaNode *parse_postfix(Parser *parser) {
  LamaNode *node = parse_primary(parser);
  while (token_is_any(parser_peek(parser), "( [ .")) {
    parser_count_operator(parser);
    node = parse_suffix(parser, node);
  }
  return node;
}

// operand = [ "-" ] postfix
static void *parse_operand(Parser *parser) {
  Position position = parser_position(parser);
  bool part_of_number = lama_at_literal(parser) && parser_peek_ahead(parser, 1)->position == position + 1;
  if (part_of_number || !parser_accept(parser, "-"))
    return parse_postfix(parser);
  LamaNode *negate = lama_new_name(parser, position, intern(parser->compilation, LAMA_NEGATE), true);
  return lama_new_node(parser, LAMA_CALL, position, negate, parse_postfix(parser));
}

static const Operator *peek_operator(Parser *parser) { return lama_peek_infix(lama_infixes_of(parser), parser); }

static void *combine(Parser *parser, const Operator *op, Position position, void *left, void *right) {
  if (string_equal(op->spelling, ":="))
    return lama_new_node(parser, LAMA_ASSIGN, position, left, right);
  LamaNode *call =
      lama_new_node(parser, LAMA_CALL, position, lama_new_name(parser, position, op->spelling, false), left);
  vector_push(parser->arena, call->children, right);
  return call;
}

// binary = operand { operator operand }
LamaNode *lama_parse_binary(Parser *parser) {
  static const OperatorGrammar grammar = {peek_operator, parse_operand, combine};
  LamaNode *node = operators_parse(parser, &grammar, 0);
  const Token *next = parser_peek(parser);
  if (token_is(next, "||"))
    parser_fail(parser, next->position, "'||' is not an operator; 'or' is written '!!'");
  else if (lama_is_operator_run(next) && !lama_at_symbol(parser, "|") && !lama_at_symbol(parser, "->"))
    parser_fail(parser, next->position, "'%s' is not a known operator", next->spelling);
  return node;
}

static const Recovery at_next_step = {
    .openers = "( [ { case do if", .closers = ") ] } esac od fi", .after = ";", .before = ""};

// expression = binary { ";" binary }
LamaNode *lama_parse_expression(Parser *parser) {
  LamaNode *sequence = lama_new_node(parser, LAMA_SEQUENCE, parser_position(parser), NULL, NULL);
  for (bool more = true; more;) {
    uint32_t start = parser->next;
    bool was_lost = parser->lost;
    vector_push(parser->arena, sequence->children, lama_parse_binary(parser));
    const Token *next = parser_peek_ahead(parser, 1);
    if (parser_at(parser, ";") && (next->kind == TOKEN_END || token_is_any(next, ") } | elif else esac fi od")))
      diagnostics_error(parser->compilation, parser_advance(parser)->position,
                        "';' goes between expressions, not after the last");
    more = parser_accept(parser, ";") ||
           (!was_lost && parser_recover(parser, start, &at_next_step) && lama_starts_expression(parser_peek(parser)));
  }
  return sequence->children.count == 1 ? sequence->children.items[0] : sequence;
}
