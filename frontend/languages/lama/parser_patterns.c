// Parses the patterns of branches and parameters.
#include "frontend/languages/lama/lexer.h"
#include "frontend/languages/lama/parser.h"

#include <assert.h>

static LamaPattern *new_pattern(Parser *parser, LamaPatternKind kind, Position position, IrKinds kinds) {
  return arena_new(parser->arena, LamaPattern, .kind = kind, .position = position, .kinds = kinds);
}

static LamaPattern *new_integer(Parser *parser, Position position, int64_t integer) {
  LamaPattern *pattern = new_pattern(parser, LAMA_PATTERN_INTEGER, position, KIND_INTEGER);
  pattern->integer = integer;
  return pattern;
}

static LamaPattern *new_cons(Parser *parser, LamaPattern *head, LamaPattern *tail) {
  LamaPattern *cons = new_pattern(parser, LAMA_PATTERN_CONS, head->position, KIND_PAIR);
  parser_count_operator(parser);
  vector_push(parser->arena, cons->parts, head);
  vector_push(parser->arena, cons->parts, tail);
  assert(cons->parts.items[LAMA_CONS_HEAD] == head && cons->parts.items[LAMA_CONS_TAIL] == tail);
  return cons;
}

// patterns = [ pattern { "," pattern } ]
LamaPatterns lama_parse_patterns(Parser *parser, const char *closer, const Token *opener) {
  LamaPatterns patterns = {0};
  if (!parser_at(parser, closer)) {
    do {
      vector_push(parser->arena, patterns, lama_parse_pattern(parser));
    } while (parser_accept(parser, ","));
  }
  parser_expect_closer(parser, closer, opener);
  return patterns;
}

static const struct {
  const char *name;
  IrKinds kinds;
} named_kinds[] = {
    {"box", KIND_ANY & ~KIND_INTEGER}, {"val", KIND_INTEGER}, {"str", KIND_STRING}, {"array", KIND_ARRAY},
    {"sexp", KIND_RECORD | KIND_PAIR}, {"fun", KIND_CLOSURE},
};

// kind = "#" ( "box" | "val" | "str" | "array" | "sexp" | "fun" )
static LamaPattern *parse_kind(Parser *parser) {
  LamaPattern *pattern = new_pattern(parser, LAMA_PATTERN_KIND, parser_position(parser), 0);
  lama_expect_symbol(parser, "#");
  for (size_t i = 0; i < COUNT_OF(named_kinds); i++)
    if (parser_at(parser, named_kinds[i].name))
      pattern->kinds = named_kinds[i].kinds;
  if (!pattern->kinds)
    parser_fail_expected(parser, "'box', 'val', 'str', 'array', 'sexp' or 'fun' after '#'");
  pattern->kind_name = parser_advance(parser)->spelling;
  return pattern;
}

// list = "{" patterns "}"
// `{p, q}` is `p : q : 0`.
static LamaPattern *parse_list(Parser *parser) {
  const Token *opener = parser_advance(parser);
  LamaPatterns elements = lama_parse_patterns(parser, "}", opener);
  LamaPattern *list = new_integer(parser, opener->position, 0);
  while (elements.count > 0) {
    LamaPattern *last = vector_pop(elements);
    list = new_cons(parser, last, list);
  }
  return list;
}

// array = "[" patterns "]"
static LamaPattern *parse_array(Parser *parser) {
  const Token *opener = parser_advance(parser);
  LamaPattern *array = new_pattern(parser, LAMA_PATTERN_ARRAY, opener->position, KIND_ARRAY);
  array->parts = lama_parse_patterns(parser, "]", opener);
  return array;
}

// sexp = Name [ "(" patterns ")" ]
static LamaPattern *parse_sexp(Parser *parser) {
  assert(lama_at_constructor(parser));
  LamaPattern *sexp = new_pattern(parser, LAMA_PATTERN_SEXP, parser_position(parser), KIND_RECORD);
  sexp->constructor = parser_advance(parser)->spelling;
  if (parser_at(parser, "(")) {
    const Token *opener = parser_advance(parser);
    sexp->parts = lama_parse_patterns(parser, ")", opener);
  }
  return sexp;
}

// named = name [ "@" pattern ]
static LamaPattern *parse_named(Parser *parser) {
  assert(lama_at_variable(parser));
  const Token *name = parser_advance(parser);
  LamaPattern *pattern = lama_variable_pattern(parser, name->position, name->spelling);
  if (lama_accept_symbol(parser, "@"))
    pattern->named.inner = lama_parse_pattern(parser);
  return pattern;
}

// string = a string token
static LamaPattern *parse_string(Parser *parser) {
  const Token *token = parser_advance(parser);
  assert(token->kind == TOKEN_STRING);
  LamaPattern *pattern = new_pattern(parser, LAMA_PATTERN_STRING, token->position, KIND_STRING);
  pattern->string = token->string;
  return pattern;
}

// group = "(" pattern ")"
static LamaPattern *parse_group(Parser *parser) {
  const Token *opener = parser_advance(parser);
  LamaPattern *pattern = lama_parse_pattern(parser);
  parser_expect_closer(parser, ")", opener);
  return pattern;
}

// simple = literal | string | sexp | named | list | array | kind | group | "_"
static LamaPattern *parse_simple(Parser *parser) {
  Position position = parser_position(parser);
  if (lama_at_literal(parser))
    return new_integer(parser, position, lama_parse_literal(parser));
  if (parser_at_kind(parser, TOKEN_STRING))
    return parse_string(parser);
  if (lama_at_constructor(parser))
    return parse_sexp(parser);
  if (lama_at_variable(parser))
    return parse_named(parser);
  if (parser_at(parser, "{"))
    return parse_list(parser);
  if (parser_at(parser, "["))
    return parse_array(parser);
  if (lama_at_symbol(parser, "#"))
    return parse_kind(parser);
  if (parser_at(parser, "("))
    return parse_group(parser);
  if (!parser_accept(parser, "_"))
    parser_fail_expected(parser, "a pattern");
  return lama_any_pattern(parser, position);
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
