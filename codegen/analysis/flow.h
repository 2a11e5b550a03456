// Control-flow facts about a function: block order, predecessors and dominators.
#pragma once

#include "frontend/ir/ir.h"

// Drops unreachable blocks, puts the rest in reverse postorder (a block comes after all
// that dominate it), and sets their ids, predecessors and dominators. The results hold
// until an edge changes.
void ir_analyse_flow(IrFunction *function);

// Whether every path to `block` passes through `dominator`.
static inline bool ir_dominates(const IrBlock *dominator, const IrBlock *block) {
  return dominator->entered <= block->entered && block->left <= dominator->left;
}
