// Buffered standard input. Standard output is flushed before the program waits, so a prompt shows.
#pragma once

#include "runtime/core/contract/layout.h"

enum { RHO_END_OF_INPUT = -1 };

// Returns the next byte without consuming it.
int rho_peek_input(RhoLine line);
void rho_skip_input(void);

// Reads white space and a decimal number. Fails if there is none, or if it is out of range.
int64_t rho_read_integer(int64_t least, int64_t most, RhoLine line);
