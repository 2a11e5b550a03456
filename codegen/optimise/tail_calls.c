// Tail calls are found here rather than marked by each language, so a call also counts
// when its result reaches the return through a variable.
#include "codegen/analysis/flow.h"
#include "codegen/analysis/returns.h"
#include "codegen/optimise/passes.h"
#include "frontend/ir/builder.h"

// Whether the callee's results, passed on as they are, are what the function would return.
static bool results_fit(const IrFunction *function, const IrInstruction *call) {
  if (function->result == IR_MANY)
    return call->gathers || (call->op == OP_CALL && call->function->result == IR_VALUE);
  return call->op == OP_APPLY || call->function->result == function->result;
}

static void make_tail_call(const IrFunction *function, const IrReturns *returns, IrBlock *block) {
  uint32_t length = ir_work_length(block);
  if (length == 0)
    return;
  IrInstruction *call = block->instructions.items[length - 1];
  if ((call->op != OP_CALL && call->op != OP_APPLY) || call->nontail || call->results.count > 1 ||
      !results_fit(function, call))
    return;
  if (!ir_only_returns(returns, ir_terminator(block), call->results.count ? call->results.items[0] : NULL,
                       call->gathers))
    return;
  call->op = call->op == OP_CALL ? OP_TAIL_CALL : OP_TAIL_APPLY;
  call->results.count = 0;
  call->gathers = false;
  block->instructions.count = length;
}

static bool calls_itself(const IrFunction *function, const IrBlock *block) {
  return ir_terminator(block)->op == OP_TAIL_CALL && ir_terminator(block)->function == function;
}

static void make_loop(IrFunction *function) {
  IrBlock *loop = NULL;
  for_each (block, function->blocks)
    if (!loop && calls_itself(function, block))
      loop = ir_split_entry(function);
  for_each (block, function->blocks)
    if (calls_itself(function, block)) {
      const IrInstruction *call = vector_pop(block->instructions);
      ir_emit_jump(&(IrBuilder){function, block, call->line}, loop, call->operands);
    }
}

void ir_find_tail_calls(IrFunction *function) {
  const IrReturns *returns = ir_find_returns(function);
  for_each (block, function->blocks)
    make_tail_call(function, returns, block);
  // Locals start afresh in each call, which a jump would not see to. A debugger should see each call.
  if (function->locals.count == 0 && !function->module->compilation->debugs)
    make_loop(function);
  ir_analyse_flow(function);
}
