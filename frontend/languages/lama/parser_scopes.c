// Parses definitions, and the scopes and units that hold them.
#include "frontend/languages/lama/lexer.h"
#include "frontend/languages/lama/parser.h"
#include "frontend/languages/lama/units.h"
#include "frontend/support/diagnostics.h"

static void define(Parser *parser, LamaNode *scope, const Token *name, LamaFunction *function) {
  vector_push(parser->arena, scope->definitions,
              arena_new(parser->arena, LamaDefinition, name->spelling, name->position, .function = function));
}

// variables = name [ "=" binary ] { "," name [ "=" binary ] } ";"
static void parse_variables(Parser *parser, LamaNode *scope, LamaNode *steps) {
  do {
    const Token *name = lama_expect_variable(parser);
    define(parser, scope, name, NULL);
    if (parser_at(parser, ":="))
      parser_fail(parser, parser_position(parser), "a variable's first value is given with '=', not ':='");
    if (lama_accept_symbol(parser, "=")) {
      LamaNode *variable = lama_new_name(parser, name->position, name->spelling, true);
      vector_push(parser->arena, steps->children,
                  lama_new_node(parser, LAMA_ASSIGN, name->position, variable, lama_parse_binary(parser)));
    }
  } while (parser_accept(parser, ","));
  parser_expect(parser, ";");
}

// level = ( "at" | "before" | "after" ) operator
static const LamaLevel *parse_level(Parser *parser, const Token *keyword) {
  if (!token_is_any(parser_peek(parser), "at before after"))
    parser_fail_expected(parser, "'at', 'before' or 'after'");
  const Token *relation = parser_advance(parser);
  const Token *name = lama_expect_operator(parser);
  const Operator *other = lama_find_infix(lama_infixes_of(parser), name->spelling);
  if (!other) {
    parser_fail(parser, name->position, "'%s' is not a known operator", name->spelling);
    return NULL;
  }
  if (token_is(relation, "at")) {
    if (!token_is(keyword, "infix"))
      diagnostics_error(parser->compilation, keyword->position,
                        "an operator 'at' a level associates as that level does; write 'infix'");
    return (const LamaLevel *)other->precedence;
  }
  Associativity associativity = token_is(keyword, "infixl")   ? ASSOCIATES_LEFT
                                : token_is(keyword, "infixr") ? ASSOCIATES_RIGHT
                                                              : ASSOCIATES_NOT;
  return lama_add_level(lama_infixes_of(parser), parser->arena, other->precedence->rank + token_is(relation, "after"),
                        associativity);
}

// infix = ( "infix" | "infixl" | "infixr" ) operator level function
static void parse_infix(Parser *parser, LamaNode *scope) {
  const Token *keyword = parser_advance(parser);
  const Token *name = lama_expect_operator(parser);
  if (token_is(name, ":="))
    parser_fail(parser, name->position, "':=' cannot be redefined");
  const Token *relation = parser_peek(parser);
  const Token *anchor = parser_peek_ahead(parser, 1);
  const LamaLevel *level = parse_level(parser, keyword);
  const char *head = arena_format(parser->arena, "%s %s %s %s", keyword->spelling, name->spelling, relation->spelling,
                                  anchor->spelling);
  if (level)
    lama_define_infix(lama_infixes_of(parser), parser->arena, name->spelling, level);
  LamaFunction *function = lama_parse_function(parser);
  if (function->parameters.count != 2)
    parser_fail(parser, function->start, "an operator takes two parameters");
  define(parser, scope, name, function);
  vector_last(scope->definitions)->infix_head = head;
  vector_last(scope->definitions)->level = level;
}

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
static void parse_definition(Parser *parser, LamaNode *scope, LamaNode *steps) {
  if (parser_at(parser, "public") && parser->nesting > 1)
    diagnostics_error(parser->compilation, parser_position(parser),
                      "only a definition at the top level can be 'public'");
  bool is_public = parser_accept(parser, "public");
  uint32_t first = scope->definitions.count;
  if (parser_accept(parser, "fun")) {
    const Token *name = lama_expect_variable(parser);
    define(parser, scope, name, lama_parse_function(parser));
  } else if (token_is_any(parser_peek(parser), "infix infixl infixr")) {
    parse_infix(parser, scope);
  } else {
    parser_accept(parser, "var");
    parse_variables(parser, scope, steps);
  }
  for (uint32_t i = first; is_public && i < scope->definitions.count; i++)
    make_public(parser, scope->definitions.items[i]);
}

static const Recovery at_next_definition = {.openers = "( [ { case do if",
                                            .closers = ") ] } esac od fi",
                                            .after = ";",
                                            .before = "var fun public infix infixl infixr"};

// scope = { definition } [ expression ]
LamaNode *lama_parse_open_scope(Parser *parser) {
  uint32_t mark = lama_infixes_of(parser)->hidden.count;
  LamaNode *steps = lama_new_node(parser, LAMA_SEQUENCE, parser_position(parser), NULL, NULL);
  LamaNode *scope = lama_new_node(parser, LAMA_SCOPE, steps->position, steps, NULL);
  while (at_definition(parser)) {
    uint32_t start = parser->next;
    parser_enter(parser);
    parse_definition(parser, scope, steps);
    parser_leave(parser);
    parser_recover(parser, start, &at_next_definition);
  }
  const Token *next = parser_peek(parser);
  bool empty = !lama_starts_expression(next) || (token_is(next, "until") && ((LamaParser *)parser)->has_until);
  LamaNode *last = empty ? lama_new_node(parser, LAMA_SKIP, next->position, NULL, NULL) : lama_parse_expression(parser);
  vector_push(parser->arena, steps->children, last);
  if (steps->children.count == 1)
    scope->children.items[0] = last;
  scope->end = parser_position(parser);
  lama_forget_infixes(lama_infixes_of(parser), parser->arena, mark);
  return scope;
}

LamaNode *lama_parse_scope(Parser *parser) {
  LamaNode *scope = lama_parse_open_scope(parser);
  return scope->definitions.count > 0 ? scope : scope->children.items[0];
}

static void add_import(LamaParser *state, const char *name, Position position) {
  Parser *parser = &state->base;
  LamaUnit *unit = state->unit;
  LamaUnit *import = lama_import(state->program, unit, intern(parser->compilation, name), position);
  unit->lacks_import |= !import || import->lacks_import;
  if (!import)
    return;
  vector_push(parser->arena, unit->imports, import);
  lama_import_infixes(&state->infixes, parser->arena, import);
}

// Whether the unit says `import name`.
static bool imports(const Parser *parser, const char *name) {
  for (uint32_t distance = 0; token_is(parser_peek_ahead(parser, distance), "import"); distance += 3)
    if (token_is(parser_peek_ahead(parser, distance + 1), name))
      return true;
  return false;
}

static void import_implicitly(LamaParser *state, const char *keyword, const char *unit) {
  if (imports(&state->base, unit))
    return;
  for_each (token, state->base.tokens)
    if (token.kind == TOKEN_FIXED && token_is(&token, keyword)) {
      add_import(state, unit, token.position);
      return;
    }
}

// import = "import" Name ";"
static void parse_import(LamaParser *state) {
  Parser *parser = &state->base;
  const Token *name = parser_expect_kind(parser, TOKEN_NAME, "the name of a unit");
  if (!parser->lost && !token_is(name, "Std"))
    add_import(state, name->spelling, name->position);
  parser_expect(parser, ";");
}

static bool ends_expression(const Token *token) {
  return token->kind != TOKEN_FIXED || token_is_any(token, ") ] } esac false fi od skip true");
}

// unit = { import } scope
void lama_parse_unit(LamaProgram *program, LamaUnit *unit) {
  LamaParser state = {parser_start(program->compilation, unit->source, &lama_lexicon), program, .unit = unit};
  Parser *parser = &state.base;
  lama_infixes_start(&state.infixes, program->compilation);
  for (uint32_t i = 1; i < parser->tokens.count; i++)
    state.has_until |= token_is(&parser->tokens.items[i], "until") && ends_expression(&parser->tokens.items[i - 1]);
  import_implicitly(&state, "lazy", "Lazy");
  import_implicitly(&state, "syntax", "Ostap");
  while (parser_accept(parser, "import"))
    parse_import(&state);
  // Without the operators of an import, the rest would only give misleading errors.
  if (unit->lacks_import)
    parser->lost = parser->abandoned = true;
  unit->scope = lama_parse_open_scope(parser);
  unit->levels = state.infixes.levels;
  if (parser_at(parser, "import"))
    parser_fail(parser, parser_position(parser), "imports must come before everything else in a unit");
  if (!parser_at_kind(parser, TOKEN_END))
    parser_fail_expected(parser,
                         lama_starts_expression(parser_peek(parser)) ? "';'" : "an expression or the end of the file");
}
