#include "frontend/core/resolver.h"

#include "frontend/support/diagnostics.h"

#include <stdlib.h>

// A name's meaning in one scope.
struct Binding {
  uint64_t key;
  Binder *binder;
  const Scope *scope;
  Binding *hidden;
};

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
  for (uint32_t i = resolver->scope->bindings.count; i-- > 0;) {
    const Binding *binding = resolver->scope->bindings.items[i];
    map_put(arena_of(resolver), &resolver->visible, binding->key, binding->hidden);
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
  const Binding *binding = map_get(&resolver->visible, key_of_name(space, name));
  return binding ? binding->binder : NULL;
}

Binder *resolver_find_here(const Resolver *resolver, unsigned space, Name name) {
  const Binding *binding = map_get(&resolver->visible, key_of_name(space, name));
  return binding && binding->scope == resolver->scope ? binding->binder : NULL;
}

void resolver_report_twice(Resolver *resolver, const Binder *first, Position second) {
  diagnostics_error(resolver->compilation, second, "'%s' is already defined in this scope", first->name);
  if (first->position)
    diagnostics_add_note(resolver->compilation, first->position, "the first definition is here");
}

Binder *resolver_add_binder(Resolver *resolver, Binder binder) {
  binder.owner = resolver->function;
  vector_push(arena_of(resolver), resolver->binders, arena_copy(arena_of(resolver), &binder, sizeof binder));
  return vector_last(resolver->binders);
}

void resolver_show(Resolver *resolver, Name name, Binder *binder) {
  Arena *arena = arena_of(resolver);
  Scope *scope = resolver->scope;
  uint64_t key = key_of_name(binder->space, name);
  vector_push(arena, scope->bindings, arena_new(arena, Binding, key, binder, scope, map_get(&resolver->visible, key)));
  map_put(arena, &resolver->visible, key, vector_last(scope->bindings));
  vector_push(arena, scope->binders, binder);
  if (scope->start && (!binder->scope_start || scope->start < binder->scope_start))
    binder->scope_start = scope->start;
  if (scope->end > binder->scope_end)
    binder->scope_end = scope->end;
}

Binder *resolver_declare(Resolver *resolver, Binder binder) {
  const Binder *first = resolver_find_here(resolver, binder.space, binder.name);
  if (first)
    resolver_report_twice(resolver, first, binder.position);
  Binder *declared = resolver_add_binder(resolver, binder);
  resolver_show(resolver, binder.name, declared);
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
    vector_push(arena_of(resolver), resolver->occurrences,
                {position, binder, use, binder->storage < STORAGE_GLOBAL && binder->owner != resolver->function});
  binder->assigned |= use == USE_ASSIGN;
  binder->escapes |= use == USE_READ;
  if (binder->owner == resolver->function || binder->storage == STORAGE_BUILT_IN)
    return;
  binder->captured = true;
  resolver->function->assigns_copies |= use == USE_ASSIGN && binder->storage == STORAGE_COPIED;
  note_free(resolver, binder);
}

void resolver_report_unbound(Resolver *resolver, const Binder *unbound, Position position) {
  Suggestion suggestion = {.misspelt = unbound->name};
  if (resolver->compilation->error_count < DIAGNOSTIC_LIMIT)
    for (const Scope *scope = resolver->scope; scope; scope = scope->parent)
      for_each (binder, scope->binders)
        if (binder->space == unbound->space)
          suggestion_offer(&suggestion, binder->name);
  diagnostics_error(resolver->compilation, position, "'%s' is not defined%s", unbound->name,
                    suggestion_phrase(arena_of(resolver), &suggestion));
}

Binder *resolver_look_up(Resolver *resolver, unsigned space, Name name, Position position, Use use) {
  Arena *arena = arena_of(resolver);
  Binder *binder = resolver_find(resolver, space, name);
  if (!binder && !(binder = map_get(&resolver->unbound_by_name, key_of_name(space, name)))) {
    binder = arena_new(arena, Binder, .name = name, .space = space, .storage = STORAGE_UNBOUND,
                       .owner = resolver->functions.items[0]);
    map_put(arena, &resolver->unbound_by_name, key_of_name(space, name), binder);
    vector_push(arena, resolver->unbound, binder);
    if (!resolver->allows_unbound)
      resolver_report_unbound(resolver, binder, position);
  }
  resolver_use(resolver, binder, position, use);
  return binder;
}

static int compare_names(const void *left, const void *right) {
  return strcmp((*(Binder *const *)left)->name, (*(Binder *const *)right)->name);
}

Binders resolver_binders_by_name(Arena *arena, Binders binders) {
  binders.items = arena_copy(arena, binders.items, binders.count * sizeof(Binder *));
  binders.capacity = binders.count;
  qsort(binders.items, binders.count, sizeof(Binder *), compare_names);
  return binders;
}
