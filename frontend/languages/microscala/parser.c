#include "frontend/languages/microscala/parser.h"

#include "frontend/languages/microscala/lexer.h"
#include "frontend/support/diagnostics.h"
#include "frontend/support/operators.h"

static const Precedence disjunction = {1, ASSOCIATES_LEFT}, conjunction = {2, ASSOCIATES_LEFT},
                        comparison = {3, ASSOCIATES_NOT}, construction = {4, ASSOCIATES_RIGHT},
                        sum = {5, ASSOCIATES_LEFT}, product = {6, ASSOCIATES_LEFT};

static const Operator operators[] = {
    {"||", &disjunction, SCALA_OR},    {"&&", &conjunction, SCALA_AND},
    {"==", &comparison, SCALA_EQUAL},  {"!=", &comparison, SCALA_NOT_EQUAL},
    {"<", &comparison, SCALA_LESS},    {"<=", &comparison, SCALA_LESS_EQUAL},
    {">", &comparison, SCALA_GREATER}, {">=", &comparison, SCALA_GREATER_EQUAL},
    {"::", &construction, SCALA_CONS}, {"+", &sum, SCALA_ADD},
    {"-", &sum, SCALA_SUBTRACT},       {"*", &product, SCALA_MULTIPLY},
    {"/", &product, SCALA_DIVIDE},
};

static ScalaNode *parse_above(Parser *parser, int rank);
static ScalaNode *parse_statement(Parser *parser);

static ScalaNode *parse_expression(Parser *parser) { return parse_above(parser, 0); }

static ScalaNode *new_node(Parser *parser, ScalaKind kind, Position position) {
  return arena_new(parser->arena, ScalaNode, .kind = kind, .position = position);
}

static ScalaNode *add_child(Parser *parser, ScalaNode *parent, ScalaNode *child) {
  vector_push(parser->arena, parent->children, child);
  return parent;
}

static ScalaNode *new_operation(Parser *parser, ScalaOperation operation, Position position, Name spelling,
                                ScalaNode *operand) {
  return add_child(parser,
                   arena_new(parser->arena, ScalaNode, SCALA_OPERATION, position, spelling, .operation = operation),
                   operand);
}

static ScalaNode *parse_named(Parser *parser, ScalaKind kind) {
  const Token *name = parser_expect_kind(parser, TOKEN_NAME, "a name");
  return arena_new(parser->arena, ScalaNode, .kind = kind, .position = name->position, .name = name->spelling);
}

// Parses "(" [ item { "," item } ] ")".
static ScalaNode *parse_list(Parser *parser, ScalaNode *parent, ScalaNode *(*parse_item)(Parser *parser)) {
  parser_expect(parser, "(");
  for (bool more = !parser_at(parser, ")"); more; more = parser_accept(parser, ","))
    add_child(parser, parent, parse_item(parser));
  parser_expect(parser, ")");
  return parent;
}

static ScalaNode *parse_number(Parser *parser, Position position, bool negative) {
  uint64_t magnitude = parser_advance(parser)->integer;
  if (magnitude > (uint64_t)INT32_MAX + negative)
    diagnostics_error(parser->compilation, position, "this number does not fit in an Int");
  return arena_new(parser->arena, ScalaNode, SCALA_NUMBER, position,
                   .number = (int32_t)(negative ? -magnitude : magnitude));
}

// parenthesised = "(" expression ")"
static ScalaNode *parse_parenthesised(Parser *parser) {
  const Token *opener = parser_peek(parser);
  parser_expect(parser, "(");
  ScalaNode *inner = parse_expression(parser);
  parser_expect_closer(parser, ")", opener);
  return inner;
}

// primary = number | "Nil" | parenthesised | name [ "(" [ expression { "," expression } ] ")" ]
static ScalaNode *parse_primary(Parser *parser) {
  Position position = parser_position(parser);
  if (parser_at_kind(parser, TOKEN_INTEGER))
    return parse_number(parser, position, false);
  if (parser_at(parser, "("))
    return parse_parenthesised(parser);
  if (parser_at(parser, "List") && token_is_any(parser_peek_ahead(parser, 1), "( ["))
    parser_fail(parser, position, "MicroScala does not have 'List(...)'; write '1 :: 2 :: Nil'");
  if (parser_at_kind(parser, TOKEN_NAME) && token_is(parser_peek_ahead(parser, 1), "("))
    return parse_list(parser, parse_named(parser, SCALA_CALL), parse_expression);
  if (parser_at_kind(parser, TOKEN_NAME))
    return parse_named(parser, SCALA_VARIABLE);
  if (parser_at(parser, "if"))
    parser_fail(parser, position, "MicroScala does not have 'if' as an expression");
  if (!parser_accept(parser, "Nil"))
    parser_fail_expected(parser, "an expression");
  return new_node(parser, SCALA_NIL, position);
}

// selection = primary { "." ( "head" | "tail" | "isEmpty" ) }
static ScalaNode *parse_selection(Parser *parser) {
  ScalaNode *node = parse_primary(parser);
  while (parser_accept(parser, ".")) {
    parser_count_operator(parser);
    const Token *method = parser_expect_kind(parser, TOKEN_NAME, "'head', 'tail' or 'isEmpty'");
    if (!token_is_any(method, "head tail isEmpty"))
      parser_fail(parser, method->position, "MicroScala does not have '.%s', only '.head', '.tail' and '.isEmpty'",
                  method->spelling);
    ScalaOperation operation = token_is(method, "head")   ? SCALA_HEAD
                               : token_is(method, "tail") ? SCALA_TAIL
                                                          : SCALA_IS_EMPTY;
    node = new_operation(parser, operation, method->position, method->spelling, node);
  }
  return node;
}

// operand = "!" comparison | ( "+" | "-" ) operand | selection
static void *parse_operand(Parser *parser) {
  if (!token_is_any(parser_peek(parser), "! + -"))
    return parse_selection(parser);
  const Token *sign = parser_advance(parser);
  if (token_is(sign, "-") && parser_at_kind(parser, TOKEN_INTEGER))
    return parse_number(parser, sign->position, true);
  ScalaOperation operation = token_is(sign, "!") ? SCALA_NOT : token_is(sign, "+") ? SCALA_ADD : SCALA_SUBTRACT;
  ScalaNode *operand = parse_above(parser, operation == SCALA_NOT ? conjunction.rank : product.rank);
  return new_operation(parser, operation, sign->position, sign->spelling, operand);
}

static const Operator *peek_operator(Parser *parser) { return operators_find(parser, operators, COUNT_OF(operators)); }

static void *combine(Parser *parser, const Operator *op, Position position, void *left, void *right) {
  return add_child(parser, new_operation(parser, (ScalaOperation)op->meaning, position, op->spelling, left), right);
}

// expression = operand { operator operand }
static ScalaNode *parse_above(Parser *parser, int rank) {
  static const OperatorGrammar grammar = {peek_operator, parse_operand, combine};
  return operators_parse(parser, &grammar, rank);
}

// Outside parentheses, Scala starts a new statement at a sign that begins a line.
static ScalaNode *parse_outermost_expression(Parser *parser) {
  const Token *token = parser_peek(parser);
  ScalaNode *expression = parse_expression(parser);
  const Sources *sources = &parser->compilation->sources;
  for (int depth = 0; !parser->lost && token + 1 < parser_peek(parser); token++) {
    depth += token_is(token, "(") - token_is(token, ")");
    bool ends_operand = token->kind != TOKEN_FIXED || token_is_any(token, ") Nil");
    if (depth == 0 && ends_operand && token_is_any(token + 1, "+ -") &&
        sources_locate(sources, token->position).line < sources_locate(sources, token[1].position).line)
      diagnostics_warning(parser->compilation, token[1].position,
                          "this continues the line before, but in Scala it would not; end that line with the '%s'",
                          token[1].spelling);
  }
  return expression;
}

static void expect_semicolon(Parser *parser) {
  if (parser_at(parser, ";") || parser->lost)
    parser_advance(parser);
  else if (parser_at_kind(parser, TOKEN_NAME) || token_is_any(parser_peek(parser), "} def else if return var while"))
    parser_fail(parser, parser_previous_end(parser), "MicroScala needs a ';' here, though Scala does not");
  else
    parser_expect(parser, ";");
}

// Parses statements up to a "}", or up to the `return` of a function's body.
static void parse_statements(Parser *parser, ScalaNode *block, bool until_return) {
  static const Recovery recovery = {.openers = "{", .closers = "}", .after = ";", .before = "if while return"};
  while (!parser_at(parser, "}") && !parser_at_kind(parser, TOKEN_END) &&
         !(until_return && parser_at(parser, "return"))) {
    uint32_t start = parser->next;
    add_child(parser, block, parse_statement(parser));
    parser_recover(parser, start, &recovery);
  }
}

// block = "{" statement { statement } "}"
static ScalaNode *parse_block(Parser *parser) {
  const Token *opener = parser_advance(parser);
  ScalaNode *block = new_node(parser, SCALA_BLOCK, opener->position);
  if (parser_at(parser, "}"))
    parser_fail(parser, opener->position, "MicroScala does not have empty blocks");
  parse_statements(parser, block, false);
  parser_expect_closer(parser, "}", opener);
  return block;
}

// conditional = "if" parenthesised statement [ "else" statement ] | "while" parenthesised statement
static ScalaNode *parse_conditional(Parser *parser) {
  const Token *keyword = parser_advance(parser);
  ScalaNode *node = new_node(parser, token_is(keyword, "if") ? SCALA_IF : SCALA_WHILE, keyword->position);
  add_child(parser, node, parse_parenthesised(parser));
  add_child(parser, node, parse_statement(parser));
  if (node->kind == SCALA_IF && parser_accept(parser, "else"))
    add_child(parser, node, parse_statement(parser));
  return node;
}

// simple = ( name "=" expression | "println" parenthesised ) ";"
static ScalaNode *parse_simple(Parser *parser) {
  const Token *first = parser_peek(parser);
  bool called = token_is(parser_peek_ahead(parser, 1), "(");
  if (token_is(first, "return"))
    parser_fail(parser, first->position, "MicroScala has 'return' only as the last statement of a function");
  else if (token_is(first, "var"))
    parser_fail(parser, first->position, "MicroScala has 'var' only before the first statement of a function");
  else if (token_is(first, "def"))
    parser_fail(parser, first->position, "MicroScala does not have nested functions");
  else if (first->kind != TOKEN_NAME)
    parser_fail_expected(parser, "a statement");
  else if (called && !token_is(first, "println"))
    parser_fail(parser, first->position,
                "MicroScala does not have calls as statements; assign the result to a variable");
  else if (token_is_any(parser_peek_ahead(parser, 1), "+ - * / :: . }") && !token_is(parser_peek_ahead(parser, 2), "="))
    parser_fail(parser, first->position, "MicroScala does not have expressions as statements; a result needs 'return'");
  ScalaNode *node = parse_named(parser, called ? SCALA_PRINTLN : SCALA_ASSIGN);
  if (called)
    node->name = NULL;
  else
    parser_expect(parser, "=");
  add_child(parser, node, called ? parse_parenthesised(parser) : parse_outermost_expression(parser));
  expect_semicolon(parser);
  return node;
}

// statement = block | conditional | simple
static ScalaNode *parse_statement(Parser *parser) {
  parser_enter(parser);
  ScalaNode *node = parser_at(parser, "{")                          ? parse_block(parser)
                    : token_is_any(parser_peek(parser), "if while") ? parse_conditional(parser)
                                                                    : parse_simple(parser);
  parser_leave(parser);
  return node;
}

// annotation = ":" ( "Int" | "List" "[" "Int" "]" )
static ScalaType parse_annotation(Parser *parser) {
  if (parser_at(parser, "="))
    parser_fail(parser, parser_position(parser), "MicroScala does not infer types; write ': Int' or ': List[Int]'");
  parser_expect(parser, ":");
  bool list = parser_accept(parser, "List");
  if (list)
    parser_expect(parser, "[");
  if (parser_at_kind(parser, TOKEN_NAME) && !parser_at(parser, "Int"))
    parser_fail(parser, parser_position(parser), "MicroScala does not have '%s' here; its types are Int and List[Int]",
                parser_peek(parser)->spelling);
  parser_expect(parser, "Int");
  if (list)
    parser_expect(parser, "]");
  return list ? SCALA_LIST : SCALA_INT;
}

// parameter = name annotation
static ScalaNode *parse_parameter(Parser *parser) {
  ScalaNode *parameter = parse_named(parser, SCALA_PARAMETER);
  parameter->type = parse_annotation(parser);
  return parameter;
}

// var = "var" parameter "=" expression ";". The checker asks for 0 or Nil.
static void parse_vars(Parser *parser, ScalaNode *parent) {
  static const Recovery recovery = {.openers = "{", .closers = "}", .after = ";", .before = "var def"};
  for (uint32_t start = parser->next; parser_accept(parser, "var"); start = parser->next) {
    ScalaNode *variable = parse_parameter(parser);
    variable->kind = SCALA_VAR;
    parser_expect(parser, "=");
    add_child(parser, parent, add_child(parser, variable, parse_expression(parser)));
    expect_semicolon(parser);
    parser_recover(parser, start, &recovery);
  }
}

// body = "{" { var } { statement } [ "return" expression ";" ] "}". All but main have the return.
static ScalaNode *parse_body(Parser *parser, ScalaNode *function) {
  const Token *opener = parser_peek(parser);
  if (function->type && !parser_at(parser, "{"))
    parser_fail(parser, opener->position, "MicroScala needs braces and 'return' around a function's body");
  parser_expect(parser, "{");
  ScalaNode *body = new_node(parser, SCALA_BLOCK, opener->position);
  parse_vars(parser, body);
  if (!function->type && parser_at(parser, "}"))
    parser_fail_expected(parser, "a statement");
  parse_statements(parser, body, function->type);
  if (function->type) {
    ScalaNode *result = new_node(parser, SCALA_RETURN, parser_position(parser));
    if (!parser_accept(parser, "return"))
      parser_fail(parser, result->position, "MicroScala needs 'return' as the last statement of a function");
    add_child(parser, body, add_child(parser, result, parse_outermost_expression(parser)));
    expect_semicolon(parser);
  }
  function->end = parser_position(parser);
  parser_expect_closer(parser, "}", opener);
  return add_child(parser, function, body);
}

// def  = "def" name "(" [ parameter { "," parameter } ] ")" annotation "=" body
// main = "def" "main" "(" "args" ":" "Array" "[" "String" "]" ")" [ ":" "Unit" "=" ] body
static ScalaNode *parse_function(Parser *parser) {
  ScalaNode *function = parse_named(parser, SCALA_FUNCTION);
  if (string_equal(function->name, "main")) {
    static const char *const head[] = {"(", "args", ":", "Array", "[", "String", "]", ")"};
    for (size_t i = 0; i < COUNT_OF(head); i++)
      parser_expect(parser, head[i]);
    if (parser_accept(parser, ":")) {
      parser_expect(parser, "Unit");
      parser_expect(parser, "=");
    }
  } else {
    parse_list(parser, function, parse_parameter);
    function->type = parse_annotation(parser);
    parser_expect(parser, "=");
  }
  return parse_body(parser, function);
}

// unit = "object" name "{" { def | var } main "}"
void *scala_parse(Compilation *compilation, const Source *source) {
  static const Recovery recovery = {.openers = "{", .closers = "}", .after = "", .before = "def var"};
  Parser state = parser_start(compilation, source, &scala_lexicon);
  Parser *parser = &state;
  parser_expect(parser, "object");
  ScalaNode *object = parse_named(parser, SCALA_OBJECT);
  const Token *opener = parser_peek(parser);
  parser_expect(parser, "{");
  for (bool more = !parser->lost; more;) {
    parse_vars(parser, object);
    uint32_t start = parser->next;
    if (!parser_accept(parser, "def"))
      parser_fail_expected(parser, parser_at(parser, "}") ? "'def main'" : "'def' or 'var'");
    more = !parser_at(parser, "main");
    add_child(parser, object, parse_function(parser));
    more &= !parser->lost || parser_recover(parser, start, &recovery);
  }
  if (token_is_any(parser_peek(parser), "def var"))
    parser_fail(parser, parser_position(parser), "MicroScala needs 'main' to be the last definition");
  object->end = parser_position(parser);
  parser_expect_closer(parser, "}", opener);
  parser_expect_kind(parser, TOKEN_END, "the end of the file");
  return object;
}
