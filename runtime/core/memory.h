// Memory from the system, and how much of it a program may use.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// In bytes. RHO_HEAP_LIMIT and RHO_STACK_LIMIT in the environment set them.
size_t rho_heap_limit(void);
size_t rho_stack_limit(void);

// Returns zeroed address space, aligned for huge pages, or null. Untouched pages cost nothing.
char *rho_reserve(size_t size);

// Asks for huge pages in a reserved range, except where it is used first: a small
// program should not have to clear megabytes.
void rho_prefer_huge_pages(char *start, size_t size, bool grows_down);

// realloc that ends the program when there is no memory.
void *rho_resize(void *memory, size_t size);
