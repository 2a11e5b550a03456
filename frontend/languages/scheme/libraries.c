// Libraries, imports and included files.
#include "frontend/languages/scheme/expander.h"
#include "frontend/languages/scheme/parser.h"
#include "frontend/support/imports.h"
#include "frontend/support/scanner.h"

enum { INCLUDE_LIMIT = 100 }; // files within each other

typedef struct Library {
  SchemeBindings exports;
  bool is_loading;
} Library;

static Datums read_source(Expander *expander, const Source *source, bool folds_case) {
  if (!source)
    return (Datums){0};
  expander->budget += expander->budget >= 0 ? BUDGET_PER_BYTE * (int64_t)source->text.length : 0;
  return scheme_datum_elements(expander->arena,
                               scheme_parse(expander->compilation, source->text, source->start, folds_case), NULL);
}

// Included files.

static Datums read_included(Expander *expander, const FormUse *use, const Datum *name, bool folds_case) {
  Compilation *compilation = expander->compilation;
  const Source *includer = sources_locate(&compilation->sources, use->position).source;
  const uint32_t *depth = map_get(&expander->include_depths, key_of_pointer(includer)) ?: &(uint32_t){0};
  const char *path = name->kind == DATUM_STRING ? imports_find(compilation, includer, name->text.bytes) : NULL;
  if (name->kind != DATUM_STRING) {
    scheme_usage_error(expander, use, name->position);
  } else if (!path) {
    scheme_expansion_error(expander, name->position,
                           "there is no file '%s' beside this one or in a folder given with -I", name->text.bytes);
  } else if (*depth == INCLUDE_LIMIT) {
    scheme_expansion_error(expander, name->position, "files are included more than %d deep; does one include itself?",
                           INCLUDE_LIMIT);
    expander->budget = -1;
  } else {
    const Source *source = imports_load(compilation, path, name->position);
    map_put(expander->arena, &expander->include_depths, key_of_pointer(source),
            arena_new(expander->arena, uint32_t, *depth + 1));
    return read_source(expander, source, folds_case);
  }
  return (Datums){0};
}

static Datums splice_include(Expander *expander, const FormUse *use) {
  Datums forms = {0};
  for_each (name, use->operands) {
    Datums included = read_included(expander, use, name, strstr(use->usage, "-ci"));
    for_each (form, included)
      vector_push(expander->arena, forms, form);
  }
  return forms;
}

// Finding libraries.

// A library's name as a path: (a b) is "a/b". Null if it is no name.
static Name path_of_name(Expander *expander, const Datum *name) {
  const char *path = "";
  for (; is_pair(name); name = name->tail) {
    const Datum *part = name->head;
    if (!is_identifier(part) && !(part->kind == DATUM_CONSTANT && (part->constant & 1)))
      return NULL;
    path = arena_format(expander->arena, "%s%s%s", path, *path ? "/" : "",
                        is_identifier(part) ? part->name : scheme_datum_spelling(expander->arena, part));
  }
  return *path && is_empty_list(name) ? intern(expander->compilation, path) : NULL;
}

static const char *find_library_file(Expander *expander, Name path) {
  const Source *program = expander->compilation->sources.items[0];
  return imports_find(expander->compilation, program, arena_format(expander->arena, "%s.sld", path))
             ?: imports_find(expander->compilation, program, arena_format(expander->arena, "%s.scm", path));
}

static void define_library(Expander *expander, const Datum *form);

static const Library *find_library(Expander *expander, const Datum *name) {
  const char *spelling = scheme_datum_spelling(expander->arena, name);
  Name path = path_of_name(expander, name);
  if (!path) {
    scheme_expansion_error(expander, name->position, "expected the name of a library, such as (scheme base), found %s",
                           spelling);
    return NULL;
  }
  const char *file = map_get(&expander->libraries, key_of_pointer(path)) ? NULL : find_library_file(expander, path);
  uint32_t errors = expander->compilation->error_count;
  Datums forms =
      file ? read_source(expander, imports_load(expander->compilation, file, name->position), false) : (Datums){0};
  for_each (form, forms)
    if (is_pair(form) && is_named(form->head, "define-library"))
      define_library(expander, form);
  const Library *library = map_get(&expander->libraries, key_of_pointer(path));
  if (library && library->is_loading)
    scheme_expansion_error(expander, name->position, "the library %s imports itself, through this import", spelling);
  else if (!library && !file)
    scheme_expansion_error(
        expander, name->position,
        "there is no library %s; it would be in '%s.sld', beside the program or in a folder given with -I", spelling,
        path);
  else if (!library && errors == expander->compilation->error_count)
    scheme_expansion_error(expander, name->position, "'%s' does not define the library %s", file, spelling);
  return library;
}

// cond-expand.

static bool is_satisfied(Expander *expander, const FormUse *use, const Datum *requirement) {
  if (is_identifier(requirement))
    return is_named(requirement, "else") || text_has_word(scheme_features, requirement->name);
  Datums parts;
  if (!scheme_take_list(expander, use, requirement, 1, ANY_NUMBER, &parts))
    return false;
  const Datum *head = parts.items[0];
  if (is_named(head, "library") && parts.count == 2) {
    Name path = path_of_name(expander, parts.items[1]);
    return path && (map_get(&expander->libraries, key_of_pointer(path)) || find_library_file(expander, path));
  }
  if (is_named(head, "not") && parts.count == 2)
    return !is_satisfied(expander, use, parts.items[1]);
  bool all = is_named(head, "and");
  if (!all && !is_named(head, "or"))
    return !scheme_expansion_error(expander, requirement->position,
                                   "expected a feature, or a list that starts with and, or, not or library");
  for_each (part, datums_from(parts, 1))
    if (is_satisfied(expander, use, part) != all)
      return !all;
  return all;
}

static Datums splice_cond_expand(Expander *expander, const FormUse *use) {
  Datums parts;
  for_each (clause, use->operands)
    if (scheme_take_list(expander, use, clause, 1, ANY_NUMBER, &parts) &&
        scheme_spend_on_datum(expander, parts.items[0]) && is_satisfied(expander, use, parts.items[0]))
      return datums_from(parts, 1);
  return (Datums){0};
}

// Imports.

static SchemeBinding *find_imported(Expander *expander, SchemeBindings bindings, const Datum *name) {
  for (uint32_t i = 0; is_identifier(name) && i < bindings.count; i++)
    if (bindings.items[i].identifier->name == name->name)
      return &bindings.items[i];
  scheme_expansion_error(expander, name->position, "%s is not among what is imported here",
                         scheme_datum_spelling(expander->arena, name));
  return NULL;
}

// set = library | "(" ( "only" | "except" | "prefix" | "rename" ) set { operand } ")"
static SchemeBindings import_set(Expander *expander, const FormUse *use, const Datum *set) {
  Arena *arena = expander->arena;
  Datums parts = scheme_datum_elements(arena, set, NULL);
  if (parts.count < 2 || !is_pair(parts.items[1]) || !is_identifier(parts.items[0]) ||
      !text_has_word("only except prefix rename", parts.items[0]->name)) {
    const Library *library = find_library(expander, set);
    return library ? library->exports : (SchemeBindings){0};
  }
  const Datum *how = parts.items[0];
  SchemeBindings inner = import_set(expander, use, parts.items[1]);
  SchemeBindings result = {arena_copy(arena, inner.items, inner.count * sizeof *inner.items), inner.count, inner.count};
  if (is_named(how, "prefix")) {
    if (parts.count != 3 || !is_identifier(parts.items[2]))
      scheme_usage_error(expander, use, set->position);
    else
      for_each (binding, inner)
        result.items[binding_index].identifier =
            scheme_new_symbol(expander, arena_format(arena, "%s%s", parts.items[2]->name, binding.identifier->name));
    return result;
  }
  bool *listed = arena_array(arena, bool, inner.count);
  for_each (operand, datums_from(parts, inner.count ? 2 : parts.count)) {
    Datums names = {&operand, 1, 0};
    if (is_named(how, "rename") && !scheme_take_list(expander, use, operand, 2, 2, &names))
      break;
    const SchemeBinding *found = find_imported(expander, inner, names.items[0]);
    if (found && !is_identifier(vector_last(names))) {
      scheme_expansion_error(expander, vector_last(names)->position, "expected a new name for '%s', found %s",
                             found->identifier->name, scheme_datum_spelling(arena, vector_last(names)));
    } else if (found) {
      listed[found - inner.items] = true;
      result.items[found - inner.items].identifier = vector_last(names);
    }
  }
  vector_filter(binding, result, is_named(how, "rename") || listed[binding_index] == is_named(how, "only"));
  return result;
}

static void import_bindings(Expander *expander, Environment *top_level, SchemeBindings bindings, Position position) {
  for_each (binding, bindings) {
    const Datum *name = scheme_new_symbol(expander, binding.identifier->name);
    const Meaning *before = scheme_meaning_here(top_level->parent, name);
    // A library's own version of a standard name wins, as a program's does.
    bool was_standard = before && before == scheme_standard_meaning(expander, name->name);
    if (before && before != binding.meaning && !was_standard &&
        binding.meaning != scheme_standard_meaning(expander, name->name))
      scheme_expansion_error(expander, position,
                             "'%s' is imported twice, with different meanings; use except or rename", name->name);
    else if (!before || (was_standard && before != binding.meaning))
      scheme_bind_meaning(expander, top_level->parent, name, binding.meaning);
  }
}

static void scan_import(Scan *scan, const FormUse *use) {
  Expander *expander = scan->expander;
  if (!scan->environment->is_top_level) {
    scheme_expansion_error(expander, use->position, "'import' belongs at the top level");
    return;
  }
  expander->has_changed_syntax = true;
  for_each (set, use->operands) {
    SchemeBindings bindings = import_set(expander, use, set);
    import_bindings(expander, scan->environment, bindings, set->position);
    if (scan->environment->key_prefix && !expander->lasting)
      scheme_share_imports(expander, bindings);
  }
}

// Libraries.

Scan scheme_start_top_level(Expander *expander) {
  Environment *environment = scheme_new_environment(expander, scheme_new_environment(expander, NULL));
  environment->is_top_level = true;
  environment->is_lasting = environment->parent->is_lasting = expander->lasting;
  return (Scan){expander, expander->program->body, .environment = environment};
}

typedef struct Declarations {
  Scan scan;
  Datums exports, forms;
} Declarations;

static void take_declarations(Declarations *library, Datums declarations) {
  static const Form other = {"export", "(export name ...) or (begin form ...)", 0, .most = ANY_NUMBER};
  Expander *expander = library->scan.expander;
  for_each (declaration, declarations) {
    Name keyword = is_pair(declaration) && is_identifier(declaration->head) ? declaration->head->name : "";
    bool has_declarations = text_has_word("cond-expand include-library-declarations", keyword);
    if (!has_declarations && !text_has_word("export import begin include include-ci", keyword)) {
      scheme_expansion_error(
          expander, declaration->position,
          "expected export, import, begin, include or cond-expand; a library's definitions go inside (begin ...)");
      continue;
    }
    const Form *form = string_equal(keyword, "export") ? &other : scheme_standard_meaning(expander, keyword)->form;
    FormUse use;
    if (!scheme_spend(expander, declaration->position, 1) ||
        !scheme_take_apart(expander, library->scan.environment, form, declaration, &use))
      continue;
    Datums contents = form->splice ? form->splice(expander, &use) : use.operands;
    if (form->definition)
      form->definition(&library->scan, &use);
    else if (has_declarations)
      take_declarations(library, contents);
    else
      for_each (item, contents)
        vector_push(expander->arena, *(form == &other ? &library->exports : &library->forms), item);
  }
}

// export = name | "(" "rename" name name ")"
static void add_export(Expander *expander, Environment *environment, const Datum *export, Library *library) {
  Datums parts = scheme_datum_elements(expander->arena, export, NULL);
  bool renames = parts.count == 3 && is_named(parts.items[0], "rename") && is_identifier(parts.items[2]);
  const Datum *name = renames ? parts.items[1] : export;
  Meaning *meaning = is_identifier(name) ? scheme_meaning_of(expander, environment, name) : NULL;
  if (meaning && !(meaning->variable && meaning->variable->is_undefined))
    vector_push(expander->arena, library->exports, {renames ? parts.items[2] : name, meaning});
  else
    scheme_expansion_error(expander, name->position, "%s is exported, but the library does not define it",
                           scheme_datum_spelling(expander->arena, name));
}

static Library *add_library(Expander *expander, Name path) {
  Library *library = arena_new(expander->arena, Library, 0);
  map_put(expander->arena, &expander->libraries, key_of_pointer(path), library);
  return library;
}

static void define_library(Expander *expander, const Datum *form) {
  Datums parts = scheme_datum_elements(expander->arena, form->tail, NULL);
  Name path = parts.count > 0 ? path_of_name(expander, parts.items[0]) : NULL;
  if (!path || (map_get(&expander->libraries, key_of_pointer(path)) && !expander->lasting)) {
    scheme_expansion_error(expander, form->position,
                           path ? "this library is defined already" : "a library needs a name, such as (my tools)");
    return;
  }
  Library *library = add_library(expander, path);
  library->is_loading = true;
  Declarations declarations = {.scan = scheme_start_top_level(expander)};
  expander->has_changed_syntax = true;
  if (expander->lasting)
    declarations.scan.environment->key_prefix = arena_format(expander->arena, "(library %s) ", path);
  take_declarations(&declarations, datums_from(parts, 1));
  scheme_scan_forms(&declarations.scan, declarations.forms);
  scheme_finish_scan(&declarations.scan);
  for_each (export, declarations.exports)
    add_export(expander, declarations.scan.environment, export, library);
  library->is_loading = false;
}

static void scan_library(Scan *scan, const FormUse *use) {
  if (scan->environment->is_top_level)
    define_library(scan->expander, use->whole);
  else
    scheme_expansion_error(scan->expander, use->position, "'define-library' belongs at the top level");
}

const Form scheme_library_forms[] = {
    {"import", "(import (library name) ...)", 0, ANY_NUMBER, .definition = scan_import},
    {"define-library", "(define-library (name ...) declaration ...)", 1, ANY_NUMBER, .definition = scan_library},
    {"include", "(include \"file\" ...)", 1, ANY_NUMBER, .splice = splice_include},
    {"include-ci", "(include-ci \"file\" ...)", 1, ANY_NUMBER, .splice = splice_include},
    {"include-library-declarations", "(include-library-declarations \"file\" ...)", 1, ANY_NUMBER,
     .splice = splice_include},
    {"cond-expand", "(cond-expand (requirement form ...) ...)", 0, ANY_NUMBER, .splice = splice_cond_expand},
    {0}};

void scheme_add_standard_libraries(Expander *expander, Environment *program, bool imports_all) {
  for (const Datum *rest = expander->standard_exports; is_pair(rest); rest = rest->tail) {
    Library *library = add_library(expander, path_of_name(expander, rest->head->head));
    for (const Datum *names = rest->head->tail; is_pair(names); names = names->tail)
      add_export(expander, expander->standard, names->head, library);
    if (imports_all)
      import_bindings(expander, program, library->exports, 0);
  }
  static const char *const always[] = {"import", "define-library", "cond-expand", "include", "begin"};
  for (size_t i = 0; i < COUNT_OF(always); i++)
    scheme_bind_meaning(expander, program->parent, scheme_new_symbol(expander, always[i]),
                        scheme_standard_meaning(expander, always[i]));
}
