// The entry points of the C files that were named on rhoc's command line. rhoc writes this table when it links.
#pragma once

typedef struct RhoLinkedFunction {
  const char *name;
  void *address;
} RhoLinkedFunction;

// It ends with a null name. A program without C files has no table.
extern const RhoLinkedFunction rho_linked_functions[] __attribute__((weak));
