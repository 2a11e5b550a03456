// An evaluation works on a copy of the state, and the journal notes what it binds in the
// environments that last. At its end the copy is either adopted, or dropped and the bindings undone.
#include "frontend/languages/scheme/evaluator.h"

#include "frontend/languages/scheme/expander.h"

typedef struct State {
  Compilation compilation;
  Expander expander;
  Map environments; // by the text of their imports
} State;

struct Evaluator {
  State settled, current;
};

static Environment *new_top_level(Expander *expander, const char *key_prefix) {
  Environment *environment = scheme_start_top_level(expander).environment;
  environment->key_prefix = key_prefix;
  return environment;
}

Evaluator *scheme_evaluator_new(Arena *lasting) {
  Evaluator *evaluator = arena_new(lasting, Evaluator, .settled.compilation = {lasting, .names.home = lasting});
  Compilation *compilation = &evaluator->settled.compilation;
  sources_add(lasting, &compilation->sources, "<eval>", text_of(""));
  Expander *expander = &evaluator->settled.expander;
  *expander = (Expander){compilation, lasting, arena_new(lasting, Program, lasting, .is_evaluated = true),
                         .lasting = lasting, .budget = BASE_BUDGET};
  expander->program->body = scheme_new_body(expander);
  scheme_load_standard_library(expander);
  Environment *interaction = new_top_level(expander, "");
  interaction->overrides_standard = true;
  scheme_add_standard_libraries(expander, interaction, true);
  map_put(lasting, &evaluator->settled.environments, 0, interaction);
  return evaluator;
}

Compilation *scheme_evaluator_begin(Evaluator *evaluator, Arena *arena) {
  State *state = &evaluator->current;
  *state = evaluator->settled;
  Sources *sources = &state->compilation.sources;
  sources->items = arena_copy(arena, sources->items, sources->count * sizeof(Source *));
  sources->capacity = sources->count;
  state->environments = map_copy(arena, state->environments);
  Expander *settled = &evaluator->settled.expander;
  state->expander = (Expander){&state->compilation,
                               arena,
                               .standard = settled->standard,
                               .standard_exports = settled->standard_exports,
                               .libraries = map_copy(arena, settled->libraries),
                               .local_keys = map_copy(arena, settled->local_keys),
                               .lasting = settled->lasting,
                               .budget = BASE_BUDGET};
  state->compilation.arena = arena;
  return &state->compilation;
}

static Environment *environment_of(State *state, const Datum *imports) {
  Expander *expander = &state->expander;
  TextBuilder text = {0};
  if (imports)
    scheme_datum_write(expander->arena, &text, imports);
  vector_push(expander->arena, text, ' ');
  Name prefix = imports ? names_intern(expander->arena, &state->compilation.names, text_built(text)) : NULL;
  Environment *environment = map_get(&state->environments, key_of_pointer(prefix));
  if (environment)
    return environment;
  environment = new_top_level(expander, prefix);
  map_put(expander->arena, &state->environments, key_of_pointer(prefix), environment);
  Scan scan = {expander, expander->program->body, .environment = environment};
  scheme_standard_meaning(expander, "import")
      ->form->definition(
          &scan, &(FormUse){imports, 1, scheme_datum_elements(expander->arena, imports, NULL), environment, ""});
  return environment;
}

void scheme_evaluator_expand(Evaluator *evaluator, Program *program, const Datum *imports) {
  Expander *expander = &evaluator->current.expander;
  expander->program = program;
  expander->budget += BUDGET_PER_BYTE * (int64_t)vector_last(expander->compilation->sources)->text.length;
  program->body = scheme_new_body(expander);
  program->is_evaluated = program->reenters = true;
  Scan scan = {expander, program->body, .environment = environment_of(&evaluator->current, imports)};
  scheme_scan_forms(&scan, scheme_datum_elements(expander->arena, program->forms, NULL));
  scheme_finish_scan(&scan);
  if (expander->compilation->error_count > 0)
    return;
  scheme_share_definitions(expander);
  scheme_order_body(expander, program->body);
}

bool scheme_evaluator_end(Evaluator *evaluator) {
  State *state = &evaluator->current;
  Compilation *compilation = &state->compilation;
  evaluator->settled.compilation.names = compilation->names;
  if (compilation->error_count > 0 || !state->expander.has_changed_syntax) {
    scheme_undo_bindings(&state->expander);
    return false;
  }
  compilation->diagnostics = (__typeof__(compilation->diagnostics)){0};
  compilation->warning_count = 0;
  evaluator->settled = *state;
  return true;
}
