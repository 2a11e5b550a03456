// `import`. An import set is worked out to a list of names with their meanings, and those are bound in
// the scope around the top level. So a definition hides an import as it would any outer name.
#include "frontend/languages/scheme/expander.h"
#include "frontend/support/scanner.h"

static SchemeBindings copy_bindings(Arena *arena, SchemeBindings bindings) {
  SchemeBindings copy = {0};
  for_each (binding, bindings)
    vector_push(arena, copy, binding);
  return copy;
}

// Gives the index of the name among the bindings. Otherwise reports it, and returns false.
static bool find_imported(Expander *expander, SchemeBindings bindings, const Datum *name, uint32_t *index) {
  for_each (binding, bindings) {
    if (is_identifier(name) && binding.identifier->name == name->name) {
      *index = binding_index;
      return true;
    }
  }
  scheme_expansion_error(expander, name->position, "%s is not among what is imported here",
                         scheme_datum_spelling(expander->arena, name));
  return false;
}

// (only set name ...) keeps the bindings that are listed, and (except set name ...) the others.
static SchemeBindings select_names(Expander *expander, SchemeBindings inner, Datums names, bool keeps_listed) {
  bool *is_listed = arena_array(expander->arena, bool, inner.count);
  for_each (name, names) {
    uint32_t index;
    if (find_imported(expander, inner, name, &index))
      is_listed[index] = true;
  }
  SchemeBindings kept = {0};
  for_each (binding, inner)
    if (is_listed[binding_index] == keeps_listed)
      vector_push(expander->arena, kept, binding);
  return kept;
}

// (prefix set identifier)
static SchemeBindings add_prefix(Expander *expander, const FormUse *use, const Datum *set, SchemeBindings inner,
                                 Datums operands) {
  if (operands.count != 1 || !is_identifier(first_of(operands))) {
    scheme_usage_error(expander, use, set->position);
    return inner;
  }
  Name prefix = first_of(operands)->name;
  SchemeBindings prefixed = {0};
  for_each (binding, inner) {
    const char *name = arena_format(expander->arena, "%s%s", prefix, binding.identifier->name);
    vector_push(expander->arena, prefixed, {scheme_new_symbol(expander, name), binding.meaning});
  }
  return prefixed;
}

// (rename set (old new) ...). Old names are looked up in the inner set, so two can be swapped.
static SchemeBindings rename_bindings(Expander *expander, const FormUse *use, SchemeBindings inner, Datums renamings) {
  SchemeBindings renamed = copy_bindings(expander->arena, inner);
  for_each (renaming, renamings) {
    Datums parts;
    if (!scheme_take_list(expander, use, renaming, 2, 2, &parts))
      break;
    const Datum *old_name = take_first(&parts);
    const Datum *new_name = take_first(&parts);
    uint32_t index;
    if (!find_imported(expander, inner, old_name, &index))
      continue;
    if (is_identifier(new_name))
      renamed.items[index].identifier = new_name;
    else
      scheme_expansion_error(expander, new_name->position, "expected a new name for '%s', found %s", old_name->name,
                             scheme_datum_spelling(expander->arena, new_name));
  }
  return renamed;
}

// A library's name may start with `only` too, but has no list as its second element.
static bool modifies_set(const Datum *set) {
  bool has_inner_set = is_pair(set) && is_pair(set->tail) && is_pair(set->tail->head);
  return has_inner_set && is_identifier(set->head) && text_has_word("only except prefix rename", set->head->name);
}

// set = library | "(" ( "only" | "except" | "prefix" | "rename" ) set { operand } ")"
static SchemeBindings resolve_set(Expander *expander, const FormUse *use, const Datum *set) {
  if (!modifies_set(set)) {
    if (use->environment->built_in_path)
      return scheme_built_in_exports(expander, set);
    return scheme_library_exports(expander, set);
  }
  Datums operands = scheme_datum_elements(expander->arena, set, NULL);
  const Datum *keyword = take_first(&operands);
  SchemeBindings inner = resolve_set(expander, use, take_first(&operands));
  if (is_named(keyword, "prefix"))
    return add_prefix(expander, use, set, inner, operands);
  // A library that is missing has been reported. Its names need not be.
  if (inner.count == 0)
    return inner;
  if (is_named(keyword, "rename"))
    return rename_bindings(expander, use, inner, operands);
  return select_names(expander, inner, operands, is_named(keyword, "only"));
}

// Of two meanings that are imported under one name, the one of higher priority wins, whichever comes first.
enum { STANDARD_PRIORITY, BUILT_IN_PRIORITY, USER_PRIORITY };

static int priority_of(Expander *expander, Name name, const Meaning *meaning) {
  if (meaning == scheme_standard_meaning(expander, name))
    return STANDARD_PRIORITY;
  if (meaning->is_built_in)
    return BUILT_IN_PRIORITY;
  return USER_PRIORITY;
}

static void import_binding(Expander *expander, Environment *imports, SchemeBinding binding, Position position) {
  const Datum *name = scheme_new_symbol(expander, binding.identifier->name);
  const Meaning *before = scheme_meaning_here(imports, name);
  if (before == binding.meaning)
    return;
  int priority = priority_of(expander, name->name, binding.meaning);
  if (!before || priority > priority_of(expander, name->name, before))
    scheme_bind_meaning(expander, imports, name, binding.meaning);
  else if (priority == priority_of(expander, name->name, before))
    scheme_expansion_error(expander, position, "'%s' is imported twice, with different meanings; use except or rename",
                           name->name);
}

void scheme_import_bindings(Expander *expander, Environment *top_level, SchemeBindings bindings, Position position) {
  assert(top_level->is_top_level && top_level->parent);
  for_each (binding, bindings)
    import_binding(expander, top_level->parent, binding, position);
}

// (import set ...)
void scheme_import_sets(Scan *scan, const FormUse *use) {
  Expander *expander = scan->expander;
  if (!scan->environment->is_top_level) {
    scheme_expansion_error(expander, use->position, "'import' belongs at the top level");
    return;
  }
  expander->has_changed_syntax = true;
  scan->environment->has_import = true;
  for_each (set, use->operands) {
    SchemeBindings bindings = resolve_set(expander, use, set);
    scheme_note_import(expander, scan->environment, bindings);
    scheme_import_bindings(expander, scan->environment, bindings, set->position);
    if (scan->environment->key_prefix && !expander->lasting) {
      scheme_share_imports(expander, bindings);
      scheme_describe_imported_syntax(expander, scan->environment, bindings);
    }
  }
}

const Form scheme_import_forms[] = {
    {"import", "(import (library name) ...)", .most = ANY_NUMBER, .definition = scheme_import_sets}, {0}};
