// Compiles Scheme at run time, for `eval` and `load`.
#include "frontend/core/convert.h"
#include "frontend/languages/scheme/check.h"
#include "frontend/languages/scheme/evaluator.h"
#include "frontend/languages/scheme/lower.h"
#include "frontend/languages/scheme/parser.h"
#include "frontend/support/diagnostics.h"
#include "frontend/support/imports.h"
#include "runtime/core/errors.h"
#include "runtime/interpreter/interpreter.h"
#include "runtime/scheme/primitives.h"
#include "tools/loader/scheme_data.h"

#include <errno.h>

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
  evaluation->bridge = (DataBridge){scheme_evaluator_begin(evaluator, &evaluation->arena), .kept = RHO_EMPTY_LIST};
}

static void add_record_types(const Program *program) {
  for_each (record, program->records) {
    RhoValue names = rho_new_array(record.count, RHO_FALSE);
    for_each (identifier, record) {
      Text name = identifier_index ? text_of(identifier->name) : scheme_record_type_name(identifier);
      rho_store(names, &rho_fields(names)[identifier_index], rho_new_string(name.bytes, name.length));
    }
    rho_scheme_add_record_type(names);
  }
}

// Returns #f after an error.
static RhoValue compile(DataBridge *bridge, const Datum *forms, RhoValue imports) {
  static const PrimitiveCode *const tables[] = {&shared_code, &scheme_code, NULL};
  Compilation *compilation = bridge->compilation;
  Program program = {compilation->arena, forms, .earlier_record_count = rho_scheme_record_type_count(),
                     .value_of = value_of_datum, .value_context = bridge};
  if (compilation->error_count == 0)
    scheme_evaluator_expand(evaluator, &program, imports == RHO_FALSE ? NULL : datum_of_value(bridge, imports));
  if (compilation->error_count > 0)
    return RHO_FALSE;
  CoreBuilder builder = {compilation->arena, ir_new_module(compilation), resolver_new(compilation, false)};
  scheme_resolve(builder.resolver, &program);
  convert_program(&builder, scheme_lower(&builder, &program), IR_VALUE);
  interpreter_prepare(builder.module);
  add_record_types(&program);
  return interpreter_load(builder.module, (LoadOptions){tables, .kept = bridge->kept});
}

static RhoValue first_error(const Compilation *compilation) {
  uint32_t index = diagnostics_first_error(compilation);
  Location location = sources_locate(&compilation->sources, diagnostics_position(compilation, index) ?: 1);
  const char *message = diagnostics_message(compilation, index);
  if (location.source->start > 1)
    message = arena_format(compilation->arena, "%s:%u:%u: %s", location.source->path, location.line, location.column,
                           message);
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
  return end(&evaluation, compile(&evaluation.bridge, datum_of_value(&evaluation.bridge, forms), imports), line);
}

// The interaction environment starts with the macros of the program's top level.
static void start(RhoLine line) {
  if (evaluator)
    return;
  evaluator = scheme_evaluator_new(&lasting);
  RhoValue key = rho_scheme_intern(SCHEME_MACROS_KEY, strlen(SCHEME_MACROS_KEY));
  compile_forms(rho_scheme_global_or(key, RHO_EMPTY_LIST), RHO_FALSE, line);
}

RhoValue rho_scheme_compile(RhoValue forms, RhoValue imports, RhoLine line) {
  start(line);
  return compile_forms(forms, imports, line);
}

// Returns null past the last part.
static const Datum *part_of(Arena *arena, const Datum *forms, int64_t number) {
  Datums part = {0};
  for (; is_pair(forms) && number >= 0; forms = forms->tail) {
    if (number == 0)
      vector_push(arena, part, forms->head);
    number -= is_pair(forms->head) && is_named(forms->head->head, "load");
  }
  return part.count > 0 ? scheme_datum_list(arena, part.items[0]->position, part, NULL) : NULL;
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
  const Source *source =
      sources_add(compilation->arena, &compilation->sources, arena_copy(compilation->arena, name, strlen(name)), text);
  const Datum *forms = part_of(compilation->arena, scheme_parse(compilation, source->text, source->start, false),
                               rho_integer_value(part));
  return end(&evaluation, forms ? compile(&evaluation.bridge, forms, imports) : RHO_FALSE, line);
}
