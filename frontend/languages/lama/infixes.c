// The table of operators. A program places an operator relative to another, as in `infixl <+> before +`,
// so levels of precedence are a list into which new ones are inserted, and a level's rank is its place there.
#include "frontend/languages/lama/infixes.h"

#include "frontend/languages/lama/lexer.h"

#include <assert.h>
#include <stdlib.h>

struct LamaHiddenInfix {
  Name name;
  Operator *op; // null if the name meant nothing
};

enum { MOST_ON_A_LEVEL = 7 };

typedef struct BuiltinLevel {
  Associativity associativity;
  const char *names[MOST_ON_A_LEVEL + 1]; // the last is null
} BuiltinLevel;

// From the loosest to the tightest.
static const BuiltinLevel builtin_levels[] = {
    {ASSOCIATES_RIGHT, {":="}},
    {ASSOCIATES_RIGHT, {":"}},
    {ASSOCIATES_LEFT, {"!!"}},
    {ASSOCIATES_LEFT, {"&&"}},
    {ASSOCIATES_NOT, {"==", "!=", "<=", "<", ">=", ">", "="}},
    {ASSOCIATES_LEFT, {"+", "-", "++"}},
    {ASSOCIATES_LEFT, {"*", "/", "%"}},
};

// Defining operators.

LamaLevel *lama_add_level(LamaInfixes *infixes, Arena *arena, int rank, Associativity associativity) {
  assert(rank >= 1 && (uint32_t)rank <= infixes->levels.count + 1);
  for_each (level, infixes->levels)
    if (level->precedence.rank >= rank)
      level->precedence.rank++;
  LamaLevel *added = arena_new(arena, LamaLevel, .precedence = {.rank = rank, .associativity = associativity});
  added->identity = added;
  vector_push(arena, infixes->levels, added);
  return added;
}

static Operator *find_infix(const LamaInfixes *infixes, Name name) {
  return map_get(&infixes->by_name, key_of_pointer(name));
}

const LamaLevel *lama_find_level(const LamaInfixes *infixes, Name name) {
  static_assert(offsetof(LamaLevel, precedence) == 0, "an operator's precedence is also the address of its level");
  const Operator *op = find_infix(infixes, name);
  if (!op)
    return NULL;
  return (const LamaLevel *)op->precedence;
}

void lama_define_infix(LamaInfixes *infixes, Arena *arena, Name name, const LamaLevel *level) {
  assert(level);
  LamaHiddenInfix *hidden = arena_new(arena, LamaHiddenInfix, .name = name, .op = find_infix(infixes, name));
  vector_push(arena, infixes->hidden, hidden);
  Operator *op = arena_new(arena, Operator, .spelling = name, .precedence = &level->precedence);
  map_put(arena, &infixes->by_name, key_of_pointer(name), op);
}

uint32_t lama_mark_infixes(const LamaInfixes *infixes) { return infixes->hidden.count; }

void lama_forget_infixes(LamaInfixes *infixes, Arena *arena, uint32_t mark) {
  assert(mark <= infixes->hidden.count);
  while (infixes->hidden.count > mark) {
    const LamaHiddenInfix *hidden = vector_pop(infixes->hidden);
    map_put(arena, &infixes->by_name, key_of_pointer(hidden->name), hidden->op);
  }
}

void lama_infixes_start(LamaInfixes *infixes, Compilation *compilation) {
  assert(infixes->levels.count == 0);
  for (size_t i = 0; i < COUNT_OF(builtin_levels); i++) {
    const BuiltinLevel *builtin = &builtin_levels[i];
    LamaLevel *level = lama_add_level(infixes, compilation->arena, (int)i + 1, builtin->associativity);
    level->identity = builtin;
    for (const char *const *name = builtin->names; *name; name++)
      lama_define_infix(infixes, compilation->arena, intern(compilation, *name), level);
  }
}

bool lama_is_builtin_infix(Name name) {
  // These two are on the list, but are functions of Std.
  if (string_equal(name, "++") || string_equal(name, "="))
    return false;
  for (size_t i = 0; i < COUNT_OF(builtin_levels); i++)
    for (const char *const *builtin = builtin_levels[i].names; *builtin; builtin++)
      if (string_equal(*builtin, name))
        return true;
  return false;
}

// Importing operators.

static bool is_public_infix(const LamaDefinition *definition) { return definition->is_public && definition->level; }

// The set of a unit's levels that have a public operator.
static Map exported_levels(Arena *arena, const LamaUnit *unit) {
  Map exported = {0};
  LamaDefinitions definitions = lama_definitions_of(unit);
  for_each (definition, definitions)
    if (is_public_infix(definition))
      map_put(arena, &exported, key_of_pointer(definition->level), definition);
  return exported;
}

static int compare_ranks(const void *left, const void *right) {
  const LamaLevel *left_level = *(LamaLevel *const *)left;
  const LamaLevel *right_level = *(LamaLevel *const *)right;
  return left_level->precedence.rank - right_level->precedence.rank;
}

// Copies the levels that a unit exports, each to just above the nearest lower one that both units know.
// Returns a map from the identity of a level to the importer's copy.
static Map import_levels(LamaInfixes *infixes, Arena *arena, const LamaUnit *unit) {
  Map known = {0};
  for_each (level, infixes->levels)
    map_put(arena, &known, key_of_pointer(level->identity), level);
  Map exported = exported_levels(arena, unit);
  qsort(unit->levels.items, unit->levels.count, sizeof(LamaLevel *), compare_ranks);
  int rank_below = 0;
  for_each (theirs, unit->levels) {
    LamaLevel *ours = map_get(&known, key_of_pointer(theirs->identity));
    if (!ours && map_get(&exported, key_of_pointer(theirs))) {
      ours = lama_add_level(infixes, arena, rank_below + 1, theirs->precedence.associativity);
      ours->identity = theirs->identity;
      map_put(arena, &known, key_of_pointer(ours->identity), ours);
    }
    if (ours)
      rank_below = ours->precedence.rank;
  }
  return known;
}

void lama_import_infixes(LamaInfixes *infixes, Arena *arena, const LamaUnit *unit) {
  assert(unit->top_level);
  Map levels = import_levels(infixes, arena, unit);
  LamaDefinitions definitions = lama_definitions_of(unit);
  for_each (definition, definitions) {
    if (!is_public_infix(definition))
      continue;
    const LamaLevel *level = map_get(&levels, key_of_pointer(definition->level->identity));
    lama_define_infix(infixes, arena, definition->name, level);
  }
}

// Recognising operators.

static bool may_be_in_pattern(const Token *token) {
  if (token->kind == TOKEN_FIXED)
    return token_is_any(token, "( ) [ ] { } , _ true false fun");
  return token->kind != TOKEN_END;
}

// A program may define `|`. It still separates branches when a pattern and `->` follow.
static bool starts_branch(const Parser *parser) {
  assert(lama_at_symbol(parser, "|"));
  for (uint32_t distance = 0;; distance++) {
    const Token *token = parser_peek_ahead(parser, distance);
    if (lama_is_operator_run(token)) {
      const char *run = token->spelling;
      if (distance == 0)
        run += strlen("|");
      if (strncmp(run, "->", strlen("->")) == 0)
        return true;
      if (!lama_has_only_pattern_symbols(run))
        return false;
    } else if (!may_be_in_pattern(token)) {
      return false;
    }
  }
}

// The longest operator in scope that a run starts with, or null.
static const Operator *longest_infix(const LamaInfixes *infixes, const Parser *parser, const Token *run) {
  for (size_t length = run->length; length > 0; length--) {
    Name start = names_intern(parser->arena, &parser->compilation->names, (Text){run->spelling, length});
    const Operator *op = find_infix(infixes, start);
    if (op)
      return op;
  }
  return NULL;
}

const Operator *lama_peek_infix(const LamaInfixes *infixes, const Parser *parser) {
  const Token *token = parser_peek(parser);
  if (!lama_is_operator_run(token))
    return NULL;
  const Operator *op = longest_infix(infixes, parser, token);
  if (!op)
    return NULL;
  if (string_equal(op->spelling, "-") && lama_at_symbol(parser, "->"))
    return NULL;
  if (string_equal(op->spelling, "|") && starts_branch(parser))
    return NULL;
  return op;
}
