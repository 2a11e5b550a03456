// Where every executable starts.
#pragma once

// The compiled program.
void rho_main(void);

// The command line, from the program's name on. The last is null.
extern char **rho_arguments;

// Flushes all output, runs a command in the shell, and returns what `system` does.
int rho_run_command(const char *command);
