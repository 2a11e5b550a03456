#include "codegen/analysis/returns.h"

#include "codegen/analysis/flow.h"

// What comes of entering a block, or of running a terminator.
typedef struct Outcome {
  const IrInstruction *exit; // the `return` that is reached with nothing done; null if none is
  const IrValue *value;      // what it returns, in terms of this place
} Outcome;

struct IrReturns {
  Outcome *outcomes; // by block
};

static Outcome outcome_of(const IrReturns *returns, const IrInstruction *terminator) {
  if (terminator->op == OP_RETURN && terminator->operands.count <= 1)
    return (Outcome){terminator, terminator->operands.count ? terminator->operands.items[0] : NULL};
  if (terminator->op != OP_JUMP)
    return (Outcome){0};
  const IrEdge *edge = terminator->edges.items[0];
  Outcome outcome = returns->outcomes[edge->target->id];
  for_each (parameter, edge->target->parameters)
    if (parameter == outcome.value)
      return (Outcome){outcome.exit, edge->arguments.items[parameter_index]};
  return outcome;
}

IrReturns *ir_find_returns(IrFunction *function) {
  Arena *arena = function->module->arena;
  ir_analyse_flow(function);
  IrReturns *returns = arena_new(arena, IrReturns, arena_array(arena, Outcome, function->blocks.count));
  for (uint32_t i = function->blocks.count; i-- > 0;)
    if (ir_work_length(function->blocks.items[i]) == 0)
      returns->outcomes[i] = outcome_of(returns, ir_terminator(function->blocks.items[i]));
  return returns;
}

bool ir_only_returns(const IrReturns *returns, const IrInstruction *terminator, const IrValue *value, bool spread) {
  Outcome outcome = outcome_of(returns, terminator);
  return outcome.exit && outcome.value == value && outcome.exit->spreads == spread;
}
