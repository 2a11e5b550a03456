// Compiles Scheme at run time, for `eval` and `load`.
#include "frontend/languages/scheme/check.h"
#include "frontend/languages/scheme/evaluator.h"
#include "frontend/languages/scheme/lower.h"
#include "frontend/languages/scheme/parser.h"
#include "frontend/support/diagnostics.h"
#include "frontend/support/imports.h"
#include "runtime/core/errors.h"
#include "runtime/scheme/primitives.h"
#include "tools/loader/load.h"
#include "tools/loader/scheme_data.h"
#include "tools/pipeline/pipeline.h"

#include <errno.h>

extern const RhoPrimitiveTable rho_scheme_primitive_table;
static const LoaderPrimitives primitives = {scheme_primitives, &rho_scheme_primitive_table};

static Arena lasting = {.exhausted = rho_fail_memory};
static Evaluator *evaluator;

// Macros that last may hold any values.
static RHO_ROOT RhoValue lasting_values = RHO_EMPTY_LIST;

typedef struct Evaluation {
  Arena arena;
  DataBridge bridge;
} Evaluation;

static void begin(Evaluation *evaluation) {
  evaluation->arena = (Arena){.exhausted = rho_fail_memory};
  evaluation->bridge =
      (DataBridge){.compilation = scheme_evaluator_begin(evaluator, &evaluation->arena), .kept = RHO_EMPTY_LIST};
}

// The first name of a record is its type's, and the others are those of its fields.
static void add_record_types(const Program *program) {
  for_each (record, program->records) {
    RhoValue names = rho_new_array(record.count, RHO_FALSE);
    for_each (identifier, record) {
      Text name = identifier_index == 0 ? scheme_record_type_name(identifier) : text_of(identifier->name);
      rho_store(names, &rho_fields(names)[identifier_index], rho_new_string(name.bytes, name.length));
    }
    rho_scheme_add_record_type(names);
  }
}

static void resolve(Resolver *resolver, void *program) { scheme_resolve(resolver, program); }

// The phases that remain once the evaluator has expanded the forms.
static const Language expanded_scheme = {.check = resolve, .lower = scheme_lower};

// Returns a procedure that runs the forms, or #f after an error.
static RhoValue compile(DataBridge *bridge, const Datum *forms, RhoValue imports) {
  Compilation *compilation = bridge->compilation;
  if (compilation->error_count > 0)
    return RHO_FALSE;
  Program program = {.arena = compilation->arena,
                     .forms = forms,
                     .earlier_record_count = rho_scheme_record_type_count(),
                     .value_of = loader_value_of_datum,
                     .value_context = bridge};
  const Datum *import_sets = imports == RHO_FALSE ? NULL : loader_datum_of_value(bridge, imports);
  scheme_evaluator_expand(evaluator, &program, import_sets);
  Pipeline pipeline = {.compilation = compilation, .language = &expanded_scheme, .tree = &program, .is_loaded = true};
  if (!pipeline_prepare_loaded(&pipeline))
    return RHO_FALSE;
  add_record_types(&program);
  LoaderOptions options = {.languages = &primitives, .language_count = 1, .kept = bridge->kept};
  return loader_load(pipeline.module, options);
}

// The first source stands for the data that `eval` was given, where an error has no place to name.
static RhoValue first_error(const Compilation *compilation) {
  uint32_t index = diagnostics_first_error(compilation);
  const char *message = diagnostics_message(compilation, index);
  Position position = diagnostics_position(compilation, index);
  if (position != 0) {
    Location location = sources_locate(&compilation->sources, position);
    bool is_in_file = location.source->start > 1;
    if (is_in_file)
      message = arena_format(compilation->arena, "%s:%u:%u: %s", location.source->path, location.line, location.column,
                             message);
  }
  return rho_new_string(message, strlen(message));
}

// An error is raised only when all is tidy, since its handler may evaluate too.
static RhoValue end(Evaluation *evaluation, RhoValue result, RhoLine line) {
  DataBridge *bridge = &evaluation->bridge;
  RhoValue message = bridge->compilation->error_count > 0 ? first_error(bridge->compilation) : 0;
  rho_free_notes(&bridge->data);
  if (scheme_evaluator_end(evaluator))
    lasting_values = rho_new_pair(bridge->kept, lasting_values);
  else
    arena_release(&evaluation->arena);
  if (message)
    rho_scheme_complain(message, RHO_EMPTY_LIST, line);
  return result;
}

static RhoValue compile_forms(RhoValue forms, RhoValue imports, RhoLine line) {
  Evaluation evaluation;
  begin(&evaluation);
  const Datum *data = loader_datum_of_value(&evaluation.bridge, forms);
  RhoValue procedure = compile(&evaluation.bridge, data, imports);
  return end(&evaluation, procedure, line);
}

static bool has_global(const char *key) {
  return rho_scheme_global_or(rho_scheme_intern(key, strlen(key)), RHO_NIL) != RHO_NIL;
}

// The interaction environment starts with the macros of the program's top level.
static void start(RhoLine line) {
  if (evaluator)
    return;
  evaluator = scheme_evaluator_new(&lasting, has_global);
  RhoValue key = rho_scheme_intern(SCHEME_MACROS_KEY, strlen(SCHEME_MACROS_KEY));
  compile_forms(rho_scheme_global_or(key, RHO_EMPTY_LIST), RHO_FALSE, line);
}

RhoValue rho_scheme_compile(RhoValue forms, RhoValue imports, RhoLine line) {
  start(line);
  return compile_forms(forms, imports, line);
}

static bool is_load(const Datum *form) { return is_pair(form) && is_named(form->head, "load"); }

// A file is compiled in parts, each ending with a `load`, whose macros the next part may use.
// Returns null past the last part.
static const Datum *part_of(Arena *arena, const Datum *forms, int64_t wanted) {
  Datums part = {0};
  int64_t current = 0;
  for (; is_pair(forms) && current <= wanted; forms = forms->tail) {
    if (current == wanted)
      vector_push(arena, part, forms->head);
    if (is_load(forms->head))
      current++;
  }
  if (part.count == 0)
    return NULL;
  return scheme_datum_list(arena, part.items[0]->position, part, NULL);
}

RhoValue rho_scheme_compile_file(RhoValue path, RhoValue part, RhoValue imports, RhoLine line) {
  const char *name = rho_scheme_c_string(path, line);
  start(line);
  Evaluation evaluation;
  begin(&evaluation);
  Compilation *compilation = evaluation.bridge.compilation;
  Text text;
  if (!imports_read_file(compilation->arena, name, &text)) {
    const char *cause = strerror(errno);
    end(&evaluation, RHO_FALSE, line);
    rho_scheme_fail(RHO_FILE_ERROR, cause, rho_new_pair(path, RHO_EMPTY_LIST), line);
  }
  const char *kept_name = arena_copy(compilation->arena, name, strlen(name));
  const Source *source = sources_add(compilation->arena, &compilation->sources, kept_name, text);
  const Datum *all_forms = scheme_parse(compilation, source->text, source->start, false);
  const Datum *forms = part_of(compilation->arena, all_forms, rho_integer_value(part));
  RhoValue procedure = forms ? compile(&evaluation.bridge, forms, imports) : RHO_FALSE;
  return end(&evaluation, procedure, line);
}
