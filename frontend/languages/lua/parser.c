#include "frontend/languages/lua/parser.h"

#include "frontend/languages/lua/lexer.h"
#include "frontend/support/diagnostics.h"
#include "frontend/support/operators.h"

enum { OR = 1, AND, COMPARISON, BIT_OR, BIT_XOR, BIT_AND, SHIFT, CONCAT, SUM, PRODUCT, UNARY, POWER };

#define LEFT(rank) [rank] = {rank, ASSOCIATES_LEFT}
static const Precedence levels[] = {LEFT(OR),
                                    LEFT(AND),
                                    LEFT(COMPARISON),
                                    LEFT(BIT_OR),
                                    LEFT(BIT_XOR),
                                    LEFT(BIT_AND),
                                    LEFT(SHIFT),
                                    [CONCAT] = {CONCAT, ASSOCIATES_RIGHT},
                                    LEFT(SUM),
                                    LEFT(PRODUCT),
                                    [POWER] = {POWER, ASSOCIATES_RIGHT}};

static const Operator binary_operators[] = {{"or", &levels[OR], LUA_OR},
                                            {"and", &levels[AND], LUA_AND},
                                            {"==", &levels[COMPARISON], RHO_ON_EQUAL},
                                            {"~=", &levels[COMPARISON], LUA_NOT_EQUAL},
                                            {"<", &levels[COMPARISON], RHO_ON_LESS},
                                            {"<=", &levels[COMPARISON], RHO_ON_AT_MOST},
                                            {">", &levels[COMPARISON], LUA_GREATER},
                                            {">=", &levels[COMPARISON], LUA_AT_LEAST},
                                            {"|", &levels[BIT_OR], RHO_ON_OR},
                                            {"~", &levels[BIT_XOR], RHO_ON_XOR},
                                            {"&", &levels[BIT_AND], RHO_ON_AND},
                                            {"<<", &levels[SHIFT], RHO_ON_SHIFT_LEFT},
                                            {">>", &levels[SHIFT], RHO_ON_SHIFT_RIGHT},
                                            {"..", &levels[CONCAT], RHO_ON_CONCAT},
                                            {"+", &levels[SUM], RHO_ON_ADD},
                                            {"-", &levels[SUM], RHO_ON_SUBTRACT},
                                            {"*", &levels[PRODUCT], RHO_ON_MULTIPLY},
                                            {"/", &levels[PRODUCT], RHO_ON_DIVIDE},
                                            {"//", &levels[PRODUCT], RHO_ON_FLOOR_DIVIDE},
                                            {"%", &levels[PRODUCT], RHO_ON_MODULO},
                                            {"^", &levels[POWER], RHO_ON_POWER}};

static const Operator unary_operators[] = {
    {"not", NULL, LUA_NOT}, {"-", NULL, RHO_ON_NEGATE}, {"#", NULL, RHO_ON_LENGTH}, {"~", NULL, RHO_ON_COMPLEMENT}};

static const OperatorGrammar grammar;

static LuaNode *parse_block(Parser *parser);

static LuaNode *node_at(Parser *parser, LuaKind kind, Position position) {
  return arena_new(parser->arena, LuaNode, .kind = kind, .position = position);
}

static LuaNode *node_here(Parser *parser, LuaKind kind) { return node_at(parser, kind, parser_position(parser)); }

static LuaNode *with(Parser *parser, LuaNode *node, LuaNode *child) {
  vector_push(parser->arena, node->children, child);
  return node;
}

static LuaNode *list_of(Parser *parser, LuaNode *only) {
  return with(parser, node_at(parser, LUA_LIST, only->position), only);
}

static LuaNode *parse_name(Parser *parser, LuaKind kind) {
  LuaNode *node = node_here(parser, kind);
  node->name = parser_expect_kind(parser, TOKEN_NAME, "a name")->spelling;
  if (kind == LUA_STRING)
    node->string = text_of(node->name);
  return node;
}

// Expressions.

static LuaNode *parse_expression(Parser *parser) {
  LuaNode *node = operators_parse(parser, &grammar, 0);
  if (parser_at(parser, "!="))
    parser_fail(parser, parser_position(parser), "inequality is written '~='");
  return node;
}

// expressions = expression { "," expression }
static LuaNode *parse_expressions(Parser *parser) {
  LuaNode *list = list_of(parser, parse_expression(parser));
  while (parser_accept(parser, ","))
    with(parser, list, parse_expression(parser));
  return list;
}

static LuaNode *parse_string(Parser *parser) {
  LuaNode *node = node_here(parser, LUA_STRING);
  node->string = parser_advance(parser)->string;
  node->name = names_intern(parser->arena, &parser->compilation->names, node->string);
  return node;
}

// field = "[" expression "]" "=" expression | name "=" expression | expression
static LuaNode *parse_field(Parser *parser) {
  LuaNode *pair = node_here(parser, LUA_PAIR);
  if (parser_accept(parser, "[")) {
    with(parser, pair, parse_expression(parser));
    parser_expect(parser, "]");
  } else if (parser_at_kind(parser, TOKEN_NAME) && token_is(parser_peek_ahead(parser, 1), "=")) {
    with(parser, pair, parse_name(parser, LUA_STRING));
  } else {
    return parse_expression(parser);
  }
  parser_expect(parser, "=");
  return with(parser, pair, parse_expression(parser));
}

// table = "{" [ field { ( "," | ";" ) field } [ "," | ";" ] ] "}"
static LuaNode *parse_table(Parser *parser) {
  LuaNode *table = node_here(parser, LUA_TABLE);
  const Token *opener = parser_advance(parser);
  // The limit on operators is for each field.
  uint32_t open_expressions = parser->open_expressions;
  parser->open_expressions = 0;
  while (!parser_at(parser, "}") && with(parser, table, parse_field(parser)) &&
         (parser_accept(parser, ",") || parser_accept(parser, ";"))) {
  }
  parser->open_expressions = open_expressions;
  parser_expect_closer(parser, "}", opener);
  return table;
}

static LuaNode *new_function(Parser *parser, Position position) {
  LuaNode *node = node_at(parser, LUA_FUNCTION, position);
  node->function = arena_new(parser->arena, LuaFunction, 0);
  return with(parser, node, node_here(parser, LUA_LIST));
}

// body = "(" [ name { "," name } [ "," "..." ] | "..." ] ")" block "end"
static LuaNode *parse_body(Parser *parser, const Token *keyword, bool is_method) {
  LuaNode *node = new_function(parser, keyword->position);
  LuaNode *parameters = lua_child(node, 0);
  if (is_method)
    with(parser, parameters,
         arena_new(parser->arena, LuaNode, LUA_NAME, parser_position(parser),
                   .name = intern(parser->compilation, "self")));
  parser_expect(parser, "(");
  if (!parser_at(parser, ")"))
    while (!(node->function->is_variadic = parser_accept(parser, "...")) &&
           with(parser, parameters, parse_name(parser, LUA_NAME)) && parser_accept(parser, ",")) {
    }
  parser_expect(parser, ")");
  uint32_t open_expressions = parser->open_expressions;
  parser->open_expressions = 0;
  node->end = lua_child(with(parser, node, parse_block(parser)), 1)->end;
  parser->open_expressions = open_expressions;
  parser_expect_closer(parser, "end", keyword);
  return node;
}

// arguments = "(" [ expressions ] ")" | table | string
static LuaNode *parse_arguments(Parser *parser) {
  if (parser_at(parser, "{") || parser_at_kind(parser, TOKEN_STRING))
    return list_of(parser, parser_at(parser, "{") ? parse_table(parser) : parse_string(parser));
  const Token *opener = parser_peek(parser);
  parser_expect(parser, "(");
  LuaNode *list = parser_at(parser, ")") ? node_here(parser, LUA_LIST) : parse_expressions(parser);
  parser_expect_closer(parser, ")", opener);
  return list;
}

static LuaNode *index_of(Parser *parser, LuaNode *object, LuaNode *key) {
  return with(parser, with(parser, node_at(parser, LUA_INDEX, key->position), object), key);
}

// primary = name | "(" expression ")"
static LuaNode *parse_primary(Parser *parser) {
  if (parser_at_kind(parser, TOKEN_NAME))
    return parse_name(parser, LUA_NAME);
  LuaNode *node = node_here(parser, LUA_PARENTHESES);
  const Token *opener = parser_peek(parser);
  if (!parser_accept(parser, "(")) {
    parser_fail_expected(parser, "an expression");
    return node;
  }
  with(parser, node, parse_expression(parser));
  parser_expect_closer(parser, ")", opener);
  return node;
}

// suffixed = primary { "." name | "[" expression "]" | ":" name arguments | arguments }
static LuaNode *parse_suffixed(Parser *parser) {
  Position start = parser_position(parser);
  for (LuaNode *node = parse_primary(parser);; parser_count_operator(parser))
    if (parser_accept(parser, ".")) {
      node = index_of(parser, node, parse_name(parser, LUA_STRING));
    } else if (parser_accept(parser, "[")) {
      node = index_of(parser, node, parse_expression(parser));
      parser_expect(parser, "]");
    } else if (parser_accept(parser, ":")) {
      LuaNode *name = parse_name(parser, LUA_STRING);
      node = with(parser, with(parser, with(parser, node_at(parser, LUA_METHOD, start), node), parse_arguments(parser)),
                  name);
    } else if (token_is_any(parser_peek(parser), "( {") || parser_at_kind(parser, TOKEN_STRING)) {
      node = with(parser, with(parser, node_at(parser, LUA_CALL, start), node), parse_arguments(parser));
    } else {
      return node;
    }
}

static LuaNode *operator_node(Parser *parser, const Operator *op, Position position, LuaNode *first) {
  return with(parser,
              arena_new(parser->arena, LuaNode, LUA_OPERATOR, position, .name = op->spelling, .op = op->meaning),
              first);
}

static LuaNode *parse_unary(Parser *parser, const Operator *op) {
  Position position = parser_advance(parser)->position;
  LuaNode *operand = operators_parse(parser, &grammar, UNARY);
  if (op->meaning != RHO_ON_NEGATE || operand->kind != LUA_NUMBER)
    return operator_node(parser, op, position, operand);
  operand->number.integer = (int64_t)-(uint64_t)operand->number.integer;
  operand->number.real = -operand->number.real;
  return operand;
}

// operand = unary operand | "nil" | "true" | "false" | numeral | string | "..." | "function" body | table | suffixed
static void *parse_operand(Parser *parser) {
  const Token *token = parser_peek(parser);
  const Operator *unary = operators_find(parser, unary_operators, COUNT_OF(unary_operators));
  if (unary)
    return parse_unary(parser, unary);
  if (token_is_any(token, "nil true false"))
    return arena_new(parser->arena, LuaNode, LUA_CONSTANT, parser_advance(parser)->position, .name = token->spelling,
                     .constant = token_is(token, "nil")    ? RHO_NIL
                                 : token_is(token, "true") ? RHO_TRUE
                                                           : RHO_FALSE);
  if (token->kind == TOKEN_SPECIAL)
    return arena_new(parser->arena, LuaNode, LUA_NUMBER, parser_advance(parser)->position,
                     .number = rho_lua_parse_number(token->spelling, token->length));
  if (token->kind == TOKEN_STRING)
    return parse_string(parser);
  if (parser_accept(parser, "..."))
    return node_at(parser, LUA_VARARGS, token->position);
  if (parser_accept(parser, "function"))
    return parse_body(parser, token, false);
  return parser_at(parser, "{") ? parse_table(parser) : parse_suffixed(parser);
}

static const Operator *peek_operator(Parser *parser) {
  return parser_at_kind(parser, TOKEN_FIXED) ? operators_find(parser, binary_operators, COUNT_OF(binary_operators))
                                             : NULL;
}

static void *combine(Parser *parser, const Operator *op, Position position, void *left, void *right) {
  return with(parser, operator_node(parser, op, position, left), right);
}

static const OperatorGrammar grammar = {peek_operator, parse_operand, combine};

// Statements.

static LuaNode *parse_condition(Parser *parser, const char *then) {
  LuaNode *condition = parse_expression(parser);
  if (parser_at(parser, "="))
    parser_fail(parser, parser_position(parser), "equality is written '=='");
  parser_expect(parser, then);
  return condition;
}

static LuaNode *parse_to_end(Parser *parser, const Token *keyword) {
  LuaNode *block = parse_block(parser);
  parser_expect_closer(parser, "end", keyword);
  return block;
}

// if = "if" expression "then" block { "elseif" expression "then" block } [ "else" block ] "end"
static LuaNode *parse_if(Parser *parser, const Token *keyword) {
  LuaNode *node = node_at(parser, LUA_IF, keyword->position);
  do {
    with(parser, node, parse_condition(parser, "then"));
    with(parser, node, parse_block(parser));
    if (node->children.count > 2 * OPERATOR_LIMIT)
      parser_fail(parser, parser_position(parser), "this 'if' has more than %d branches", OPERATOR_LIMIT);
  } while (parser_accept(parser, "elseif"));
  if (parser_accept(parser, "else"))
    with(parser, node, parse_block(parser));
  parser_expect_closer(parser, "end", keyword);
  return node;
}

// for = "for" ( name "=" expression "," expression [ "," expression ] | name { "," name } "in" expressions ) "do" block
// "end"
static LuaNode *parse_for(Parser *parser, const Token *keyword) {
  LuaNode *names = list_of(parser, parse_name(parser, LUA_NAME));
  LuaNode *node =
      with(parser, node_at(parser, parser_accept(parser, "=") ? LUA_FOR : LUA_FOR_IN, keyword->position), names);
  if (node->kind == LUA_FOR_IN) {
    while (parser_accept(parser, ","))
      with(parser, names, parse_name(parser, LUA_NAME));
    if (!parser_accept(parser, "in"))
      parser_fail_expected(parser, "'=' or 'in'");
  }
  const LuaNode *values = lua_child(with(parser, node, parse_expressions(parser)), 1);
  if (node->kind == LUA_FOR && (values->children.count < 2 || values->children.count > 3))
    parser_fail(parser, values->position, "a numeric 'for' takes a start, a limit and perhaps a step");
  parser_expect(parser, "do");
  return with(parser, node, parse_to_end(parser, keyword));
}

static LuaNode *definition(Parser *parser, LuaKind kind, const Token *keyword, LuaNode *name, bool is_method) {
  LuaNode *node = arena_new(parser->arena, LuaNode, kind, keyword->position, .is_definition = true);
  with(parser, node, list_of(parser, name));
  return with(parser, node, list_of(parser, parse_body(parser, keyword, is_method)));
}

// function = "function" name { "." name } [ ":" name ] body
static LuaNode *parse_function(Parser *parser, const Token *keyword) {
  LuaNode *name = parse_name(parser, LUA_NAME);
  bool is_method = false;
  for (parser->operators = 0; !is_method && ((is_method = parser_accept(parser, ":")) || parser_accept(parser, "."));
       parser_count_operator(parser))
    name = index_of(parser, name, parse_name(parser, LUA_STRING));
  return definition(parser, LUA_ASSIGN, keyword, name, is_method);
}

// declared = name [ "<" ( "const" | "close" ) ">" ]
static LuaNode *parse_declared(Parser *parser) {
  LuaNode *name = parse_name(parser, LUA_NAME);
  if (!parser_accept(parser, "<"))
    return name;
  name->attribute = parser_at(parser, "close") ? LUA_CLOSE : LUA_CONST;
  if (!parser_accept(parser, "const") && !parser_accept(parser, "close"))
    parser_fail(parser, parser_position(parser), "unknown attribute '%s'; there are 'const' and 'close'",
                parser_peek(parser)->spelling);
  if (parser_at(parser, ">="))
    parser_advance_part(parser, 1);
  else
    parser_expect(parser, ">");
  return name;
}

// local = "local" ( "function" name body | declared { "," declared } [ "=" expressions ] )
static LuaNode *parse_local(Parser *parser, const Token *keyword) {
  const Token *next = parser_peek(parser);
  if (parser_accept(parser, "function"))
    return definition(parser, LUA_LOCAL, next, parse_name(parser, LUA_NAME), false);
  LuaNode *names = list_of(parser, parse_declared(parser));
  while (parser_accept(parser, ","))
    with(parser, names, parse_declared(parser));
  LuaNode *values = parser_accept(parser, "=") ? parse_expressions(parser) : node_here(parser, LUA_LIST);
  return with(parser, with(parser, node_at(parser, LUA_LOCAL, keyword->position), names), values);
}

// A call, or: suffixed { "," suffixed } "=" expressions
static LuaNode *parse_call_or_assignment(Parser *parser) {
  parser->operators = 0;
  LuaNode *first = parse_suffixed(parser);
  if (lua_is_call(first) && !token_is_any(parser_peek(parser), "= ,"))
    return first;
  LuaNode *targets = list_of(parser, first);
  while (parser_accept(parser, ","))
    with(parser, targets, parse_suffixed(parser));
  if (peek_operator(parser) && token_is(parser_peek_ahead(parser, 1), "="))
    parser_fail(parser, parser_position(parser), "Lua has no '%s='; write the operation out",
                parser_peek(parser)->spelling);
  LuaNode *node = with(parser, node_here(parser, LUA_ASSIGN), targets);
  if (!parser_accept(parser, "="))
    parser_fail_expected(parser, "'=' or a call");
  for_each (target, targets->children)
    if (target->kind != LUA_NAME && target->kind != LUA_INDEX)
      parser_fail(parser, target->position, "only a variable or a field can be assigned");
  return with(parser, node, parse_expressions(parser));
}

static bool at_block_end(const Parser *parser) {
  return parser_at_kind(parser, TOKEN_END) || token_is_any(parser_peek(parser), "end else elseif until");
}

// return = "return" [ expressions ] [ ";" ], at the end of a block
static LuaNode *parse_return(Parser *parser, const Token *keyword) {
  LuaNode *values =
      at_block_end(parser) || parser_at(parser, ";") ? node_here(parser, LUA_LIST) : parse_expressions(parser);
  parser_accept(parser, ";");
  if (!at_block_end(parser))
    parser_fail_expected(parser, "the end of the block after 'return'");
  return with(parser, node_at(parser, LUA_RETURN, keyword->position), values);
}

static LuaNode *parse_loop(Parser *parser, const Token *keyword) {
  if (token_is(keyword, "while")) {
    LuaNode *node = with(parser, node_at(parser, LUA_WHILE, keyword->position), parse_condition(parser, "do"));
    return with(parser, node, parse_to_end(parser, keyword));
  }
  LuaNode *node = with(parser, node_at(parser, LUA_REPEAT, keyword->position), parse_block(parser));
  parser_expect_closer(parser, "until", keyword);
  with(parser, node, parse_expression(parser));
  lua_child(node, 0)->end = parser_previous_end(parser);
  return node;
}

static LuaNode *parse_jump(Parser *parser, const Token *keyword) {
  if (token_is(keyword, "break"))
    return node_at(parser, LUA_GOTO, keyword->position);
  LuaNode *node = parse_name(parser, token_is(keyword, "goto") ? LUA_GOTO : LUA_LABEL);
  if (node->kind == LUA_LABEL)
    parser_expect(parser, "::");
  return node;
}

static LuaNode *parse_statement(Parser *parser) {
  static const struct {
    const char *keywords;
    LuaNode *(*parse)(Parser *parser, const Token *keyword);
  } rules[] = {{"if", parse_if},         {"local", parse_local},       {"function", parse_function},
               {"return", parse_return}, {"for", parse_for},           {"while repeat", parse_loop},
               {"do", parse_to_end},     {"break goto ::", parse_jump}};
  for (size_t i = 0; i < COUNT_OF(rules); i++)
    if (token_is_any(parser_peek(parser), rules[i].keywords))
      return rules[i].parse(parser, parser_advance(parser));
  return parse_call_or_assignment(parser);
}

// block = { statement | ";" }
static LuaNode *parse_block(Parser *parser) {
  static const Recovery recovery = {"do if function repeat", "end until", "", "local return while for if"};
  LuaNode *block = node_at(parser, LUA_BLOCK, parser_previous_end(parser));
  parser_enter(parser);
  while (!at_block_end(parser)) {
    uint32_t start = parser->next;
    if (!parser_accept(parser, ";"))
      with(parser, block, parse_statement(parser));
    parser_recover(parser, start, &recovery);
  }
  parser_leave(parser);
  block->end = parser_position(parser);
  return block;
}

LuaNode *front_lua_parse_chunk(Compilation *compilation, const Source *source) {
  Parser parser = parser_start(compilation, source, &front_lua_lexicon);
  LuaNode *chunk = new_function(&parser, source->start);
  chunk->function->is_variadic = chunk->function->is_chunk = true;
  chunk->end = lua_child(with(&parser, chunk, parse_block(&parser)), 1)->end;
  if (!parser_at_kind(&parser, TOKEN_END))
    parser_fail(&parser, parser_position(&parser), "this '%s' closes nothing", parser_peek(&parser)->spelling);
  return chunk;
}
