// Defining libraries, and finding them by name.
//
// A library has a top level of its own, but its definitions join the program's one body. All that
// is left of it afterwards is the list of its exports.
#include "frontend/languages/scheme/expander.h"
#include "frontend/languages/scheme/parser.h"
#include "frontend/support/imports.h"
#include "frontend/support/scanner.h"

typedef struct Library {
  SchemeBindings exports;
  bool is_loading;
} Library;

Scan scheme_start_top_level(Expander *expander) {
  Environment *imports = scheme_new_environment(expander, NULL);
  Environment *top_level = scheme_new_environment(expander, imports);
  top_level->is_top_level = true;
  top_level->is_lasting = expander->lasting != NULL;
  imports->is_lasting = top_level->is_lasting;
  return (Scan){.expander = expander, .body = expander->program->body, .environment = top_level};
}

// Names.

// A library's name as a path: (a b) is "a/b". Null if it is no name.
static Name path_of_name(Expander *expander, const Datum *name) {
  const char *path = "";
  for (; is_pair(name); name = name->tail) {
    const char *part;
    if (is_identifier(name->head))
      part = name->head->name;
    else if (is_small_integer(name->head))
      part = scheme_datum_spelling(expander->arena, name->head);
    else
      return NULL;
    path = arena_format(expander->arena, "%s%s%s", path, *path ? "/" : "", part);
  }
  if (!*path || !is_empty_list(name))
    return NULL;
  return intern(expander->compilation, path);
}

static const Library *known_library(const Expander *expander, Name path) {
  return map_get(&expander->libraries, key_of_pointer(path));
}

static Library *add_library(Expander *expander, Name path) {
  assert(path);
  Library *library = arena_new(expander->arena, Library, 0);
  map_put(expander->arena, &expander->libraries, key_of_pointer(path), library);
  return library;
}

// Defining a library.

// What its declarations come to, once `cond-expand` and included files are followed.
typedef struct Declarations {
  Scan scan;
  Datums exports, forms;
} Declarations;

static const Form export_form = {"export", "(export name ...) or (begin form ...)", .most = ANY_NUMBER};

static void append_datums(Arena *arena, Datums *to, Datums more) {
  for_each (datum, more)
    vector_push(arena, *to, datum);
}

// A declaration is known by its spelling, since nothing is imported yet. Null if it is none.
static const Form *form_of_declaration(Expander *expander, const Datum *declaration) {
  if (!is_pair(declaration) || !is_identifier(declaration->head))
    return NULL;
  Name keyword = declaration->head->name;
  if (string_equal(keyword, "export"))
    return &export_form;
  if (text_has_word("import begin include include-ci cond-expand include-library-declarations", keyword))
    return scheme_standard_meaning(expander, keyword)->form;
  return NULL;
}

static void take_declaration(Declarations *library, const Datum *declaration) {
  Expander *expander = library->scan.expander;
  const Form *form = form_of_declaration(expander, declaration);
  if (!form) {
    scheme_expansion_error(
        expander, declaration->position,
        "expected export, import, begin, include or cond-expand; a library's definitions go inside (begin ...)");
    return;
  }
  if (!scheme_spend(expander, declaration->position, 1))
    return;
  FormUse use;
  if (!scheme_take_apart(expander, library->scan.environment, form, declaration, &use))
    return;
  if (form == &export_form) {
    append_datums(expander->arena, &library->exports, use.operands);
  } else if (form->definition) {
    form->definition(&library->scan, &use);
  } else if (text_has_word("cond-expand include-library-declarations", form->name)) {
    Datums inner_declarations = form->splice(expander, &use);
    for_each (inner, inner_declarations)
      take_declaration(library, inner);
  } else {
    append_datums(expander->arena, &library->forms, form->splice(expander, &use));
  }
}

typedef struct Export {
  const Datum *inner_name, *outer_name;
} Export;

// export = name | "(" "rename" name name ")"
static Export take_export(Arena *arena, const Datum *datum) {
  if (starts_with_name(datum, "rename") && scheme_datum_length(datum->tail) == 2) {
    Datums names = scheme_datum_elements(arena, datum->tail, NULL);
    const Datum *inner_name = take_first(&names);
    const Datum *outer_name = take_first(&names);
    if (is_identifier(outer_name))
      return (Export){inner_name, outer_name};
  }
  return (Export){datum, datum};
}

static void add_export(Expander *expander, Environment *environment, const Datum *datum, Library *library) {
  Export export = take_export(expander->arena, datum);
  Meaning *meaning = NULL;
  if (is_identifier(export.inner_name))
    meaning = scheme_meaning_of(expander, environment, export.inner_name);
  if (is_defined(meaning))
    vector_push(expander->arena, library->exports, {export.outer_name, meaning});
  else
    scheme_expansion_error(expander, export.inner_name->position, "%s is exported, but the library does not define it",
                           scheme_datum_spelling(expander->arena, export.inner_name));
}

static void expand_library(Library *library, Scan top_level, Datums declarations) {
  Expander *expander = top_level.expander;
  library->is_loading = true;
  expander->has_changed_syntax = true;
  Declarations taken = {.scan = top_level};
  for_each (declaration, declarations)
    take_declaration(&taken, declaration);
  scheme_scan_forms(&taken.scan, taken.forms);
  scheme_finish_scan(&taken.scan);
  for_each (export, taken.exports)
    add_export(expander, taken.scan.environment, export, library);
  library->is_loading = false;
}

static Scan start_library(Expander *expander, Name path) {
  Scan top_level = scheme_start_top_level(expander);
  if (expander->lasting)
    top_level.environment->key_prefix = arena_format(expander->arena, "(library %s) ", path);
  return top_level;
}

// (define-library name declaration ...). Only evaluated code may define one again.
static void define_library(Expander *expander, const Datum *form) {
  Datums rest = scheme_datum_elements(expander->arena, form->tail, NULL);
  Name path = NULL;
  if (rest.count > 0)
    path = path_of_name(expander, take_first(&rest));
  if (!path)
    scheme_expansion_error(expander, form->position, "a library needs a name, such as (my tools)");
  else if (known_library(expander, path) && !expander->lasting)
    scheme_expansion_error(expander, form->position, "this library is defined already");
  else
    expand_library(add_library(expander, path), start_library(expander, path), rest);
}

static void scan_library(Scan *scan, const FormUse *use) {
  if (scan->environment->is_top_level)
    define_library(scan->expander, use->whole);
  else
    scheme_expansion_error(scan->expander, use->position, "'define-library' belongs at the top level");
}

const Form scheme_library_forms[] = {{"define-library", "(define-library (name ...) declaration ...)", .least = 1,
                                      .most = ANY_NUMBER, .definition = scan_library},
                                     {0}};

// Built-in libraries; see built_in.c.

// Evaluated code uses the program's own instance of a library, so that both have the same record types and state.
// If the program has none, the library is compiled whole, as a user's is, since later code may use any of it.
static Scan start_built_in_library(Expander *expander, Name path) {
  Scan top_level = scheme_start_top_level(expander);
  Environment *environment = top_level.environment;
  Environment *imports = environment->parent;
  imports->parent = expander->standard;
  environment->built_in_path = path;
  environment->is_standard = !expander->lasting || scheme_is_library_shared(expander, path);
  if (!environment->is_standard)
    environment->key_prefix = arena_format(expander->arena, "(built-in %s) ", path);
  vector_push(expander->arena, expander->built_in_top_levels, environment);
  return top_level;
}

static const Library *built_in_library(Expander *expander, Name path) {
  Library *library = map_get(&expander->built_in_libraries, key_of_pointer(path));
  if (library)
    return library;
  library = arena_new(expander->arena, Library, 0);
  map_put(expander->arena, &expander->built_in_libraries, key_of_pointer(path), library);
  Datums forms = scheme_read_built_in(expander, arena_format(expander->arena, "%s.sld", path));
  assert(forms.count == 1 && starts_with_name(first_of(forms), "define-library"));
  Datums rest = scheme_datum_elements(expander->arena, first_of(forms)->tail, NULL);
  const Datum *name = take_first(&rest);
  assert(path_of_name(expander, name) == path);
  expand_library(library, start_built_in_library(expander, path), rest);
  for_each (export, library->exports)
    export.meaning->is_built_in = true;
  return library;
}

SchemeBindings scheme_built_in_exports(Expander *expander, const Datum *name) {
  Name path = scheme_built_in_path(expander, path_of_name(expander, name));
  if (!path)
    return scheme_library_exports(expander, name);
  return scheme_built_in_exports_at(expander, path);
}

SchemeBindings scheme_built_in_exports_at(Expander *expander, Name path) {
  const Library *library = built_in_library(expander, path);
  assert(!library->is_loading);
  return library->exports;
}

bool scheme_has_imported_built_in(Expander *expander, const Environment *environment, Name path) {
  const Library *library = map_get(&expander->built_in_libraries, key_of_pointer(path));
  if (!library)
    return false;
  const Environment *top_level = environment->top_level ? environment->top_level : environment;
  for_each (export, library->exports)
    if (!scheme_meaning_here(top_level->parent, export.identifier))
      return false;
  return true;
}

// Finding a library.

static const char *find_library_file(Expander *expander, Name path) {
  static const char *const suffixes[] = {"sld", "scm", "sls"};
  const Source *program = *expander->compilation->sources.items;
  for (size_t i = 0; i < COUNT_OF(suffixes); i++) {
    const char *file =
        imports_find(expander->compilation, program, arena_format(expander->arena, "%s.%s", path, suffixes[i]));
    if (file)
      return file;
  }
  return NULL;
}

// A program may have the name that a library's file would have. One that cannot be read gets the benefit of the doubt.
static bool file_defines_library(Expander *expander, const char *file, Name path) {
  Compilation *compilation = expander->compilation;
  Text text;
  if (!imports_read_file(expander->arena, file, &text))
    return true;
  Sources apart = {0};
  const Source *source = sources_add(expander->arena, &apart, file, text);
  DiagnosticMark mark = diagnostics_mark(compilation);
  const Datum *forms = scheme_parse(compilation, source->text, 0, false);
  bool is_malformed = compilation->error_count > mark.error_count;
  diagnostics_rewind(compilation, mark);
  for (; is_pair(forms); forms = forms->tail) {
    const Datum *form = forms->head;
    if (starts_with_name(form, "define-library") && is_pair(form->tail) &&
        path_of_name(expander, form->tail->head) == path)
      return true;
  }
  return is_malformed;
}

bool scheme_library_exists(Expander *expander, const Datum *name) {
  Name path = path_of_name(expander, name);
  if (!path)
    return false;
  if (known_library(expander, path) || scheme_built_in_path(expander, path))
    return true;
  const char *file = find_library_file(expander, path);
  return file && file_defines_library(expander, file, path);
}

// Defines all the libraries in the file that should have this one. Returns null after an error, which is reported.
static const Library *load_library(Expander *expander, const Datum *name, Name path) {
  Compilation *compilation = expander->compilation;
  const char *spelling = scheme_datum_spelling(expander->arena, name);
  const char *file = find_library_file(expander, path);
  Name built_in_path = scheme_built_in_path(expander, path);
  if (built_in_path && (!file || !file_defines_library(expander, file, path)))
    return built_in_library(expander, built_in_path);
  if (!file) {
    add_library(expander, path); // so that it is reported once
    expander->lacks_library = true;
    diagnostics_error(
        compilation, somewhere(name->position),
        "there is no library %s; it would be in '%s.sld', beside the program or in a folder given with -I", spelling,
        path);
    return NULL;
  }
  uint32_t earlier_error_count = compilation->error_count;
  Datums forms = scheme_read_source(expander, imports_load(compilation, file, name->position), false);
  for_each (form, forms)
    if (starts_with_name(form, "define-library"))
      define_library(expander, form);
  const Library *library = known_library(expander, path);
  if (!library && compilation->error_count == earlier_error_count)
    scheme_expansion_error(expander, name->position, "'%s' does not define the library %s", file, spelling);
  return library;
}

SchemeBindings scheme_library_exports(Expander *expander, const Datum *name) {
  Name path = path_of_name(expander, name);
  if (!path) {
    scheme_expansion_error(expander, name->position, "expected the name of a library, such as (scheme base), found %s",
                           scheme_datum_spelling(expander->arena, name));
    return (SchemeBindings){0};
  }
  const Library *library = known_library(expander, path);
  if (!library)
    library = load_library(expander, name, path);
  if (!library)
    return (SchemeBindings){0};
  if (library->is_loading)
    scheme_expansion_error(expander, name->position, "the library %s imports itself, through this import",
                           scheme_datum_spelling(expander->arena, name));
  return library->exports;
}

// The standard libraries.

void scheme_import_standard_libraries(Expander *expander, Environment *program) {
  for_each (standard, expander->standard_libraries)
    scheme_import_bindings(expander, program, scheme_library_exports(expander, standard.name), 0);
}

void scheme_add_standard_libraries(Expander *expander, Environment *program, bool imports_all) {
  program->sees_textbook = imports_all;
  for_each (standard, expander->standard_libraries) {
    Library *library = add_library(expander, path_of_name(expander, standard.name));
    for_each (export, standard.exports)
      add_export(expander, expander->standard, export, library);
  }
  if (imports_all)
    scheme_import_standard_libraries(expander, program);
  static const char *const always_bound[] = {"import", "define-library", "cond-expand", "include", "begin"};
  for (size_t i = 0; i < COUNT_OF(always_bound); i++) {
    const char *name = always_bound[i];
    scheme_bind_meaning(expander, program->parent, scheme_new_symbol(expander, name),
                        scheme_standard_meaning(expander, name));
  }
}
