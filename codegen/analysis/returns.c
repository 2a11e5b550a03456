// One backward pass over the blocks. A block that does no work has the outcome of its terminator.
#include "codegen/analysis/returns.h"

// What comes of entering a block, or of running a terminator.
typedef struct Outcome {
  const IrInstruction *exit; // the `return` that is reached with nothing done; null if none is
  const IrValue *value;      // what it returns, in terms of this place
} Outcome;

struct Returns {
  uint32_t block_count;
  Outcome *outcomes; // by block
};

static const Outcome more_work = {.exit = NULL};

static Outcome outcome_of_return(const IrInstruction *exit) {
  if (exit->operands.count == 0)
    return (Outcome){.exit = exit, .value = NULL};
  if (exit->operands.count == 1)
    return (Outcome){.exit = exit, .value = ir_first_operand(exit)};
  return more_work;
}

static Outcome outcome_of_edge(const Returns *returns, const IrEdge *edge) {
  assert(edge->target->id < returns->block_count);
  Outcome outcome = returns->outcomes[edge->target->id];
  for_each (parameter, edge->target->parameters)
    if (parameter == outcome.value)
      return (Outcome){.exit = outcome.exit, .value = edge->arguments.items[parameter_index]};
  return outcome;
}

static Outcome outcome_of(const Returns *returns, const IrInstruction *terminator) {
  assert(ir_ends_block(terminator));
  if (terminator->op == OP_RETURN)
    return outcome_of_return(terminator);
  if (terminator->op == OP_JUMP)
    return outcome_of_edge(returns, ir_jump_edge(terminator));
  return more_work;
}

Returns *analysis_find_returns(const IrFunction *function) {
  Arena *arena = function->module->arena;
  Returns *returns = arena_new(arena, Returns, .block_count = function->blocks.count);
  returns->outcomes = arena_array(arena, Outcome, function->blocks.count);
  for (uint32_t i = function->blocks.count; i > 0; i--) {
    const IrBlock *block = function->blocks.items[i - 1];
    if (ir_work_length(block) == 0)
      returns->outcomes[block->id] = outcome_of(returns, ir_terminator(block));
  }
  return returns;
}

bool analysis_only_returns(const Returns *returns, const IrInstruction *terminator, const IrValue *value, bool spread) {
  Outcome outcome = outcome_of(returns, terminator);
  return outcome.exit && outcome.value == value && outcome.exit->spreads == spread;
}
