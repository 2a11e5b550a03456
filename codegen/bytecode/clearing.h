// Plans where a function clears the registers whose values are dead, so that they keep nothing from the collector.
#pragma once

#include "codegen/bytecode/registers.h"

typedef VECTOR(uint32_t) RegisterSet;

typedef struct BlockClearing {
  bool clears_on_entry; // it heads a loop, or too much is waiting
  RegisterSet on_entry;
  RegisterSet *in_call; // by instruction: what a call clears once it has passed its arguments
} BlockClearing;

// Whether the interpreter runs the instruction as a call, with the caller's frame waiting on the stack.
bool bytecode_is_waiting_call(const IrInstruction *instruction);

// Returns the plan by block. The flow must be up to date.
BlockClearing *bytecode_plan_clearing(const IrFunction *function, const Registers *registers);
