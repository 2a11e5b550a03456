// usage: fuzz TARGET [libFuzzer's options and folders]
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

static FuzzTarget find_target(const char *name) {
  for (const FuzzTarget *each = runtime_targets; each->name; each++)
    if (string_equal(each->name, name))
      return *each;
  language = language_named(name);
  return (FuzzTarget){name, .run = language || string_equal(name, "ir") ? compile : NULL};
}

int main(int count, char **arguments) {
  target = find_target(count > 1 ? arguments[1] : "");
  if (!target.run) {
    fputs("usage: fuzz TARGET [OPTION...] [FOLDER...]\ntargets: a language, ir", stderr);
    for (const FuzzTarget *each = runtime_targets; each->name; each++)
      fprintf(stderr, ", %s", each->name);
    fputc('\n', stderr);
    return 2;
  }
  arguments[1] = arguments[0];
  rho_run_program(drive, arguments + 1, (size_t)1 << 30);
  return 0;
}
