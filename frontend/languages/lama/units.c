#include "frontend/languages/lama/units.h"

#include "frontend/languages/lama/objects.h"
#include "frontend/languages/lama/parser.h"
#include "frontend/languages/lama/standard.h"
#include "frontend/support/diagnostics.h"
#include "frontend/support/imports.h"

static LamaUnit *parse_unit(LamaProgram *program, LamaUnit unit) {
  Arena *arena = program->compilation->arena;
  LamaUnit *kept = arena_copy(arena, &unit, sizeof unit);
  map_put(arena, unit.source->is_library ? &program->standard : &program->by_name, key_of_pointer(unit.name), kept);
  lama_parse_unit(program, kept);
  vector_push(arena, program->units, kept);
  return kept;
}

static LamaUnit *import_standard(LamaProgram *program, const LamaUnit *importer, Name name) {
  Compilation *compilation = program->compilation;
  LamaUnit *unit = map_get(&program->standard, key_of_pointer(name));
  if (unit)
    return unit;
  Source *source = sources_add(compilation->arena, &compilation->sources, name, text_of(lama_standard_source(name)));
  source->is_library = true;
  return parse_unit(program, (LamaUnit){name, source, .importer = importer});
}

static void report_cycle(Compilation *compilation, const LamaUnit *importer, const LamaUnit *unit, Position mention) {
  const char *chain = unit->name;
  for (; importer != unit; importer = importer->importer)
    chain = arena_format(compilation->arena, "%s, which imports %s", importer->name, chain);
  diagnostics_error(compilation, mention, "the imports form a cycle: %s imports %s", unit->name, chain);
}

// An edited source counts for more than its object, so the build is right even if the build file is not.
static LamaUnit *import_source(LamaProgram *program, LamaUnit unit, const char *path, const char *object_path,
                               Position mention) {
  unit.source = imports_load(program->compilation, path, mention);
  if (!unit.source)
    return NULL;
  const LamaObject *object = object_path ? lama_read_object(program->compilation, object_path) : NULL;
  unit.compiled_before = object && text_equal(object->source, unit.source->text);
  if (object_path && !unit.compiled_before)
    diagnostics_warning(program->compilation, mention,
                        "'%s' is stale, so '%s' is used in its place; recompile it with 'rhoc -c'", object_path, path);
  return parse_unit(program, unit);
}

static LamaUnit *import_object(LamaProgram *program, LamaUnit unit, const char *path, Position mention) {
  Compilation *compilation = program->compilation;
  const LamaObject *object = lama_read_object(compilation, path);
  if (!object) {
    diagnostics_error(
        compilation, mention,
        "'%s' is stale or damaged: this version of rhoc did not write it; recompile %s.lama with 'rhoc -c'", path,
        unit.name);
    return NULL;
  }
  // A path without a folder may have been meant for another current folder.
  if (strchr(object->source_path, '/') && imports_if_file(object->source_path))
    return import_source(program, unit, object->source_path, path, mention);
  Source *source = sources_add(compilation->arena, &compilation->sources, object->source_path, object->source);
  source->container = path;
  unit.source = source;
  unit.compiled_before = true;
  DiagnosticMark mark = diagnostics_mark(compilation);
  LamaUnit *parsed = parse_unit(program, unit);
  const char *stale = lama_stale_part(compilation, object, parsed);
  if (!stale)
    return parsed;
  diagnostics_rewind(compilation, mark);
  diagnostics_error(compilation, mention, "%s; recompile %s.lama with 'rhoc -c'", stale, unit.name);
  return NULL;
}

// The folders given with -I, then the importer's, then the current one, where -c writes.
static Paths search_path(const Compilation *compilation, const LamaUnit *importer) {
  Paths prefixes = {0};
  for_each (folder, compilation->folders)
    vector_push(compilation->arena, prefixes, arena_format(compilation->arena, "%s/", folder));
  vector_push(compilation->arena, prefixes, imports_folder_of(compilation->arena, source_file(importer->source)));
  vector_push(compilation->arena, prefixes, "");
  return prefixes;
}

static const char *find_file(Arena *arena, const char *prefix, Name name, const char *extension) {
  return imports_if_file(arena_format(arena, "%s%s.%s", prefix, name, extension));
}

static void report_missing(Compilation *compilation, Paths prefixes, Name name, Position mention) {
  for_each (prefix, prefixes) {
    const char *interface = find_file(compilation->arena, prefix, name, "i");
    if (interface) {
      diagnostics_error(compilation, mention,
                        "cannot find the unit '%s': '%s' has no %s.o beside it; recompile %s.lama", name, interface,
                        name, name);
      return;
    }
  }
  Suggestion suggestion = {.misspelt = name};
  for (const LamaStandardUnit *standard = lama_standard_units; standard->name; standard++)
    suggestion_offer(&suggestion, standard->name);
  diagnostics_error(compilation, mention,
                    "cannot find the unit '%s': there is no %s.lama or %s.o here or in a folder given with -I%s", name,
                    name, name, suggestion_phrase(compilation->arena, &suggestion));
}

static LamaUnit *search(LamaProgram *program, const LamaUnit *importer, Name name, Position mention) {
  Compilation *compilation = program->compilation;
  bool standard = lama_standard_source(name);
  Paths prefixes = search_path(compilation, importer);
  for_each (prefix, prefixes) {
    const char *source = find_file(compilation->arena, prefix, name, "lama");
    const char *object = find_file(compilation->arena, prefix, name, "o");
    if (source)
      return import_source(program, (LamaUnit){name, .importer = importer}, source, object, mention);
    // A build file may name the folder that holds lamac's own objects of the library.
    if (object && (!standard || lama_read_object(compilation, object)))
      return import_object(program, (LamaUnit){name, .importer = importer}, object, mention);
  }
  if (standard)
    return import_standard(program, importer, name);
  report_missing(compilation, prefixes, name, mention);
  return NULL;
}

LamaUnit *lama_import(LamaProgram *program, const LamaUnit *importer, Name name, Position mention) {
  if (importer->source->is_library || (name == importer->name && lama_standard_source(name)))
    return import_standard(program, importer, name);
  LamaUnit *unit = map_get(&program->by_name, key_of_pointer(name));
  if (!unit)
    return search(program, importer, name, mention);
  if (unit->scope)
    return unit;
  report_cycle(program->compilation, importer, unit, mention);
  return NULL;
}

void *lama_parse(Compilation *compilation, const Source *source) {
  LamaProgram *program = arena_new(compilation->arena, LamaProgram, .compilation = compilation);
  const char *file = source->path + strlen(imports_folder_of(compilation->arena, source->path));
  Name name = names_intern(compilation->arena, &compilation->names, (Text){file, strcspn(file, ".")});
  parse_unit(program, (LamaUnit){name, .source = source});
  return program;
}
