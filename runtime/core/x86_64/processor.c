// A program that was built for a newer CPU says so, before it meets an instruction that this one lacks.
#include "runtime/core/errors.h"
#include "runtime/core/main.h"

#include <assert.h>
#include <signal.h>
#include <string.h>
#include <sys/platform/x86.h>

RHO_FAILURE static void refuse(const char *lacking) {
  rho_fail(RHO_NO_FILE,
           "this program was built for the CPU '%s', and this one lacks %s; build it again with -march=x86-64",
           rho_processor_name, lacking);
}

static void on_illegal_instruction(int signal_number) {
  (void)signal_number;
  refuse("one of its instructions");
}

// The names are one string and the numbers are short, since every executable has them.
void rho_check_processor(void) {
#define FEATURE(name, constant) x86_cpu_##constant,
  static const uint16_t numbers[] = {
#include "runtime/core/contract/processor.def"
  };
#undef FEATURE
  static_assert(sizeof numbers / sizeof *numbers <= 64, "rho_processor_features has a bit for each");
#define FEATURE(name, constant) name "\0"
  const char *name =
#include "runtime/core/contract/processor.def"
      ;
#undef FEATURE
  for (size_t i = 0; *name; i++) {
    bool is_needed = rho_processor_features >> i & 1;
    if (is_needed && !x86_cpu_active(numbers[i]))
      refuse(name);
    name += strlen(name) + 1;
  }
  // For extensions that are newer than the list.
  sigaction(SIGILL, &(struct sigaction){.sa_handler = on_illegal_instruction}, NULL);
}
