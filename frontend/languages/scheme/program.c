// Expands a whole program.
#include "frontend/languages/scheme/expander.h"
#include "frontend/languages/scheme/textbook.h"

// The standard library relies on its own definitions, so a program that assigns one is
// given a variable of its own, which starts with the same value.

static Variable *copy_standard_variable(Expander *expander, Variable *original) {
  assert(original->is_standard);
  Arena *arena = expander->arena;
  Body *body = expander->program->body;
  Variable *copy = arena_new(arena, Variable, .name = original->name, .role = "variable", .body = body,
                             .assigned = true, .hidden = original);
  // Its definition comes last, so it is early for every use, and holds what it hides until it is assigned.
  copy->item = arena_new(arena, Item, .variable = copy, .value = scheme_constant_node(arena, RHO_UNSPECIFIED));
  vector_push(arena, body->items, copy->item);
  return copy;
}

static void copy_assigned_standard_variables(Expander *expander) {
  Map copies = {0};
  for_each (target, expander->standard_assignments) {
    Variable *original = target->reference.variable;
    Variable *copy = map_get(&copies, key_of_pointer(original));
    if (!copy) {
      copy = copy_standard_variable(expander, original);
      map_put(expander->arena, &copies, key_of_pointer(original), copy);
    }
    target->reference.variable = copy;
  }
  for_each (node, expander->standard_references) {
    Variable *copy = map_get(&copies, key_of_pointer(node->reference.variable));
    if (copy)
      node->reference.variable = copy;
  }
}

// Free names.

static const char *advise_on(Expander *expander, FreeName free_name) {
  Name name = free_name.node->name;
  for_each (library, expander->standard_libraries)
    for_each (export, library.exports)
      if (export->name == name)
        return arena_format(expander->arena, "; import %s for it",
                            scheme_datum_spelling(expander->arena, library.name));
  // The search for a similar name is slow, and a warning past the limit is only counted.
  if (expander->compilation->warning_count >= DIAGNOSTIC_LIMIT)
    return "";
  return scheme_suggest_name(expander, free_name.environment, name);
}

static void warn_of_free_names(Expander *expander) {
  for_each (free_name, expander->free_names) {
    const Node *node = free_name.node;
    if (node->reference.variable->is_undefined)
      diagnostics_warning(expander->compilation, somewhere(node->position), "'%s' is not defined%s", node->name,
                          advise_on(expander, free_name));
  }
}

// The program.

// What the code that a program evaluates can see of it.
typedef struct Sharing {
  bool standard, top_level, foreign_calls;
} Sharing;

// Whether the ordered program can get to this standard variable.
static bool is_reached(Expander *expander, const char *name) {
  const Meaning *meaning = scheme_standard_meaning(expander, name);
  assert(is_standard_variable(meaning));
  return meaning->variable->item->reached;
}

static bool has_import(const Program *program) {
  for (const Datum *rest = program->forms; is_pair(rest); rest = rest->tail)
    if (starts_with_name(rest->head, "import"))
      return true;
  return false;
}

// Forgets any earlier expansion, and returns the program's top level, with nothing defined yet.
static Scan start_program(Expander *expander, Compilation *compilation, Program *program, Sharing sharing) {
  *expander = (Expander){.compilation = compilation,
                         .arena = compilation->arena,
                         .program = program,
                         .budget = BASE_BUDGET,
                         .textbook = expander->textbook,
                         .is_to_run = expander->is_to_run};
  scheme_add_budget(expander, *compilation->sources.items);
  *program = (Program){.arena = program->arena, .forms = program->forms, .body = scheme_new_body(expander)};
  scheme_load_standard_library(expander);
  Scan scan = scheme_start_top_level(expander);
  expander->program_top_level = scan.environment;
  bool imports_all = !has_import(program);
  if (sharing.top_level) {
    scan.environment->key_prefix = "";
    scan.environment->overrides_standard = imports_all;
  }
  scheme_add_standard_libraries(expander, scan.environment, imports_all);
  if (sharing.standard)
    scheme_share_standard_library(expander, sharing.foreign_calls);
  return scan;
}

static void expand_once(Expander *expander, Compilation *compilation, Program *program, Sharing sharing) {
  Scan scan = start_program(expander, compilation, program, sharing);
  // Macros and built-in libraries are shared before anything runs. Their items get their real values once all are
  // known.
  Item *libraries = NULL;
  if (sharing.standard) {
    libraries = scheme_add_expression(&scan);
    scheme_share_built_in_libraries(expander, libraries);
  }
  Item *macros = NULL;
  if (sharing.top_level) {
    macros = scheme_add_expression(&scan);
    scheme_share_macros(expander, macros);
  }
  Datums forms = scheme_datum_elements(expander->arena, program->forms, NULL);
  scheme_scan_forms(&scan, forms);
  scheme_finish_scan(&scan);
  assert(expander->depth == 0 && expander->procedure_depth == 0);
  if (compilation->error_count > 0)
    return;
  if (expander->is_to_run)
    scheme_supply_textbook_variables(expander, scan.environment, 0);
  if (libraries)
    scheme_share_built_in_libraries(expander, libraries);
  if (macros)
    scheme_share_macros(expander, macros);
  scheme_share_definitions(expander);
  program->body->end = scheme_end_of_forms(forms);
  copy_assigned_standard_variables(expander);
  scheme_order_body(expander, program->body);
  program->reenters = is_reached(expander, "call/cc");
}

static void expand_program(Expander *expander, Compilation *compilation, Program *program, Sharing sharing) {
  DiagnosticMark mark = diagnostics_mark(compilation);
  expand_once(expander, compilation, program, sharing);
  while (scheme_withhold_textbook_macros(expander)) {
    diagnostics_rewind(compilation, mark);
    expand_once(expander, compilation, program, sharing);
  }
}

static bool evaluates(Expander *expander) {
  return is_reached(expander, "eval") || is_reached(expander, "load") || is_reached(expander, "environment");
}

// Whether a program evaluates shows only once it is expanded. One that does is expanded again.
void scheme_expand_program(Compilation *compilation, Program *program, bool is_to_run) {
  Expander expander = {.textbook = scheme_new_textbook(compilation->arena), .is_to_run = is_to_run};
  DiagnosticMark mark = diagnostics_mark(compilation);
  expand_program(&expander, compilation, program, (Sharing){0});
  if (compilation->error_count > 0 || !is_to_run)
    return;
  if (evaluates(&expander)) {
    Sharing sharing = {.standard = true,
                       .top_level = is_reached(&expander, "interaction-environment") || !has_import(program),
                       .foreign_calls = is_reached(&expander, "foreign-procedure")};
    diagnostics_rewind(compilation, mark);
    expand_program(&expander, compilation, program, sharing);
  }
  warn_of_free_names(&expander);
}
