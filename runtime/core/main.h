// Where every executable starts.
#pragma once

// The compiled program.
void rho_main(void);

// The command line, from the program's name on. The last is null.
extern char **rho_arguments;
