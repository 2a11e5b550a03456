#include "frontend/languages/lama/lexer.h"
#include "frontend/languages/lama/parser.h"

static LamaPattern *new_pattern(Parser *parser, LamaPatternKind kind, Position position, IrKinds kinds) {
  return arena_new(parser->arena, LamaPattern, .kind = kind, .position = position, .kinds = kinds);
}

static LamaPattern *new_cons(Parser *parser, LamaPattern *head, LamaPattern *tail) {
  LamaPattern *cons = new_pattern(parser, LAMA_PATTERN_CONS, head->position, KIND_PAIR);
  parser_count_operator(parser);
  vector_push(parser->arena, cons->parts, head);
  vector_push(parser->arena, cons->parts, tail);
  return cons;
}

LamaPattern *lama_variable_pattern(Parser *parser, Position position, Name name) {
  LamaPattern *named = new_pattern(parser, LAMA_PATTERN_NAMED, position, KIND_ANY);
  named->name = name;
  vector_push(parser->arena, named->parts, new_pattern(parser, LAMA_PATTERN_ANY, position, KIND_ANY));
  return named;
}

// patterns = [ pattern { "," pattern } ]
LamaPatterns lama_parse_patterns(Parser *parser, const char *closer, const Token *opener) {
  LamaPatterns patterns = {0};
  if (!parser_at(parser, closer))
    do
      vector_push(parser->arena, patterns, lama_parse_pattern(parser));
    while (parser_accept(parser, ","));
  parser_expect_closer(parser, closer, opener);
  return patterns;
}

// kind = "#" ( "box" | "val" | "str" | "array" | "sexp" | "fun" )
static LamaPattern *parse_kind(Parser *parser, Position position) {
  static const struct {
    const char *name;
    IrKinds kinds;
  } kinds[] = {{"box", KIND_ANY & ~KIND_INTEGER}, {"val", KIND_INTEGER}, {"str", KIND_STRING}, {"array", KIND_ARRAY},
               {"sexp", KIND_RECORD | KIND_PAIR}, {"fun", KIND_CLOSURE}};
  LamaPattern *pattern = new_pattern(parser, LAMA_PATTERN_KIND, position, 0);
  for (size_t i = 0; i < COUNT_OF(kinds); i++)
    if (parser_at(parser, kinds[i].name))
      pattern->kinds = kinds[i].kinds;
  if (!pattern->kinds)
    parser_fail_expected(parser, "'box', 'val', 'str', 'array', 'sexp' or 'fun' after '#'");
  pattern->name = parser_advance(parser)->spelling;
  return pattern;
}

// list = "{" patterns "}"
static LamaPattern *parse_list(Parser *parser, const Token *opener) {
  LamaPatterns elements = lama_parse_patterns(parser, "}", opener);
  LamaPattern *list = new_pattern(parser, LAMA_PATTERN_INTEGER, opener->position, KIND_INTEGER);
  while (elements.count > 0)
    list = new_cons(parser, vector_pop(elements), list);
  return list;
}

// sexp = Name [ "(" patterns ")" ]
static LamaPattern *parse_sexp(Parser *parser) {
  LamaPattern *sexp = new_pattern(parser, LAMA_PATTERN_SEXP, parser_position(parser), KIND_RECORD);
  sexp->name = parser_advance(parser)->spelling;
  if (parser_at(parser, "("))
    sexp->parts = lama_parse_patterns(parser, ")", parser_advance(parser));
  return sexp;
}

// named = name [ "@" pattern ]
static LamaPattern *parse_named(Parser *parser) {
  const Token *name = parser_advance(parser);
  LamaPattern *named = lama_variable_pattern(parser, name->position, name->spelling);
  if (lama_accept_symbol(parser, "@"))
    named->parts.items[0] = lama_parse_pattern(parser);
  return named;
}

// simple = "_" | literal | string | named | sexp | list | "[" patterns "]" | kind | "(" pattern ")"
static LamaPattern *parse_simple(Parser *parser) {
  const Token *token = parser_peek(parser);
  LamaPattern *pattern = new_pattern(parser, LAMA_PATTERN_ANY, token->position, KIND_ANY);
  if (lama_at_literal(parser)) {
    *pattern =
        (LamaPattern){LAMA_PATTERN_INTEGER, token->position, KIND_INTEGER, .integer = lama_parse_literal(parser)};
  } else if (token->kind == TOKEN_STRING) {
    *pattern =
        (LamaPattern){LAMA_PATTERN_STRING, token->position, KIND_STRING, .string = parser_advance(parser)->string};
  } else if (token->kind == TOKEN_NAME) {
    pattern = lama_at_constructor(parser) ? parse_sexp(parser) : parse_named(parser);
  } else if (parser_accept(parser, "{")) {
    pattern = parse_list(parser, token);
  } else if (parser_accept(parser, "[")) {
    *pattern = (LamaPattern){LAMA_PATTERN_ARRAY, token->position, KIND_ARRAY,
                             .parts = lama_parse_patterns(parser, "]", token)};
  } else if (lama_accept_symbol(parser, "#")) {
    pattern = parse_kind(parser, pattern->position);
  } else if (parser_accept(parser, "(")) {
    pattern = lama_parse_pattern(parser);
    parser_expect_closer(parser, ")", token);
  } else if (!parser_accept(parser, "_")) {
    parser_fail_expected(parser, "a pattern");
  }
  return pattern;
}

// pattern = simple [ ":" pattern ]
LamaPattern *lama_parse_pattern(Parser *parser) {
  parser_enter(parser);
  LamaPattern *pattern = parse_simple(parser);
  if (lama_accept_symbol(parser, ":"))
    pattern = new_cons(parser, pattern, lama_parse_pattern(parser));
  parser_leave(parser);
  return pattern;
}
