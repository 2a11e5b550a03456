// Expands a whole program.
#include "frontend/scheme/expander.h"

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
      copy->item = arena_new(expander->arena, Item, copy, .value = constant_node(expander->arena, RHO_UNSPECIFIED));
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
  const char *advice =
      expander->compilation->warning_count < DIAGNOSTIC_LIMIT ? suggest_name(expander, free.environment, name) : "";
  for (const Datum *rest = expander->standard_exports; is_pair(rest); rest = rest->tail)
    for (const Datum *names = rest->head->tail; is_pair(names); names = names->tail)
      if (names->head->name == name && !strstr(advice, "; import"))
        advice = arena_format(expander->arena, "; import %s for it", datum_spelling(expander->arena, rest->head->head));
  report_warning(expander->compilation, free.reference->position ?: 1, "'%s' is not defined%s", name, advice);
}

void scheme_expand_program(Compilation *compilation, Program *program, bool warns_of_free_names) {
  Expander expander = {compilation, compilation->arena, program,
                       .budget = BASE_BUDGET + BUDGET_PER_BYTE * (int64_t)compilation->sources.items[0]->text.length};
  program->body = new_body(&expander);
  load_standard_library(&expander);
  Datums forms = datum_elements(expander.arena, program->forms, NULL);
  bool has_import = false;
  for_each (form, forms)
    has_import |= is_pair(form) && is_named(form->head, "import");
  Scan scan = start_top_level(&expander);
  add_standard_libraries(&expander, scan.environment, !has_import);
  scan_forms(&scan, forms);
  finish_scan(&scan);
  if (compilation->error_count > 0)
    return;
  program->body->end = end_of_forms(forms);
  copy_assigned_standard_variables(&expander);
  order_body(&expander, program->body);
  program->reenters = standard_meaning(&expander, "call/cc")->variable->item->reached;
  for_each (free, expander.free_names)
    if (warns_of_free_names && free.reference->variable->is_undefined)
      warn_of_free_name(&expander, free);
}
