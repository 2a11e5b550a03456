#include "frontend/lama/infixes.h"

#include "frontend/lama/lexer.h"

struct LamaHiddenInfix {
  Name name;
  Operator *op;
};

const Precedence *lama_add_level(LamaInfixes *infixes, Arena *arena, int rank, Associativity associativity) {
  for_each (level, infixes->levels)
    level->rank += level->rank >= rank;
  vector_push(arena, infixes->levels, arena_new(arena, Precedence, rank, associativity));
  return vector_last(infixes->levels);
}

void lama_define_infix(LamaInfixes *infixes, Arena *arena, Name name, const Precedence *precedence) {
  Operator *hidden = map_get(&infixes->by_name, key_of_pointer(name));
  vector_push(arena, infixes->hidden, arena_new(arena, LamaHiddenInfix, name, hidden));
  map_put(arena, &infixes->by_name, key_of_pointer(name), arena_new(arena, Operator, name, precedence, 0));
}

void lama_forget_infixes(LamaInfixes *infixes, Arena *arena, uint32_t mark) {
  while (infixes->hidden.count > mark) {
    const LamaHiddenInfix *hidden = vector_pop(infixes->hidden);
    map_put(arena, &infixes->by_name, key_of_pointer(hidden->name), hidden->op);
  }
}

void lama_infixes_start(LamaInfixes *infixes, Compilation *compilation) {
  static const struct {
    Associativity associativity;
    const char *names[8];
  } levels[] = {
      {ASSOCIATES_RIGHT, {":="}},
      {ASSOCIATES_RIGHT, {":"}},
      {ASSOCIATES_LEFT, {"!!"}},
      {ASSOCIATES_LEFT, {"&&"}},
      {ASSOCIATES_NOT, {"==", "!=", "<=", "<", ">=", ">", "="}},
      {ASSOCIATES_LEFT, {"+", "-", "++"}},
      {ASSOCIATES_LEFT, {"*", "/", "%"}},
  };
  for (size_t i = 0; i < COUNT_OF(levels); i++) {
    const Precedence *level = lama_add_level(infixes, compilation->arena, (int)i + 1, levels[i].associativity);
    for (const char *const *name = levels[i].names; *name; name++)
      lama_define_infix(infixes, compilation->arena, intern(compilation, *name), level);
  }
}

const Operator *lama_find_infix(const LamaInfixes *infixes, Name name) {
  return map_get(&infixes->by_name, key_of_pointer(name));
}

// A program may define `|`. It still separates branches when a pattern and `->` follow.
static bool starts_branch(const Parser *parser) {
  for (uint32_t distance = 0;; distance++) {
    const Token *token = parser_peek_ahead(parser, distance);
    if (lama_is_operator_run(token)) {
      const char *rest = token->spelling + (distance == 0);
      if (strncmp(rest, "->", 2) == 0)
        return true;
      if (rest[strspn(rest, ":@#-")])
        return false;
    } else if (token->kind == TOKEN_END ||
               (token->kind == TOKEN_FIXED && !token_is_any(token, "( ) [ ] { } , _ true false fun"))) {
      return false;
    }
  }
}

const Operator *lama_peek_infix(const LamaInfixes *infixes, const Parser *parser) {
  const Token *token = parser_peek(parser);
  if (!lama_is_operator_run(token))
    return NULL;
  const Operator *op = NULL;
  for (size_t length = token->length; length > 0 && !op; length--)
    op = lama_find_infix(infixes,
                         names_intern(parser->arena, &parser->compilation->names, (Text){token->spelling, length}));
  if (!op || (string_equal(op->spelling, "-") && lama_at_symbol(parser, "->")))
    return NULL;
  return string_equal(op->spelling, "|") && starts_branch(parser) ? NULL : op;
}
