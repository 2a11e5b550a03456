// Lists the resolver's record as text, in the order of the source.
#include "frontend/core/scopes.h"

#include <assert.h>
#include <stdlib.h>

// Only the main file is listed. A place in another one has its path.
static bool in_main_file(const Resolver *resolver, Position position) {
  if (!position)
    return false;
  const Sources *sources = &resolver->compilation->sources;
  const Source *main_file = vector_first(*sources);
  return sources_locate(sources, position).source == main_file;
}

static const char *place(const Resolver *resolver, Position position) {
  Arena *arena = resolver->compilation->arena;
  Location location = sources_locate(&resolver->compilation->sources, position);
  if (in_main_file(resolver, position))
    return arena_format(arena, "%u:%u", location.line, location.column);
  return arena_format(arena, "%s:%u:%u", location.source->path, location.line, location.column);
}

static int compare_positions(Position a, Position b) {
  if (a == b)
    return 0;
  return a < b ? -1 : 1;
}

static int compare_binders(const void *left, const void *right) {
  const Binder *a = *(Binder *const *)left;
  const Binder *b = *(Binder *const *)right;
  return compare_positions(a->position, b->position);
}

static int compare_occurrences(const void *left, const void *right) {
  const Occurrence *a = left;
  const Occurrence *b = right;
  return compare_positions(a->position, b->position);
}

// A binder that was never visible has its own position as its scope.
static void print_binder(const Resolver *resolver, const Binder *binder, FILE *out) {
  assert(binder->position);
  Position start = binder->scope_start ? binder->scope_start : binder->position;
  Position end = binder->scope_end ? binder->scope_end : binder->position;
  fprintf(out, "  %s %s %s, scope %s-%s\n", place(resolver, binder->position), binder->role, binder->name,
          place(resolver, start), place(resolver, end));
}

static void print_binders(Resolver *resolver, FILE *out) {
  Binders binders = {0};
  for_each (binder, resolver->binders)
    if (in_main_file(resolver, binder->position))
      vector_push(resolver->compilation->arena, binders, binder);
  if (binders.count > 0)
    qsort(binders.items, binders.count, sizeof(Binder *), compare_binders);
  fputs("binders\n", out);
  for_each (binder, binders)
    print_binder(resolver, binder, out);
}

static void print_occurrences(Resolver *resolver, FILE *out) {
  static const char *const verbs[] = {[USE_READ] = "reads", [USE_CALL] = "calls", [USE_ASSIGN] = "assigns"};
  if (resolver->occurrences.count > 0)
    qsort(resolver->occurrences.items, resolver->occurrences.count, sizeof(Occurrence), compare_occurrences);
  fputs("occurrences\n", out);
  for_each (occurrence, resolver->occurrences) {
    const Binder *binder = occurrence.binder;
    if (!in_main_file(resolver, occurrence.position))
      continue;
    fprintf(out, "  %s %s %s: ", place(resolver, occurrence.position), verbs[occurrence.use], binder->name);
    if (binder->position)
      fprintf(out, "%s at %s\n", binder->role, place(resolver, binder->position));
    else if (binder->storage == STORAGE_UNBOUND)
      fputs("free\n", out);
    else
      fputs("built in\n", out);
  }
}

// Whether the source spells the name out, as it does not for a built-in one.
static bool is_users(const Binder *binder) { return binder->position || binder->storage == STORAGE_UNBOUND; }

static bool is_users_local(const Binder *binder) { return binder->position && resolver_is_local(binder); }

static void print_names(FILE *out, const char *title, Binders binders, bool (*is_listed)(const Binder *binder)) {
  fputs(title, out);
  bool has_names = false;
  for_each (binder, binders) {
    if (!is_listed(binder))
      continue;
    if (has_names)
      fputc(',', out);
    fprintf(out, " %s", binder->name);
    has_names = true;
  }
  if (!has_names)
    fputs(" (none)", out);
  fputc('\n', out);
}

static void print_functions(Resolver *resolver, FILE *out) {
  fputs("functions\n", out);
  for_each (function, resolver->functions) {
    if (!in_main_file(resolver, function->position))
      continue;
    fprintf(out, "  %s %s\n", place(resolver, function->position), function->name);
    print_names(out, "    free:", function->free, is_users);
    print_names(out, "    captured:", function->free, is_users_local);
  }
}

void scopes_print(Resolver *resolver, FILE *out) {
  print_binders(resolver, out);
  print_occurrences(resolver, out);
  print_functions(resolver, out);
  if (resolver->globals.count > 0)
    print_names(out, "globals:", resolver->globals, is_users);
  print_names(out, "free names:", resolver->unbound, is_users);
}
