// Closure conversion: turns the core tree into first-order functions of the IR.
#pragma once

#include "frontend/core/tree.h"

// Fills the builder's module with `main`, which runs `program`, and all that it mentions.
// `main` returns void, unless the program is loaded by another.
void convert_program(CoreBuilder *builder, Core *program, IrType result);
