// Runs commands in the shell.
#include "runtime/core/main.h"
#include "runtime/core/output.h"

#include <signal.h>
#include <stdlib.h>

// A signal that is ignored here would stay ignored in the command, and break its pipelines.
int rho_run_command(const char *command) {
  rho_flush_all();
  signal(SIGPIPE, SIG_DFL);
  int status = system(command); // NOLINT(bugprone-command-processor): that is its job
  signal(SIGPIPE, SIG_IGN);
  return status;
}
