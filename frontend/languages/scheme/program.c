// Expands a whole program.
#include "frontend/languages/scheme/expander.h"

// The standard library relies on its own definitions, so a program that assigns one is
// given a variable of its own, which starts with the same value.
static void copy_assigned_standard_variables(Expander *expander) {
  Body *body = expander->program->body;
  Map copies = {0};
  for_each (target, expander->standard_assignments) {
    Variable *original = target->variable;
    Variable *copy = map_get(&copies, key_of_pointer(original));
    if (!copy) {
      copy = arena_new(expander->arena, Variable, original->name, .role = "variable", .body = body, .assigned = true,
                       .hidden = original);
      copy->item =
          arena_new(expander->arena, Item, copy, .value = scheme_constant_node(expander->arena, RHO_UNSPECIFIED));
      vector_push(expander->arena, body->items, copy->item);
      map_put(expander->arena, &copies, key_of_pointer(original), copy);
    }
    target->variable = copy;
  }
  for_each (reference, expander->standard_references)
    reference->variable = map_get(&copies, key_of_pointer(reference->variable)) ?: reference->variable;
}

static void warn_of_free_name(Expander *expander, FreeName free) {
  Name name = free.reference->name;
  const char *advice = expander->compilation->warning_count < DIAGNOSTIC_LIMIT
                           ? scheme_suggest_name(expander, free.environment, name)
                           : "";
  for (const Datum *rest = expander->standard_exports; is_pair(rest); rest = rest->tail)
    for (const Datum *names = rest->head->tail; is_pair(names); names = names->tail)
      if (names->head->name == name && !strstr(advice, "; import"))
        advice = arena_format(expander->arena, "; import %s for it",
                              scheme_datum_spelling(expander->arena, rest->head->head));
  diagnostics_warning(expander->compilation, free.reference->position ?: 1, "'%s' is not defined%s", name, advice);
}

static bool is_reached(Expander *expander, const char *name) {
  return scheme_standard_meaning(expander, name)->variable->item->reached;
}

// What the code that a program evaluates can see of it.
typedef struct Sharing {
  bool standard, top_level, foreign_calls;
} Sharing;

static bool has_import(const Program *program) {
  for (const Datum *rest = program->forms; is_pair(rest); rest = rest->tail)
    if (is_pair(rest->head) && is_named(rest->head->head, "import"))
      return true;
  return false;
}

static void expand_program(Expander *expander, Compilation *compilation, Program *program, Sharing sharing) {
  *expander = (Expander){compilation, compilation->arena, program,
                         .budget = BASE_BUDGET + BUDGET_PER_BYTE * (int64_t)compilation->sources.items[0]->text.length};
  *program = (Program){program->arena, program->forms, .body = scheme_new_body(expander)};
  scheme_load_standard_library(expander);
  Datums forms = scheme_datum_elements(expander->arena, program->forms, NULL);
  Scan scan = scheme_start_top_level(expander);
  scan.environment->key_prefix = sharing.top_level ? "" : NULL;
  scan.environment->overrides_standard = sharing.top_level && !has_import(program);
  scheme_add_standard_libraries(expander, scan.environment, !has_import(program));
  if (sharing.standard)
    scheme_share_standard_library(expander, sharing.foreign_calls);
  Item *macros = sharing.top_level ? scheme_add_item(&scan, NULL, NULL) : NULL;
  if (macros)
    scheme_share_macros(expander, macros);
  scheme_scan_forms(&scan, forms);
  scheme_finish_scan(&scan);
  if (compilation->error_count > 0)
    return;
  if (macros)
    scheme_share_macros(expander, macros);
  scheme_share_definitions(expander);
  program->body->end = scheme_end_of_forms(forms);
  copy_assigned_standard_variables(expander);
  scheme_order_body(expander, program->body);
  program->reenters = is_reached(expander, "call/cc");
}

// Whether a program evaluates shows only once it is expanded. One that does is expanded again.
void scheme_expand_program(Compilation *compilation, Program *program, bool is_to_run) {
  Expander expander;
  DiagnosticMark mark = diagnostics_mark(compilation);
  expand_program(&expander, compilation, program, (Sharing){0});
  if (compilation->error_count > 0 || !is_to_run)
    return;
  if (is_reached(&expander, "eval") || is_reached(&expander, "load") || is_reached(&expander, "environment")) {
    diagnostics_rewind(compilation, mark);
    expand_program(&expander, compilation, program,
                   (Sharing){true, is_reached(&expander, "interaction-environment") || !has_import(program),
                             is_reached(&expander, "foreign-procedure")});
  }
  for_each (free, expander.free_names)
    if (free.reference->variable->is_undefined)
      warn_of_free_name(&expander, free);
}
