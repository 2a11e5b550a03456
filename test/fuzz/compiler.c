// The front ends. What they accept must be sound IR before and after the passes.
#include "codegen/optimise/passes.h"
#include "frontend/core/scopes.h"
#include "frontend/ir/text.h"
#include "frontend/ir/verifier.h"
#include "frontend/languages/languages.h"
#include "frontend/support/diagnostics.h"
#include "test/fuzz/targets.h"
#include "tools/pipeline/pipeline.h"

static FILE *nowhere;

static void on_exhaustion(void) { fuzz_fail("out of memory"); }

// Returns null if the program has errors, or only its scopes were shown.
static IrModule *translate(Compilation *compilation, const Language *language, const Source *source) {
  if (!language)
    return ir_parse(compilation, source, language_find_primitive);
  // One input in eight goes the way of --emit=scopes.
  bool shows_scopes = source->text.length % 8 == 0;
  Pipeline pipeline = {
      .compilation = compilation, .language = language, .source = source, .allows_free_names = shows_scopes};
  if (!pipeline_parse(&pipeline))
    return NULL;
  language->print(pipeline.tree, nowhere);
  if (!pipeline_check(&pipeline))
    return NULL;
  if (shows_scopes) {
    scopes_print(pipeline.resolver, nowhere);
    scopes_draw(pipeline.resolver, nowhere);
    return NULL;
  }
  return pipeline_lower(&pipeline) ? pipeline.module : NULL;
}

static void verify(IrModule *module, const char *after) {
  const char *fault = ir_verify(module).message;
  if (fault)
    fuzz_fail("the IR is not sound after %s: %s", after, fault);
}

static void optimise(IrModule *module) {
  verify(module, "the front end");
  PassOutcome outcome = pipeline_run_passes(module, optimise_pipeline(true), false);
  if (outcome.fault != PASS_FAULT_NONE)
    fuzz_fail("the passes stopped at %s", outcome.step);
  verify(module, "the passes");
  ir_print(module, nowhere);
}

void fuzz_compiler(const Language *language, Text input) {
  if (!nowhere)
    nowhere = fopen("/dev/null", "we");
  Arena arena = {.exhausted = on_exhaustion};
  Compilation compilation = {.arena = &arena};
  const Source *source = sources_add(&arena, &compilation.sources, "input", input);
  IrModule *module = translate(&compilation, language, source);
  if (module && compilation.error_count == 0)
    optimise(module);
  diagnostics_print(&compilation, nowhere, false);
  arena_release(&arena);
}
