#include "codegen/analysis/flow.h"

enum { UNVISITED = 0, VISITED = 1 };

// Later edges are followed first, so that the reversed order reads like the source.
static void list_in_postorder(IrFunction *function, IrBlock *block) {
  block->entered = VISITED;
  const IrInstruction *terminator = ir_terminator(block);
  for (uint32_t i = terminator->edges.count; i-- > 0;)
    if (terminator->edges.items[i]->target->entered == UNVISITED)
      list_in_postorder(function, terminator->edges.items[i]->target);
  function->blocks.items[function->blocks.count++] = block;
}

static void order_blocks(IrFunction *function) {
  for_each (block, function->blocks) {
    block->entered = block->left = UNVISITED;
    block->predecessors.count = block->dominated.count = 0;
    block->dominator = NULL;
  }
  IrBlock **blocks = function->blocks.items;
  function->blocks.count = 0;
  list_in_postorder(function, blocks[0]);
  for (uint32_t low = 0, high = function->blocks.count - 1; low < high; low++, high--) {
    IrBlock *swapped = blocks[low];
    blocks[low] = blocks[high];
    blocks[high] = swapped;
  }
  for_each (block, function->blocks) {
    block->id = block_index;
    for_each (edge, ir_terminator(block)->edges)
      vector_push(function->module->arena, edge->target->predecessors, block);
  }
}

// `a` dominates the predecessors so far. What has been climbed for them gets a stamp, so the join of a long chain of
// tests climbs the tree only once.
static IrBlock *common_dominator(IrBlock *a, IrBlock *b, uint32_t stamp) {
  while (a != b && b->left != stamp) {
    IrBlock **deeper = a->id > b->id ? &a : &b;
    (*deeper)->left = stamp;
    *deeper = (*deeper)->dominator;
  }
  return a;
}

// One round of the iteration of Cooper, Harvey and Kennedy. Returns whether it changed anything.
static bool refine_dominators(IrFunction *function, uint32_t *stamp) {
  bool changed = false;
  for_each (block, function->blocks) {
    IrBlock *dominator = NULL;
    ++*stamp;
    for_each (predecessor, block->predecessors)
      if (predecessor->dominator || predecessor->id == 0)
        dominator = dominator ? common_dominator(dominator, predecessor, *stamp) : predecessor;
    changed |= dominator != block->dominator;
    block->dominator = dominator;
  }
  return changed;
}

static uint32_t number_tree(IrBlock *block, uint32_t clock) {
  block->entered = ++clock;
  for_each (child, block->dominated)
    clock = number_tree(child, clock);
  block->left = ++clock;
  return clock;
}

void ir_analyse_flow(IrFunction *function) {
  order_blocks(function);
  for (uint32_t stamp = UNVISITED; refine_dominators(function, &stamp);) {
  }
  for_each (block, function->blocks)
    if (block->dominator)
      vector_push(function->module->arena, block->dominator->dominated, block);
  number_tree(function->blocks.items[0], 0);
}
