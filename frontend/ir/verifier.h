// Checks the rules that every pass may rely on and must keep: the shape of blocks, the
// types of operands, and that each definition dominates its uses.
#pragma once

#include "frontend/ir/ir.h"

typedef struct IrFault {
  const char *message; // null if the module is sound
  const void *place;   // the instruction, function or datum at fault
} IrFault;

// Returns the first fault. Brings the flow up to date on the way.
IrFault ir_verify(IrModule *module);
