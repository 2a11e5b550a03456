// The addresses of the shared primitives, for the interpreter.
#define ROWS "runtime/core/contract/primitives.def"
#define TABLE rho_primitive_table
#include "runtime/core/primitive_table.h"
