#include "tools/rhoc/interpret.h"

#include "runtime/core/errors.h"
#include "runtime/core/main.h"
#include "runtime/core/memory.h"
#include "runtime/core/primitives.h"
#include "runtime/interpreter/interpreter.h"
#include "tools/rhoc/exit.h"

// An interpreted frame is several times as large as a compiled one.
enum { STACK_FACTOR = 4 };

// The tables that the runtime expects of a compiled program. Only the first file's name is needed.
RhoSourceFile only_file[2] __asm__("rho_source_files"); // NOLINT(misc-use-internal-linkage)
const RhoSite rho_sites[1];
const char rho_notes[1];
const RhoEntry rho_entries[1];

static IrModule *program;

static void load_and_run(void) {
  static const PrimitiveCode *const tables[] = {&shared_code, &lama_code, &lua_code, &microscala_code,
                                                &scheme_code, &sos_code,  NULL};
  RhoValue main = interpreter_load(program, (LoadOptions){tables, .is_permanent = true});
  rho_code_of(main)(main, 0, 0, 0, 0, 0);
}

void interpret_program(IrModule *module, char **arguments) {
  program = module;
  only_file[0].path = module->files.count > 0 ? module->files.items[0].path : NULL;
  rho_run_program(load_and_run, arguments, rho_stack_limit(STACK_FACTOR));
  exit_with(0);
}
