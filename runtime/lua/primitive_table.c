// The addresses of Lua's primitives, for the interpreter.
#define ROWS "runtime/lua/contract/primitives.def"
#define TABLE rho_lua_primitive_table
#include "runtime/core/primitive_table.h"
