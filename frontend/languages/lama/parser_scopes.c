// Parses definitions, and the scopes that hold them.
#include "frontend/languages/lama/lexer.h"
#include "frontend/languages/lama/parser.h"
#include "frontend/support/diagnostics.h"

#include <assert.h>

// What has been read of a scope.
typedef struct ScopeParts {
  LamaDefinitions definitions;
  LamaNodes steps; // the initialisers, as assignments
} ScopeParts;

static LamaDefinition *define(Parser *parser, ScopeParts *parts, const Token *name, LamaFunction *function) {
  LamaDefinition *definition = arena_new(parser->arena, LamaDefinition, .name = name->spelling,
                                         .position = name->position, .function = function);
  vector_push(parser->arena, parts->definitions, definition);
  return definition;
}

// variable = name [ "=" binary ]
static void parse_variable(Parser *parser, ScopeParts *parts) {
  const Token *name = lama_expect_variable(parser);
  define(parser, parts, name, NULL);
  if (parser_at(parser, ":="))
    parser_fail(parser, parser_position(parser), "a variable's first value is given with '=', not ':='");
  if (!lama_accept_symbol(parser, "="))
    return;
  LamaNode *variable = lama_new_implied_name(parser, name->position, name->spelling);
  LamaNode *value = lama_parse_binary(parser);
  vector_push(parser->arena, parts->steps, lama_new_assignment(parser, name->position, variable, value));
}

// variables = variable { "," variable } ";"
static void parse_variables(Parser *parser, ScopeParts *parts) {
  do {
    parse_variable(parser, parts);
  } while (parser_accept(parser, ","));
  parser_expect(parser, ";");
}

static Associativity associativity_of(const Token *keyword) {
  if (token_is(keyword, "infixl"))
    return ASSOCIATES_LEFT;
  if (token_is(keyword, "infixr"))
    return ASSOCIATES_RIGHT;
  assert(token_is(keyword, "infix"));
  return ASSOCIATES_NOT;
}

// level = ( "at" | "before" | "after" ) operator
// Returns null after an error.
static const LamaLevel *parse_level(Parser *parser, const Token *keyword) {
  if (!token_is_any(parser_peek(parser), "at before after"))
    parser_fail_expected(parser, "'at', 'before' or 'after'");
  const Token *relation = parser_advance(parser);
  const Token *name = lama_expect_operator(parser);
  const LamaLevel *anchor = lama_find_level(lama_infixes_of(parser), name->spelling);
  if (!anchor) {
    parser_fail(parser, name->position, "'%s' is not a known operator", name->spelling);
    return NULL;
  }
  if (token_is(relation, "at")) {
    if (!token_is(keyword, "infix"))
      diagnostics_error(parser->compilation, keyword->position,
                        "an operator 'at' a level associates as that level does; write 'infix'");
    return anchor;
  }
  int rank = anchor->precedence.rank;
  if (token_is(relation, "after"))
    rank++;
  return lama_add_level(lama_infixes_of(parser), parser->arena, rank, associativity_of(keyword));
}

// infix = ( "infix" | "infixl" | "infixr" ) operator level function
static void parse_infix(Parser *parser, ScopeParts *parts) {
  const Token *keyword = parser_advance(parser);
  const Token *name = lama_expect_operator(parser);
  if (token_is(name, ":="))
    parser_fail(parser, name->position, "':=' cannot be redefined");
  const Token *relation = parser_peek(parser);
  const Token *anchor = parser_peek_ahead(parser, 1);
  const LamaLevel *level = parse_level(parser, keyword);
  const char *head = arena_format(parser->arena, "%s %s %s %s", keyword->spelling, name->spelling, relation->spelling,
                                  anchor->spelling);
  // The operator is in scope in its own body.
  if (level)
    lama_define_infix(lama_infixes_of(parser), parser->arena, name->spelling, level);
  LamaFunction *function = lama_parse_function(parser);
  if (function->parameters.count != 2)
    parser_fail(parser, function->start, "an operator takes two parameters");
  LamaDefinition *definition = define(parser, parts, name, function);
  definition->infix_head = head;
  definition->level = level;
}

// `fun` and `infix` can also start an expression.
static bool at_definition(const Parser *parser) {
  if (parser_at(parser, "fun"))
    return !token_is(parser_peek_ahead(parser, 1), "(");
  if (parser_at(parser, "infix"))
    return token_is_any(parser_peek_ahead(parser, 2), "at before after");
  return token_is_any(parser_peek(parser), "var public infixl infixr");
}

static void make_public(Parser *parser, LamaDefinition *definition) {
  definition->is_public = true;
  if (definition->infix_head && lama_is_builtin_infix(definition->name))
    diagnostics_error(parser->compilation, definition->position,
                      "a new meaning of the built-in operator '%s' cannot be 'public'", definition->name);
}

// definition = ( "var" | "public" ) variables | [ "public" ] ( "fun" name function | infix )
static void parse_definition(Parser *parser, ScopeParts *parts) {
  bool at_top_level = parser->nesting == 1; // the definition itself is one level
  if (parser_at(parser, "public") && !at_top_level)
    diagnostics_error(parser->compilation, parser_position(parser),
                      "only a definition at the top level can be 'public'");
  bool is_public = parser_accept(parser, "public");
  uint32_t first = parts->definitions.count;
  if (parser_accept(parser, "fun")) {
    const Token *name = lama_expect_variable(parser);
    define(parser, parts, name, lama_parse_function(parser));
  } else if (token_is_any(parser_peek(parser), "infix infixl infixr")) {
    parse_infix(parser, parts);
  } else {
    parser_accept(parser, "var");
    parse_variables(parser, parts);
  }
  assert(parts->definitions.count > first);
  if (is_public)
    for (uint32_t i = first; i < parts->definitions.count; i++)
      make_public(parser, parts->definitions.items[i]);
}

// definitions = { definition }
static ScopeParts parse_definitions(Parser *parser) {
  static const Recovery at_next_definition = {.openers = "( [ { case do if",
                                              .closers = ") ] } esac od fi",
                                              .after = ";",
                                              .before = "var fun public infix infixl infixr"};
  ScopeParts parts = {0};
  while (at_definition(parser)) {
    uint32_t start = parser->next;
    parser_enter(parser);
    parse_definition(parser, &parts);
    parser_leave(parser);
    parser_recover(parser, start, &at_next_definition);
  }
  return parts;
}

// body = [ expression ]
static LamaNode *parse_body(Parser *parser) {
  if (lama_starts_expression(parser_peek(parser)) && !lama_at_until(parser))
    return lama_parse_expression(parser);
  return lama_new_node(parser, LAMA_SKIP, parser_position(parser));
}

// scope = definitions body
LamaNode *lama_parse_open_scope(Parser *parser) {
  uint32_t mark = lama_mark_infixes(lama_infixes_of(parser));
  LamaNode *node = lama_new_node(parser, LAMA_SCOPE, parser_position(parser));
  ScopeParts parts = parse_definitions(parser);
  vector_push(parser->arena, parts.steps, parse_body(parser));
  node->scope.definitions = parts.definitions;
  node->scope.body = lama_new_sequence(parser, node->position, parts.steps);
  node->scope.end = parser_position(parser);
  lama_forget_infixes(lama_infixes_of(parser), parser->arena, mark);
  return node;
}

LamaNode *lama_parse_scope(Parser *parser) {
  LamaNode *node = lama_parse_open_scope(parser);
  if (node->scope.definitions.count == 0)
    return node->scope.body;
  return node;
}

LamaNode *lama_parse_enclosed_scope(Parser *parser, const char *opener, const char *closer) {
  const Token *first = parser_peek(parser);
  parser_expect(parser, opener);
  LamaNode *node = lama_parse_scope(parser);
  parser_expect_closer(parser, closer, first);
  return node;
}
