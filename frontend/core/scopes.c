#include "frontend/core/scopes.h"

#include <stdlib.h>

// Only the main file is listed. A place in another one has its path.
static bool in_main_file(const Resolver *resolver, Position position) {
  const Sources *sources = &resolver->compilation->sources;
  return position && (sources->count == 1 || position < sources->items[1]->start);
}

static const char *place(const Resolver *resolver, Position position) {
  Location location = sources_locate(&resolver->compilation->sources, position);
  bool elsewhere = !in_main_file(resolver, position);
  return arena_format(resolver->compilation->arena, "%s%s%u:%u", elsewhere ? location.source->path : "",
                      elsewhere ? ":" : "", location.line, location.column);
}

static int compare_binders(const void *left, const void *right) {
  Position a = (*(Binder *const *)left)->position;
  Position b = (*(Binder *const *)right)->position;
  return (a > b) - (a < b);
}

static int compare_occurrences(const void *left, const void *right) {
  Position a = ((const Occurrence *)left)->position;
  Position b = ((const Occurrence *)right)->position;
  return (a > b) - (a < b);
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
    fprintf(out, "  %s %s %s, scope %s-%s\n", place(resolver, binder->position), binder->role, binder->name,
            place(resolver, binder->scope_start ?: binder->position),
            place(resolver, binder->scope_end ?: binder->position));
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
    else
      fputs(binder->storage == STORAGE_UNBOUND ? "free\n" : "built in\n", out);
  }
}

static void print_names(FILE *out, const char *title, Binders binders, bool only_locals) {
  fputs(title, out);
  size_t printed = 0;
  for_each (binder, binders)
    if (only_locals ? binder->position && binder->storage < STORAGE_GLOBAL
                    : binder->position || binder->storage == STORAGE_UNBOUND)
      fprintf(out, "%s %s", printed++ ? "," : "", binder->name);
  fputs(printed ? "\n" : " (none)\n", out);
}

static void print_functions(Resolver *resolver, FILE *out) {
  fputs("functions\n", out);
  for_each (function, resolver->functions) {
    if (!in_main_file(resolver, function->position))
      continue;
    fprintf(out, "  %s %s\n", place(resolver, function->position), function->name);
    print_names(out, "    free:", function->free, false);
    print_names(out, "    captured:", function->free, true);
  }
}

void scopes_print(Resolver *resolver, FILE *out) {
  print_binders(resolver, out);
  print_occurrences(resolver, out);
  print_functions(resolver, out);
  if (resolver->globals.count > 0)
    print_names(out, "globals:", resolver->globals, false);
  print_names(out, "free names:", resolver->unbound, false);
}
