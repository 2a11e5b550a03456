// Where every executable starts.
#include "runtime/core/output.h"
#include "runtime/core/stack.h"

#include <signal.h>

// The compiled program.
void rho_main(void);

int main(void) {
  // A write that fails is then reported like any other error.
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
  rho_run_on_stack(rho_main);
  rho_flush(&rho_standard_output);
  return 0;
}
