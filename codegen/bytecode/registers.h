// Gives each temporary of a function a register of the interpreter.
#pragma once

#include "frontend/ir/ir.h"

typedef struct Registers {
  uint32_t *of_temporary;
  uint32_t first_local, count;
} Registers;

// Temporaries that are used only in their own block share registers, which keeps frames small.
Registers bytecode_assign_registers(const IrFunction *function);
