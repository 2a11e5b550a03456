// The front ends. What they accept must be sound IR after every pass.
#include "codegen/optimise/passes.h"
#include "frontend/core/convert.h"
#include "frontend/core/scopes.h"
#include "frontend/ir/text.h"
#include "frontend/ir/verifier.h"
#include "frontend/languages/languages.h"
#include "frontend/support/diagnostics.h"
#include "test/fuzz/targets.h"

static FILE *nowhere;

static void on_exhaustion(void) { fuzz_fail("out of memory"); }

// Returns null if the program has errors.
static IrModule *translate(Compilation *compilation, const Language *language, const Source *source) {
  void *tree = language->parse(compilation, source);
  if (compilation->error_count > 0)
    return NULL;
  language->print(tree, nowhere);
  // One input in eight goes the way of --emit=scopes.
  bool shows_scopes = source->text.length % 8 == 0;
  Resolver *resolver = resolver_new(compilation, shows_scopes);
  language->check(resolver, tree);
  if (compilation->error_count > 0)
    return NULL;
  if (shows_scopes) {
    scopes_print(resolver, nowhere);
    scopes_draw(resolver, nowhere);
    return NULL;
  }
  CoreBuilder builder = {compilation->arena, ir_new_module(compilation), resolver};
  convert_program(&builder, language->lower(&builder, tree), IR_VOID);
  return builder.module;
}

static void verify(IrModule *module, const char *after) {
  const char *fault = ir_verify(module).message;
  if (fault)
    fuzz_fail("the IR is not sound after %s: %s", after, fault);
}

static void optimise(IrModule *module) {
  verify(module, "the front end");
  for (const char *names = ir_pipeline(true); *names; names += *names == ',') {
    Text name = {names, strcspn(names, ",")};
    ir_run_pass(ir_find_pass(name), module);
    names += name.length;
  }
  verify(module, "the passes");
  ir_print(module, nowhere);
}

void fuzz_compiler(const Language *language, Text input) {
  nowhere = nowhere ?: fopen("/dev/null", "we");
  Arena arena = {.exhausted = on_exhaustion};
  Compilation compilation = {.arena = &arena};
  const Source *source = sources_add(&arena, &compilation.sources, "input", input);
  IrModule *module =
      language ? translate(&compilation, language, source) : ir_parse(&compilation, source, language_find_primitive);
  if (module && compilation.error_count == 0)
    optimise(module);
  diagnostics_print(&compilation, nowhere, false);
  arena_release(&arena);
}
