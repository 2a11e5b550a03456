// Runs commands in the shell. They get the default SIGPIPE even if it is ignored here, or their pipelines would break.
#include "runtime/core/main.h"
#include "runtime/core/output.h"
#include "runtime/core/signals.h"

#include <stdlib.h>

int rho_run_command(const char *command) {
  rho_flush_all();
  struct sigaction before = rho_keep_from_children(SIGPIPE);
  int status = system(command); // NOLINT(bugprone-command-processor): that is its job
  sigaction(SIGPIPE, &before, NULL);
  return status;
}

FILE *rho_open_command(const char *command, const char *mode) {
  rho_flush_all();
  struct sigaction before = rho_keep_from_children(SIGPIPE);
  FILE *stream = popen(command, mode); // NOLINT(bugprone-command-processor): that is its job
  sigaction(SIGPIPE, &before, NULL);
  return stream;
}
