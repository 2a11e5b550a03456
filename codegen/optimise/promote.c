// Builds static single assignment form, by the method of Cytron and others: a local
// becomes a parameter of each block where two of its assignments may meet, and a walk
// down the dominator tree tells each `get` which value it reads.
#include "codegen/analysis/flow.h"
#include "codegen/optimise/passes.h"

typedef struct Shadowed {
  uint32_t local;
  IrValue *value;
} Shadowed;

typedef VECTOR(IrVariable *) Variables;

typedef struct Promoter {
  IrFunction *function;
  Arena *arena;
  IrBlocks *frontiers; // by block: the blocks where its dominance ends
  Variables *joined;   // by block: the locals that its last parameters stand for
  IrValue **current;   // by local: its value at the point of the walk
  VECTOR(Shadowed) shadowed;
} Promoter;

static bool touches_local(const IrInstruction *instruction, IrOp op) {
  return instruction->op == op && !instruction->variable->global;
}

static void find_frontiers(Promoter *promoter) {
  for_each (block, promoter->function->blocks)
    for_each (predecessor, block->predecessors)
      for (IrBlock *above = predecessor; above != block->dominator; above = above->dominator) {
        IrBlocks *frontier = &promoter->frontiers[above->id];
        if (frontier->count > 0 && vector_last(*frontier) == block)
          break;
        vector_push(promoter->arena, *frontier, block);
      }
}

// Returns, by local, the blocks that assign it. A local that is never read in a block
// before being assigned there needs no parameters, and gets an empty list.
static IrBlocks *find_assignments(Promoter *promoter) {
  IrFunction *function = promoter->function;
  IrBlocks *assigning = arena_array(promoter->arena, IrBlocks, function->locals.count);
  bool *crosses_blocks = arena_array(promoter->arena, bool, function->locals.count);
  for_each (block, function->blocks)
    for_each (instruction, block->instructions) {
      if (!touches_local(instruction, OP_GET) && !touches_local(instruction, OP_SET))
        continue;
      IrBlocks *blocks = &assigning[instruction->variable->id];
      if (blocks->count > 0 && vector_last(*blocks) == block)
        continue;
      if (instruction->op == OP_SET)
        vector_push(promoter->arena, *blocks, block);
      else
        crosses_blocks[instruction->variable->id] = true;
    }
  for_each (local, function->locals)
    if (!crosses_blocks[local->id])
      assigning[local->id].count = 0;
  return assigning;
}

static void add_parameters(Promoter *promoter, IrVariable *local, IrBlocks assigning) {
  for_each (block, assigning)
    for_each (join, promoter->frontiers[block->id]) {
      Variables *joined = &promoter->joined[join->id];
      if (joined->count > 0 && vector_last(*joined) == local)
        continue;
      vector_push(promoter->arena, *joined, local);
      ir_add_parameter(promoter->function, join, local->name, local->type);
      vector_push(promoter->arena, assigning, join);
    }
}

static void assign(Promoter *promoter, const IrVariable *local, IrValue *value) {
  vector_push(promoter->arena, promoter->shadowed, {local->id, promoter->current[local->id]});
  promoter->current[local->id] = value;
  if (value->kind == VALUE_TEMPORARY && !value->name)
    value->name = local->name;
}

static void rename_in(Promoter *promoter, IrBlock *block) {
  uint32_t mark = promoter->shadowed.count;
  Variables joined = promoter->joined[block->id];
  for_each (local, joined)
    assign(promoter, local, block->parameters.items[block->parameters.count - joined.count + local_index]);
  for_each (instruction, block->instructions)
    if (touches_local(instruction, OP_GET))
      instruction->results.items[0]->replacement = promoter->current[instruction->variable->id];
    else if (touches_local(instruction, OP_SET))
      assign(promoter, instruction->variable, ir_resolve(instruction->operands.items[0]));
  vector_filter(instruction, block->instructions,
                !touches_local(instruction, OP_GET) && !touches_local(instruction, OP_SET));
  for_each (edge, ir_terminator(block)->edges)
    for_each (local, promoter->joined[edge->target->id])
      vector_push(promoter->arena, edge->arguments, promoter->current[local->id]);
  for_each (child, block->dominated)
    rename_in(promoter, child);
  while (promoter->shadowed.count > mark) {
    Shadowed shadowed = vector_pop(promoter->shadowed);
    promoter->current[shadowed.local] = shadowed.value;
  }
}

void ir_construct_ssa(IrFunction *function) {
  ir_analyse_flow(function);
  Arena scratch = {.exhausted = function->module->arena->exhausted};
  Promoter promoter = {.function = function,
                       .arena = function->module->arena,
                       .frontiers = arena_array(&scratch, IrBlocks, function->blocks.count),
                       .joined = arena_array(&scratch, Variables, function->blocks.count),
                       .current = arena_array(&scratch, IrValue *, function->locals.count)};
  find_frontiers(&promoter);
  IrBlocks *assigning = find_assignments(&promoter);
  for_each (local, function->locals) {
    add_parameters(&promoter, local, assigning[local->id]);
    promoter.current[local->id] = ir_zero(function->module, local->type);
  }
  rename_in(&promoter, function->blocks.items[0]);
  ir_apply_replacements(function);
  function->locals.count = 0;
  arena_release(&scratch);
}
