// Finds the places where a function has nothing left to do but return a value, though
// the value may still pass through the parameters of several blocks.
#pragma once

#include "frontend/ir/ir.h"

typedef struct IrReturns IrReturns;

// The result describes the blocks that the function has now. Runs ir_analyse_flow.
IrReturns *ir_find_returns(IrFunction *function);

// Whether `terminator` leads to returning `value`, with nothing else done on the way.
// A null value stands for returning nothing. `spread` says that it is returned as `*value`.
bool ir_only_returns(const IrReturns *returns, const IrInstruction *terminator, const IrValue *value, bool spread);
