// usage: fuzz TARGET [libFuzzer's options and folders]
//        fuzz --targets    lists each target, with the extensions of the tests that give it first inputs
#include "runtime/core/main.h"
#include "frontend/languages/languages.h"
#include "runtime/core/errors.h"
#include "test/fuzz/targets.h"

#include <stdlib.h>

int LLVMFuzzerRunDriver(int *count, char ***arguments, int (*run)(const uint8_t *bytes, size_t size));

// The tables that the runtime expects of a compiled program.
const RhoSourceFile rho_source_files[1];
const RhoSite rho_sites[1];
const char rho_notes[1];
const RhoEntry rho_entries[1];

enum { STACK_SIZE = 1 << 30, EXIT_WRONG_CALL = 2 };

static const Language *language;
static FuzzTarget target;

void fuzz_fail(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vfprintf(stderr, format, arguments);
  va_end(arguments);
  fputc('\n', stderr);
  abort();
}

static void compile(Text input) { fuzz_compiler(language, input); }

static int run_once(const uint8_t *bytes, size_t size) {
  target.run((Text){(const char *)bytes, size});
  return 0;
}

static void drive(void) {
  if (target.start)
    target.start();
  char **arguments = rho_arguments;
  int count = 0;
  while (arguments[count])
    count++;
  LLVMFuzzerRunDriver(&count, &arguments, run_once);
}

// Returns whether there is such a target.
static bool choose_target(const char *name) {
  for (const FuzzTarget *each = fuzz_runtime_targets; each->name; each++)
    if (string_equal(each->name, name)) {
      target = *each;
      return true;
    }
  language = language_named(name);
  target = (FuzzTarget){.name = name, .run = compile};
  return language || string_equal(name, "ir");
}

static void list_targets(FILE *out) {
  for (const Language *const *each = languages; *each; each++)
    fprintf(out, "%s %s\n", (*each)->name, (*each)->extensions);
  fputs("ir ir\n", out);
  for (const FuzzTarget *each = fuzz_runtime_targets; each->name; each++)
    fprintf(out, "%s %s\n", each->name, each->extensions);
}

int main(int count, char **arguments) {
  const char *name = count > 1 ? arguments[1] : "";
  if (string_equal(name, "--targets")) {
    list_targets(stdout);
    return 0;
  }
  if (!choose_target(name)) {
    fputs("usage: fuzz TARGET [OPTION...] [FOLDER...]\n'fuzz --targets' lists the targets.\n", stderr);
    return EXIT_WRONG_CALL;
  }
  // libFuzzer must not see the target's name, so the program's own takes its place.
  arguments[1] = arguments[0];
  rho_run_program(drive, arguments + 1, STACK_SIZE);
  return 0;
}
