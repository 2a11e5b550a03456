// What identifiers mean.
#include "frontend/languages/scheme/expander.h"

// A search through this many scopes takes one unit of the budget.
enum { SCOPES_PER_WORK = 32 };

Environment *scheme_new_environment(Expander *expander, Environment *parent) {
  return arena_new(expander->arena, Environment, .parent = parent,
                   .top_level = parent && !parent->is_top_level ? parent->top_level : parent);
}

void scheme_bind_meaning(Expander *expander, Environment *environment, const Datum *identifier, Meaning *meaning) {
  Arena *arena = environment->is_lasting ? expander->lasting : expander->arena;
  if (environment->is_lasting)
    vector_push(expander->arena, expander->journal,
                {environment, identifier_key(identifier), scheme_meaning_here(environment, identifier)});
  map_put(arena, &environment->meanings, identifier_key(identifier), meaning);
  vector_push(arena, environment->bindings, {identifier, meaning});
  if (environment->top_level)
    map_put(expander->arena, &expander->local_keys, identifier_key(identifier), meaning);
}

void scheme_undo_bindings(Expander *expander) {
  while (expander->journal.count > 0) {
    EarlierBinding earlier = vector_pop(expander->journal);
    map_put(expander->lasting, &earlier.environment->meanings, earlier.key, earlier.meaning);
    earlier.environment->bindings.count--;
  }
}

Variable *scheme_bind_variable(Expander *expander, Environment *environment, const Datum *identifier,
                               const char *role) {
  Variable *variable = arena_new(expander->arena, Variable, identifier->name, identifier->position, .role = role);
  if (environment->key_prefix && (!identifier->original || expander->lasting))
    variable->key =
        intern(expander->compilation, arena_format(expander->arena, "%s%s", environment->key_prefix, identifier->name));
  scheme_bind_meaning(expander, environment, identifier, arena_new(expander->arena, Meaning, .variable = variable));
  return variable;
}

Meaning *scheme_meaning_here(const Environment *environment, const Datum *identifier) {
  return map_get(&environment->meanings, identifier_key(identifier));
}

Meaning *scheme_meaning_of(Expander *expander, Environment *environment, const Datum *identifier) {
  if (environment->top_level && !map_get(&expander->local_keys, identifier_key(identifier)))
    environment = environment->top_level;
  const Environment *outermost = environment;
  uint32_t searched = 0;
  for (const Environment *scope = environment; scope; scope = scope->parent) {
    // If this empties the budget, the next `spend` reports it.
    expander->budget -= ++searched % SCOPES_PER_WORK == 0 && expander->budget > 0;
    Meaning *meaning = scheme_meaning_here(outermost = scope, identifier);
    if (meaning)
      return meaning;
  }
  if (identifier->original)
    return scheme_meaning_of(expander, identifier->environment, identifier->original);
  return outermost == expander->standard && *identifier->name == '%'
             ? scheme_intrinsic_meaning(expander, identifier->name)
             : NULL;
}

// A keyword need not be imported to be recognised.
static const void *identity(Expander *expander, Environment *environment, const Datum *identifier) {
  const Meaning *meaning = scheme_meaning_of(expander, environment, identifier);
  if (!meaning || (meaning->variable && meaning->variable->is_undefined))
    return identifier->name;
  return meaning->keyword ? (const void *)meaning->keyword : meaning;
}

bool scheme_mean_the_same(Expander *expander, Environment *here, const Datum *a, Environment *there, const Datum *b) {
  return identity(expander, here, a) == identity(expander, there, b);
}

bool scheme_is_keyword(Expander *expander, Environment *environment, const Datum *datum, const char *keyword) {
  return is_identifier(datum) &&
         scheme_mean_the_same(expander, environment, datum, expander->standard, scheme_new_symbol(expander, keyword));
}

const Datum *scheme_new_symbol(Expander *expander, const char *name) {
  return arena_new(expander->arena, Datum, DATUM_IDENTIFIER, .name = intern(expander->compilation, name));
}

Meaning *scheme_standard_meaning(Expander *expander, const char *name) {
  return map_get(&expander->standard->meanings, key_of_pointer(intern(expander->compilation, name)));
}

Environment *scheme_home_of(Environment *environment, const Datum *identifier) {
  for (; identifier->original; identifier = identifier->original)
    environment = identifier->environment;
  return environment->top_level ?: environment;
}

Variable *scheme_free_variable(Expander *expander, Environment *environment, const Datum *identifier) {
  environment = scheme_home_of(environment, identifier);
  while (identifier->original)
    identifier = identifier->original;
  Variable *variable = scheme_bind_variable(expander, environment, identifier, "variable");
  variable->body = expander->program->body;
  variable->is_undefined = true;
  return variable;
}

const char *scheme_suggest_name(Expander *expander, const Environment *environment, Name name) {
  Suggestion suggestion = {.misspelt = name};
  for (; environment; environment = environment->parent)
    for_each (binding, environment->bindings)
      if (!binding.meaning->variable || !binding.meaning->variable->is_undefined)
        suggestion_offer(&suggestion, binding.identifier->name);
  return suggestion_phrase(expander->arena, &suggestion);
}
