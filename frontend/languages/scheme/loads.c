// Compiles the file of a top-level (load "name") into the program, where that means what loading it would.
//
// The file's forms are scanned in place of the call. Much that could give them another meaning shows only later: an
// earlier form may write the file, or the file may hold an error, which must wait until the program gets there.
// Then the load is *refused*, and program.c expands the program again with that load left to the interpreter.
// Interpreted code can do anything, so the loads after it, and the one that it is nested in, are left too.
//
// The starts and ends of compiled loads cut the top level into *parts*, which are numbered in the order in which they
// run. order.c notes the first part that can reach each standard procedure.
#include "frontend/languages/scheme/expander.h"
#include "frontend/languages/scheme/load_paths.h"
#include "frontend/support/imports.h"

#include <sys/stat.h>

// Files that each load the next twice would make a program of exponential size.
enum { LOAD_COUNT_LIMIT = 2000, LOAD_DEPTH_LIMIT = 100 };

// The standard procedures by which a program can change a file, or the meaning of one that it loads later.
static const char *const interfering_names[] = {
    "open-output-file", "open-binary-output-file", "delete-file", "foreign-procedure", "eval", "environment", "load"};

// Refusing.

// Refuses a load of the main file, by its index, and all after it.
static void refuse_from(Loads *loads, uint32_t index) {
  if (index < loads->plan->limit)
    loads->plan->limit = index;
}

static void refuse_latest(Loads *loads) {
  assert(loads->outermost.count > 0);
  refuse_from(loads, loads->outermost.count - 1);
}

static bool is_any_refused(const Loads *loads) { return loads->outermost.count > loads->plan->limit; }

// Finding the file.

static bool are_same_file(const char *a, const char *b) {
  struct stat first;
  struct stat second;
  if (stat(a, &first) != 0 || stat(b, &second) != 0)
    return false;
  return first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

// Null if there is none. Null too if there are two, since the choice then depends on where the program is run.
static const char *find_file(Expander *expander, const char *name) {
  const Loads *loads = &expander->loads;
  Arena *arena = expander->arena;
  const Source *loading = *expander->compilation->sources.items;
  if (loads->open.count > 0)
    loading = vector_last(loads->open);
  const char *here = scheme_find_loaded(arena, "", name);
  const char *beside = scheme_find_loaded(arena, imports_folder_of(arena, loading->path), name);
  if (here && beside && !are_same_file(here, beside))
    return NULL;
  const char *path = beside ? beside : here;
  // A name such as /dev/stdin means another file in each process, though it may be a plain one now.
  if (!path || strncmp(path, "/dev/", strlen("/dev/")) == 0 || strncmp(path, "/proc/", strlen("/proc/")) == 0)
    return NULL;
  return imports_if_file(path);
}

static bool is_being_loaded(const Expander *expander, const char *path) {
  for_each (source, expander->loads.open)
    if (are_same_file(source->path, path))
      return true;
  const Source *program = *expander->compilation->sources.items;
  return are_same_file(program->path, path);
}

// Returns null if the file must be left to the interpreter.
static const Source *read_file(Expander *expander, const Datum *name) {
  Loads *loads = &expander->loads;
  loads->count++;
  if (loads->count > LOAD_COUNT_LIMIT || loads->open.count == LOAD_DEPTH_LIMIT)
    return NULL;
  const char *path = find_file(expander, name->text.bytes);
  if (!path || is_being_loaded(expander, path))
    return NULL;
  uint64_t key = key_of_pointer(intern(expander->compilation, path));
  const Source *source = map_get(&loads->plan->sources, key);
  if (!source) {
    source = imports_load(expander->compilation, path, name->position);
    map_put(expander->arena, &loads->plan->sources, key, (void *)source);
  }
  return source;
}

// Scanning.

// The string of (load "name"), or null for any other form.
static const Datum *loaded_name(Expander *expander, const Meaning *head, const Datum *form) {
  if (head != scheme_standard_meaning(expander, "load"))
    return NULL;
  const Datum *operands = form->tail;
  if (!is_pair(operands) || !is_empty_list(operands->tail) || operands->head->kind != DATUM_STRING)
    return NULL;
  const Datum *name = operands->head;
  return strlen(name->text.bytes) == name->text.length ? name : NULL;
}

// Loaded code sees every standard name, whatever the program imports.
static void import_standard_names(Expander *expander, Environment *top_level) {
  Loads *loads = &expander->loads;
  loads->own_imports = map_copy(expander->arena, top_level->parent->meanings);
  scheme_import_standard_libraries(expander, top_level);
  top_level->sees_textbook = true;
}

// What comes before the end of a part is expanded first, since the next part may give names other syntax.
static void end_part(Scan *scan) {
  scheme_finish_scan(scan);
  scan->expander->loads.part++;
}

static void scan_file(Scan *scan, const Source *source) {
  Expander *expander = scan->expander;
  Loads *loads = &expander->loads;
  vector_last(loads->outermost).last_start = loads->part;
  vector_push(expander->arena, loads->open, source);
  scheme_scan_forms(scan, scheme_read_source(expander, source, false));
  end_part(scan);
  loads->open.count--;
}

static void scan_nested_load(Scan *scan, const Datum *name) {
  Loads *loads = &scan->expander->loads;
  const Source *source = read_file(scan->expander, name);
  if (!source) {
    refuse_latest(loads);
    return;
  }
  end_part(scan);
  scan_file(scan, source);
}

static bool scan_outermost_load(Scan *scan, const Datum *name) {
  Expander *expander = scan->expander;
  Loads *loads = &expander->loads;
  if (loads->outermost.count == loads->plan->limit)
    return false;
  const Source *source = read_file(expander, name);
  if (!source) {
    refuse_from(loads, loads->outermost.count);
    return false;
  }
  if (loads->outermost.count == 0 && loads->plan->program_imports)
    import_standard_names(expander, scan->environment);
  end_part(scan);
  uint32_t earlier_error_count = expander->compilation->error_count;
  vector_push(expander->arena, loads->outermost, {.position = name->position});
  scan_file(scan, source);
  vector_last(loads->outermost).end = loads->part;
  if (expander->compilation->error_count > earlier_error_count)
    refuse_latest(loads);
  return true;
}

bool scheme_scan_load(Scan *scan, const Meaning *head, const Datum *form) {
  Loads *loads = &scan->expander->loads;
  if (scan->environment != scan->expander->program_top_level || is_any_refused(loads))
    return false;
  const Datum *name = loaded_name(scan->expander, head, form);
  if (!name)
    return false;
  if (loads->open.count == 0)
    return scan_outermost_load(scan, name);
  scan_nested_load(scan, name);
  return true;
}

// Names that a compiled file would see otherwise than a loaded one.

void scheme_note_definition(Expander *expander, const Environment *environment, const Datum *name, bool is_syntax) {
  Loads *loads = &expander->loads;
  if (environment != expander->program_top_level || loads->outermost.count == 0)
    return;
  const Meaning *before = scheme_meaning_here(environment, name);
  if (loads->open.count > 0) {
    // A program that has imports keeps them, whatever it loads.
    if (!before && map_get(&loads->own_imports, identifier_key(name)))
      refuse_latest(loads);
  } else if (is_syntax && before && !is_defined(before)) {
    // The main file's macros may be used above their definitions, but those uses have been expanded as calls.
    refuse_from(loads, 0);
  }
}

void scheme_note_import(Expander *expander, const Environment *environment, SchemeBindings bindings) {
  Loads *loads = &expander->loads;
  if (environment != expander->program_top_level || loads->open.count == 0)
    return;
  // A loaded file's imports hide nothing from the main file, and are hidden by nothing that it has bound.
  for_each (binding, bindings) {
    const Datum *name = scheme_new_symbol(expander, binding.identifier->name);
    const Meaning *imported = scheme_meaning_here(environment->parent, name);
    bool hides_import = imported && imported != binding.meaning && !binding.meaning->is_built_in;
    if (hides_import || scheme_meaning_here(environment, name))
      refuse_latest(loads);
  }
}

// The proof.

// The first part that can reach a standard variable, or UINT32_MAX.
static uint32_t first_part_reaching(Expander *expander, const char *name) {
  const Item *item = scheme_standard_meaning(expander, name)->variable->item;
  return item->reached ? item->part : UINT32_MAX;
}

// No part before this one can interfere with a load.
static uint32_t first_interfering_part(Expander *expander) {
  uint32_t first = UINT32_MAX;
  for (size_t i = 0; i < COUNT_OF(interfering_names); i++) {
    uint32_t part = first_part_reaching(expander, interfering_names[i]);
    if (part < first)
      first = part;
  }
  // A later part may go back to an earlier one's continuation.
  uint32_t capturing = first_part_reaching(expander, "call/cc");
  if (first != UINT32_MAX && capturing < first)
    return capturing;
  return first;
}

void scheme_check_load_assignments(Expander *expander) {
  Loads *loads = &expander->loads;
  const Variable *load = scheme_standard_meaning(expander, "load")->variable;
  if (loads->outermost.count == 0)
    return;
  for_each (target, expander->standard_assignments)
    if (target->reference.variable == load || loads->plan->program_imports)
      refuse_from(loads, 0);
}

void scheme_check_load_order(Expander *expander) {
  Loads *loads = &expander->loads;
  uint32_t interfering = first_interfering_part(expander);
  // A load that the interpreter does for a file must look beside that file.
  uint32_t loading = first_part_reaching(expander, "load");
  for_each (load, loads->outermost)
    if (interfering < load.last_start || loading < load.end)
      refuse_from(loads, load_index);
}
