// The addresses of SOS's primitives, for the interpreter.
#define ROWS "runtime/sos/contract/primitives.def"
#define TABLE rho_sos_primitive_table
#include "runtime/core/primitive_table.h"
