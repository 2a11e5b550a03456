// Gives each temporary of a function a register of the interpreter.
#pragma once

#include "frontend/ir/ir.h"

typedef struct Registers {
  uint32_t *of_temporary;
  uint32_t first_local, count;
  // Null, or the instruction that makes the function's activation record. Its header is then the first register, and
  // its fields are those from FIRST_SLOT_REGISTER on.
  const IrInstruction *activation;
} Registers;

enum { ACTIVATION_REGISTER, FIRST_SLOT_REGISTER };

static inline bool bytecode_is_slot(const Registers *registers, uint32_t index) {
  return registers->activation && index < FIRST_SLOT_REGISTER + registers->activation->operands.count;
}

// Whether the instruction reads or sets a field of the activation record.
bool bytecode_accesses_slot(const Registers *registers, const IrInstruction *instruction);

// Temporaries that are used only in their own block share registers, which keeps frames small.
Registers bytecode_assign_registers(const IrFunction *function);
