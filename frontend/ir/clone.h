// Copies the body of one function into another.
#pragma once

#include "frontend/ir/ir.h"

// Appends copies of all blocks of `source` to `target`, in order, and returns the first.
// `source` must have no locals, and its blocks must be as ir_analyse_flow leaves them.
IrBlock *ir_clone_body(IrFunction *target, const IrFunction *source);
