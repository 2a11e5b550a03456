// Replaces a call by the callee's body.
#pragma once

#include "frontend/ir/ir.h"

// The number of instructions.
uint32_t ir_size(const IrFunction *function);

// Inlines `body` at the instruction with that index in the block: a `call` or a `tail_call`
// that gives one result or none. `body` is as ir_clone_body needs it, and is not `function`.
// The instructions after the call move to a new block, which is returned; null for a tail call.
IrBlock *ir_inline_call(IrFunction *function, IrBlock *block, uint32_t index, const IrFunction *body);
