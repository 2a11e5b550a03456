#include "runtime/core/main.h"

#include "runtime/core/errors.h"
#include "runtime/core/memory.h"
#include "runtime/core/output.h"
#include "runtime/core/stack.h"

#include <signal.h>

static void on_overflow(size_t size) {
  rho_fail(0, "stack overflow: the recursion is endless, or needs more than %zu MiB (RHO_STACK_LIMIT sets that)",
           size >> 20);
}

char **rho_arguments;

int main(int count, char **arguments) {
  (void)count;
  rho_arguments = arguments;
  rho_check_processor();
  // A write that fails is then reported like any other error.
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
  if (!rho_run_on_stack(rho_main, rho_stack_limit(), on_overflow))
    rho_fail_memory();
  rho_flush_all();
  return 0;
}
