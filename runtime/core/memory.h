// How much memory a program may use.
#pragma once

#include <stddef.h>

// In bytes. RHO_HEAP_LIMIT and RHO_STACK_LIMIT in the environment set them.
size_t rho_heap_limit(void);
size_t rho_stack_limit(size_t factor); // by which the usual size is multiplied, if there is the memory

// realloc that calls rho_fail_memory when there is none. The memory is then as it was.
void *rho_resize(void *memory, size_t size);
