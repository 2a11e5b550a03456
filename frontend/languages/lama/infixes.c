#include "frontend/languages/lama/infixes.h"

#include "frontend/languages/lama/lexer.h"

#include <stdlib.h>

struct LamaHiddenInfix {
  Name name;
  Operator *op;
};

static const struct {
  Associativity associativity;
  const char *names[8];
} builtin_levels[] = {
    {ASSOCIATES_RIGHT, {":="}},
    {ASSOCIATES_RIGHT, {":"}},
    {ASSOCIATES_LEFT, {"!!"}},
    {ASSOCIATES_LEFT, {"&&"}},
    {ASSOCIATES_NOT, {"==", "!=", "<=", "<", ">=", ">", "="}},
    {ASSOCIATES_LEFT, {"+", "-", "++"}},
    {ASSOCIATES_LEFT, {"*", "/", "%"}},
};

LamaLevel *lama_add_level(LamaInfixes *infixes, Arena *arena, int rank, Associativity associativity) {
  for_each (level, infixes->levels)
    level->precedence.rank += level->precedence.rank >= rank;
  LamaLevel *added = arena_new(arena, LamaLevel, .precedence = {rank, associativity});
  added->identity = added;
  vector_push(arena, infixes->levels, added);
  return added;
}

void lama_define_infix(LamaInfixes *infixes, Arena *arena, Name name, const LamaLevel *level) {
  Operator *hidden = map_get(&infixes->by_name, key_of_pointer(name));
  vector_push(arena, infixes->hidden, arena_new(arena, LamaHiddenInfix, name, hidden));
  map_put(arena, &infixes->by_name, key_of_pointer(name), arena_new(arena, Operator, name, &level->precedence, 0));
}

void lama_forget_infixes(LamaInfixes *infixes, Arena *arena, uint32_t mark) {
  while (infixes->hidden.count > mark) {
    const LamaHiddenInfix *hidden = vector_pop(infixes->hidden);
    map_put(arena, &infixes->by_name, key_of_pointer(hidden->name), hidden->op);
  }
}

void lama_infixes_start(LamaInfixes *infixes, Compilation *compilation) {
  for (size_t i = 0; i < COUNT_OF(builtin_levels); i++) {
    LamaLevel *level = lama_add_level(infixes, compilation->arena, (int)i + 1, builtin_levels[i].associativity);
    level->identity = &builtin_levels[i];
    for (const char *const *name = builtin_levels[i].names; *name; name++)
      lama_define_infix(infixes, compilation->arena, intern(compilation, *name), level);
  }
}

// `++` and `=` are on the list, but are functions of the library.
bool lama_is_builtin_infix(Name name) {
  for (size_t i = 0; i < COUNT_OF(builtin_levels); i++)
    for (const char *const *builtin = builtin_levels[i].names; *builtin; builtin++)
      if (string_equal(*builtin, name))
        return !text_has_word("++ =", name);
  return false;
}

static int compare_ranks(const void *left, const void *right) {
  return (*(LamaLevel *const *)left)->precedence.rank - (*(LamaLevel *const *)right)->precedence.rank;
}

// A new level goes just above the nearest lower one that both units know.
void lama_import_infixes(LamaInfixes *infixes, Arena *arena, const LamaUnit *unit) {
  Map known = {0};
  Map exported = {0};
  for_each (level, infixes->levels)
    map_put(arena, &known, key_of_pointer(level->identity), level);
  for_each (definition, unit->scope->definitions)
    if (definition->is_public && definition->level)
      map_put(arena, &exported, key_of_pointer(definition->level), definition);
  qsort(unit->levels.items, unit->levels.count, sizeof(LamaLevel *), compare_ranks);
  int below = 0;
  for_each (theirs, unit->levels) {
    LamaLevel *ours = map_get(&known, key_of_pointer(theirs->identity));
    if (!ours && map_get(&exported, key_of_pointer(theirs))) {
      ours = lama_add_level(infixes, arena, below + 1, theirs->precedence.associativity);
      ours->identity = theirs->identity;
      map_put(arena, &known, key_of_pointer(ours->identity), ours);
    }
    below = ours ? ours->precedence.rank : below;
  }
  for_each (definition, unit->scope->definitions)
    if (definition->is_public && definition->level)
      lama_define_infix(infixes, arena, definition->name, map_get(&known, key_of_pointer(definition->level->identity)));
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
