// The program runs on a large stack of its own, so that deep recursion works. A guard
// below it turns endless recursion into a message.
#pragma once

#include "runtime/core/layout.h"

// Runs the function on the stack, and returns when it does.
void rho_run_on_stack(void (*function)(void));

// Just past the stack's highest word.
const RhoValue *rho_stack_base(void);
