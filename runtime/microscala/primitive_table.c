// The addresses of MicroScala's primitives, for the interpreter.
#define ROWS "runtime/microscala/contract/primitives.def"
#define TABLE rho_microscala_primitive_table
#include "runtime/core/primitive_table.h"
