#include "frontend/core/resolver.h"

#include "frontend/support/diagnostics.h"

#include <stdlib.h>

static Arena *arena_of(const Resolver *resolver) { return resolver->compilation->arena; }

// Names are aligned, which leaves the low bits of their addresses for the space.
static uint64_t key_of_name(unsigned space, Name name) { return key_of_pointer(name) + space; }

Resolver *resolver_new(Compilation *compilation, bool allows_unbound) {
  Resolver *resolver =
      arena_new(compilation->arena, Resolver, .compilation = compilation, .allows_unbound = allows_unbound);
  resolver_open_function(resolver, NULL, 0, 0)->name = "main";
  return resolver;
}

void resolver_open_scope(Resolver *resolver, Position start, Position end) {
  resolver->scope = arena_new(arena_of(resolver), Scope, .parent = resolver->scope, .start = start, .end = end);
}

void resolver_close_scope(Resolver *resolver) {
  Binders binders = resolver->scope->binders;
  while (binders.count > 0) {
    const Binder *binder = vector_pop(binders);
    map_put(arena_of(resolver), &resolver->visible, key_of_name(binder->space, binder->name), binder->hidden);
  }
  resolver->scope = resolver->scope->parent;
}

FunctionScope *resolver_open_function(Resolver *resolver, Binder *binder, Position start, Position end) {
  FunctionScope *function = arena_new(arena_of(resolver), FunctionScope, .id = resolver->functions.count,
                                      .name = binder ? binder->name : "lambda",
                                      .position = binder && binder->position ? binder->position : start,
                                      .parent = resolver->function, .binder = binder);
  if (binder)
    binder->function = function;
  vector_push(arena_of(resolver), resolver->functions, function);
  resolver->function = function;
  resolver_open_scope(resolver, start, end);
  return function;
}

void resolver_close_function(Resolver *resolver) {
  resolver_close_scope(resolver);
  resolver->function = resolver->function->parent;
}

Binder *resolver_find(const Resolver *resolver, unsigned space, Name name) {
  Binder *binder = map_get(&resolver->visible, key_of_name(space, name));
  return binder && binder->storage != STORAGE_UNBOUND ? binder : NULL;
}

void resolver_report_twice(Resolver *resolver, const Binder *first, Position second) {
  report_error(resolver->compilation, second, "'%s' is already defined in this scope", first->name);
  if (first->position)
    report_note(resolver->compilation, first->position, "the first definition is here");
}

Binder *resolver_declare(Resolver *resolver, Binder binder) {
  Arena *arena = arena_of(resolver);
  uint64_t key = key_of_name(binder.space, binder.name);
  binder.scope = resolver->scope;
  binder.owner = resolver->function;
  binder.hidden = map_get(&resolver->visible, key);
  if (binder.hidden && binder.hidden->scope == binder.scope)
    resolver_report_twice(resolver, binder.hidden, binder.position);
  Binder *declared = arena_copy(arena, &binder, sizeof binder);
  map_put(arena, &resolver->visible, key, declared);
  vector_push(arena, resolver->scope->binders, declared);
  vector_push(arena, resolver->binders, declared);
  return declared;
}

// A binder is free in every function between its use and its owner.
static void note_free(Resolver *resolver, Binder *binder) {
  Arena *arena = arena_of(resolver);
  for (FunctionScope *function = resolver->function; function != binder->owner; function = function->parent) {
    if (map_get(&function->free_set, key_of_pointer(binder)))
      return;
    map_put(arena, &function->free_set, key_of_pointer(binder), binder);
    vector_push(arena, function->free, binder);
  }
}

void resolver_use(Resolver *resolver, Binder *binder, Position position, Use use) {
  if (position)
    vector_push(arena_of(resolver), resolver->occurrences, {position, binder, use});
  binder->assigned |= use == USE_ASSIGN;
  binder->escapes |= use == USE_READ;
  if (binder->owner == resolver->function || binder->storage == STORAGE_BUILT_IN)
    return;
  binder->captured = true;
  resolver->function->assigns_copies |= use == USE_ASSIGN && binder->storage == STORAGE_COPIED;
  note_free(resolver, binder);
}

static void report_unbound(Resolver *resolver, const Binder *unbound, Position position) {
  Suggestion suggestion = {.misspelt = unbound->name};
  if (resolver->compilation->error_count < DIAGNOSTIC_LIMIT)
    for (const Scope *scope = resolver->scope; scope; scope = scope->parent)
      for_each (binder, scope->binders)
        if (binder->space == unbound->space)
          suggestion_offer(&suggestion, binder->name);
  report_error(resolver->compilation, position, "'%s' is not defined%s", unbound->name,
               suggestion_phrase(arena_of(resolver), &suggestion));
}

Binder *resolver_look_up(Resolver *resolver, unsigned space, Name name, Position position, Use use) {
  Arena *arena = arena_of(resolver);
  Binder *binder = map_get(&resolver->visible, key_of_name(space, name));
  if (!binder) {
    binder = arena_new(arena, Binder, .name = name, .space = space, .storage = STORAGE_UNBOUND,
                       .owner = resolver->functions.items[0]);
    map_put(arena, &resolver->visible, key_of_name(space, name), binder);
    vector_push(arena, resolver->unbound, binder);
    if (!resolver->allows_unbound)
      report_unbound(resolver, binder, position);
  }
  resolver_use(resolver, binder, position, use);
  return binder;
}

static int compare_names(const void *left, const void *right) {
  return strcmp((*(Binder *const *)left)->name, (*(Binder *const *)right)->name);
}

Binders binders_by_name(Arena *arena, Binders binders) {
  binders.items = arena_copy(arena, binders.items, binders.count * sizeof(Binder *));
  binders.capacity = binders.count;
  qsort(binders.items, binders.count, sizeof(Binder *), compare_names);
  return binders;
}
