// Parses a whole unit. Each import is parsed as soon as it is met, because its operators
// decide how the rest of the importer reads.
#include "frontend/languages/lama/lexer.h"
#include "frontend/languages/lama/parser.h"
#include "frontend/languages/lama/units.h"

#include <assert.h>

enum { TOKENS_PER_IMPORT = 3 }; // "import" Name ";"

static void add_import(LamaParser *state, const char *name, Position position) {
  Parser *parser = &state->base;
  LamaUnit *unit = state->unit;
  LamaUnit *import = lama_import(state->program, unit, intern(parser->compilation, name), position);
  if (!import || import->lacks_import)
    unit->lacks_import = true;
  if (!import)
    return;
  vector_push(parser->arena, unit->imports, import);
  lama_import_infixes(&state->infixes, parser->arena, import);
}

// Whether the unit says `import name`.
static bool imports(const Parser *parser, const char *name) {
  assert(parser->next == 0);
  for (uint32_t distance = 0; token_is(parser_peek_ahead(parser, distance), "import"); distance += TOKENS_PER_IMPORT)
    if (token_is(parser_peek_ahead(parser, distance + 1), name))
      return true;
  return false;
}

// Imports `unit` if the keyword that is rewritten into calls of it appears anywhere.
static void import_implicitly(LamaParser *state, const char *keyword, const char *unit) {
  if (imports(&state->base, unit))
    return;
  for_each (token, state->base.tokens) {
    if (token.kind == TOKEN_FIXED && token_is(&token, keyword)) {
      add_import(state, unit, token.position);
      return;
    }
  }
}

// import = "import" Name ";"
static void parse_import(LamaParser *state) {
  Parser *parser = &state->base;
  parser_expect(parser, "import");
  const Token *name = parser_expect_kind(parser, TOKEN_NAME, "the name of a unit");
  // Std is built in.
  if (!parser->lost && !token_is(name, "Std"))
    add_import(state, name->spelling, name->position);
  parser_expect(parser, ";");
}

static bool ends_expression(const Token *token) {
  return token->kind != TOKEN_FIXED || token_is_any(token, ") ] } esac false fi od skip true");
}

// A name cannot follow an expression directly, so an `until` there is the keyword.
static bool has_until_keyword(Tokens tokens) {
  for (uint32_t i = 1; i < tokens.count; i++)
    if (token_is(&tokens.items[i], "until") && ends_expression(&tokens.items[i - 1]))
      return true;
  return false;
}

static void expect_end(Parser *parser) {
  if (parser_at_kind(parser, TOKEN_END))
    return;
  if (parser_at(parser, "import"))
    parser_fail(parser, parser_position(parser), "imports must come before everything else in a unit");
  else if (lama_starts_expression(parser_peek(parser)))
    parser_fail_expected(parser, "';'");
  else
    parser_fail_expected(parser, "an expression or the end of the file");
}

// unit = { import } scope
void lama_parse_unit(LamaProgram *program, LamaUnit *unit) {
  assert(unit->source && !unit->top_level);
  LamaParser state = {
      .base = parser_start(program->compilation, unit->source, &lama_lexicon), .program = program, .unit = unit};
  Parser *parser = &state.base;
  lama_infixes_start(&state.infixes, program->compilation);
  state.has_until = has_until_keyword(parser->tokens);
  import_implicitly(&state, "lazy", "Lazy");
  import_implicitly(&state, "syntax", "Ostap");
  while (parser_at(parser, "import"))
    parse_import(&state);
  // Without the operators of an import, the rest would only give misleading errors.
  if (unit->lacks_import) {
    parser->lost = true;
    parser->abandoned = true;
  }
  unit->top_level = lama_parse_open_scope(parser);
  unit->levels = state.infixes.levels;
  expect_end(parser);
}
