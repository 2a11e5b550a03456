// Runs a program inside the compiler, for -i.
#pragma once

#include "frontend/ir/ir.h"

// `arguments` start with the program's name, and end with null.
__attribute__((noreturn)) void interpret_program(IrModule *module, char **arguments);
