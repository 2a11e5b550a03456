// Finds the places where a function has nothing left to do but return a value, though
// the value may still pass through the parameters of several blocks:
//
//     jump to #end(%x)      ; this only returns %x
//   #end(%y):
//     return(%y)
#pragma once

#include "frontend/ir/ir.h"

typedef struct Returns Returns;

// The flow must be up to date. The result describes the blocks that the function has now.
Returns *analysis_find_returns(const IrFunction *function);

// Whether `terminator` leads to returning `value`, with nothing else done on the way.
// A null value stands for returning nothing. `spread` says that it is returned as `*value`.
bool analysis_only_returns(const Returns *returns, const IrInstruction *terminator, const IrValue *value, bool spread);
