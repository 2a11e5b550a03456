// Parses `syntax (…)`, and rewrites it into calls of the combinators of Ostap.
#include "frontend/languages/lama/lexer.h"
#include "frontend/languages/lama/parser.h"

static LamaNode *parse_alternatives(Parser *parser);

static LamaNode *combinator(Parser *parser, Position position, const char *name, LamaNode *first, LamaNode *second) {
  LamaNode *call = lama_library_call(parser, position, "Ostap", name, first);
  if (second)
    vector_push(parser->arena, call->children, second);
  return call;
}

// primary = name { "[" expressions "]" } | alternatives | "$" "(" expression ")"
static LamaNode *parse_primary(Parser *parser) {
  if (parser_at(parser, "("))
    return parse_alternatives(parser);
  if (lama_accept_symbol(parser, "$")) {
    const Token *opener = parser_peek(parser);
    parser_expect(parser, "(");
    LamaNode *node = lama_parse_scope(parser);
    parser_expect_closer(parser, ")", opener);
    return node;
  }
  if (!lama_at_variable(parser))
    parser_fail_expected(parser, "a parser: a name, '(' or '$('");
  const Token *name = parser_advance(parser);
  LamaNode *node = lama_new_name(parser, name->position, name->spelling, false);
  while (parser_at(parser, "[")) {
    parser_count_operator(parser);
    node = lama_parse_expressions(parser, lama_new_node(parser, LAMA_CALL, name->position, node, NULL), "]");
  }
  return node;
}

// postfix = primary [ "*" | "+" | "?" ]
static LamaNode *parse_postfix(Parser *parser) {
  static const struct {
    const char *symbol, *combinator;
  } suffixes[] = {{"*", "rep0"}, {"+", "rep"}, {"?", "opt"}};
  LamaNode *node = parse_primary(parser);
  Position position = parser_position(parser);
  for (size_t i = 0; i < COUNT_OF(suffixes); i++)
    if (lama_accept_symbol(parser, suffixes[i].symbol))
      return combinator(parser, position, suffixes[i].combinator, node, NULL);
  return node;
}

// Whether a pattern and `=` come next. Outside brackets, only `:`, `@`, `#`, `-` or a
// constructor can lead from one part of a pattern to another.
static bool at_pattern(const Parser *parser) {
  bool part_may_start = true;
  for (uint32_t distance = 0, depth = 0;; distance++) {
    const Token *token = parser_peek_ahead(parser, distance);
    if (lama_is_operator_run(token)) {
      if (token->spelling[strspn(token->spelling, ":@#-")])
        return token->spelling[0] == '=' && depth == 0 && !part_may_start;
      if (token->spelling[0] == '-' && !part_may_start)
        return false;
      part_may_start = true;
    } else if (token_is_any(token, ") ] }")) {
      if (depth-- == 0)
        return false;
      part_may_start = false;
    } else {
      bool has_arguments = token->kind == TOKEN_NAME && is_upper(token->spelling[0]) &&
                           token_is(parser_peek_ahead(parser, distance + 1), "(");
      if (token->kind == TOKEN_END || (depth == 0 && !part_may_start))
        return false;
      depth += token_is_any(token, "( [ {");
      part_may_start = has_arguments || token_is_any(token, "( [ { ,");
    }
  }
}

static bool at_binding(const Parser *parser) {
  return lama_at_variable(parser) || parser_at(parser, "(") || lama_at_symbol(parser, "$") ||
         lama_at_symbol(parser, "-") || at_pattern(parser);
}

typedef struct SyntaxBinding {
  LamaPattern *pattern;
  LamaNode *parser;
  bool omitted, bare;
} SyntaxBinding;

// binding = [ "-" ] [ pattern "=" ] postfix
static SyntaxBinding parse_binding(Parser *parser) {
  SyntaxBinding binding = {.omitted = lama_accept_symbol(parser, "-")};
  binding.bare = !at_pattern(parser);
  if (binding.bare) {
    binding.pattern =
        arena_new(parser->arena, LamaPattern, LAMA_PATTERN_ANY, parser_position(parser), .kinds = KIND_ANY);
  } else {
    binding.pattern = lama_parse_pattern(parser);
    lama_expect_symbol(parser, "=");
  }
  binding.parser = parse_postfix(parser);
  return binding;
}

typedef VECTOR(SyntaxBinding) SyntaxBindings;

// Without an action, the result is an array of the parts that are not omitted, or the only one.
static LamaNode *default_action(Parser *parser, Position position, SyntaxBindings bindings) {
  LamaNode *parts = lama_new_node(parser, LAMA_ARRAY, position, NULL, NULL);
  for_each (binding, bindings) {
    if (binding.omitted)
      continue;
    Name hidden = intern(parser->compilation, arena_format(parser->arena, "part %u", binding_index + 1));
    LamaPattern *named = lama_variable_pattern(parser, 0, hidden);
    named->parts.items[0] = binding.pattern;
    bindings.items[binding_index].pattern = named;
    vector_push(parser->arena, parts->children, lama_new_name(parser, position, hidden, true));
  }
  return parts->children.count == 1 ? parts->children.items[0] : parts;
}

// sequence = binding { binding } [ "{" scope "}" ]
// `x=p y=q {e}` is `seq (p, fun (x) {q @ fun (y) {e}})`.
static LamaNode *parse_sequence(Parser *parser) {
  SyntaxBindings bindings = {0};
  do {
    parser_enter(parser);
    vector_push(parser->arena, bindings, parse_binding(parser));
  } while (at_binding(parser));
  const Token *opener = parser_peek(parser);
  LamaNode *node = NULL;
  if (parser_accept(parser, "{")) {
    node = lama_parse_scope(parser);
    parser_expect_closer(parser, "}", opener);
  } else if (bindings.count == 1 && bindings.items[0].bare && !bindings.items[0].omitted) {
    parser_leave(parser);
    return bindings.items[0].parser;
  } else {
    node = default_action(parser, opener->position, bindings);
  }
  for (const char *join = "@"; bindings.count > 0; join = "seq") {
    SyntaxBinding binding = vector_pop(bindings);
    Position position = binding.parser->position;
    node = combinator(parser, position, join, binding.parser, lama_new_lambda(parser, position, binding.pattern, node));
    parser_leave(parser);
  }
  return node;
}

// A balanced tree, so that a result passes through few combinators.
static LamaNode *join_alternatives(Parser *parser, LamaNode **nodes, uint32_t count) {
  if (count == 1)
    return nodes[0];
  return combinator(parser, nodes[0]->position, "alt", join_alternatives(parser, nodes, count / 2),
                    join_alternatives(parser, nodes + count / 2, count - count / 2));
}

// alternatives = "(" sequence { "|" sequence } ")"
static LamaNode *parse_alternatives(Parser *parser) {
  const Token *opener = parser_peek(parser);
  parser_expect(parser, "(");
  LamaNodes sequences = {0};
  do
    vector_push(parser->arena, sequences, parse_sequence(parser));
  while (lama_accept_symbol(parser, "|"));
  parser_expect_closer(parser, ")", opener);
  return join_alternatives(parser, sequences.items, sequences.count);
}

// syntax = "syntax" alternatives
LamaNode *lama_parse_syntax(Parser *parser) {
  parser_advance(parser);
  return parse_alternatives(parser);
}
