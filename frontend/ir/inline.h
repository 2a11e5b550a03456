// Replaces a call by the callee's body.
#pragma once

#include "frontend/ir/ir.h"

// Whether the function has no locals, and gives one result or none.
bool ir_can_inline(const IrFunction *function);

// Inlines `body` at the `call` or `tail_call` with that index in the block. The instructions after the call move to
// a new block. `body` is not `function`, its flow is up to date, and it has no locals.
void ir_inline_call(IrFunction *function, IrBlock *block, uint32_t index, const IrFunction *body);
