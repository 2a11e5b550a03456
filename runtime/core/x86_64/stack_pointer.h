// The stack pointer as a variable, so that a check of the stack's depth is one comparison. Stacks grow down.
#pragma once

#include <stdint.h>

register uintptr_t rho_stack_pointer __asm__("rsp");
