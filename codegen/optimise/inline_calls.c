// Inlines small functions, and those that are called from one place. LLVM would too, but
// only after kinds are inferred: a copy in its caller knows more about its arguments.
// Callees are finished before their callers, so a body is copied in its final form.
#include "codegen/analysis/once.h"
#include "codegen/optimise/passes.h"
#include "frontend/ir/inline.h"

// In instructions. Code that runs once takes only what is no larger than a call.
enum { TRIVIAL_SIZE = 3, SMALL_SIZE = 14, ONLY_CALL_SIZE = 200, CALLER_SIZE = 4000 };

typedef struct Candidate {
  enum { UNSEEN, STARTED, FINISHED } state;
  bool recursive;
  uint32_t size;
} Candidate;

typedef struct Inliner {
  Candidate *candidates; // by function
  uint32_t *mentions;
} Inliner;

static bool is_call(const IrInstruction *instruction) {
  return instruction->op == OP_CALL || instruction->op == OP_TAIL_CALL;
}

static bool is_worth_inlining(const Inliner *inliner, const IrFunction *callee, bool runs_once, uint32_t caller_size) {
  Candidate candidate = inliner->candidates[callee->id];
  if (candidate.state != FINISHED || candidate.recursive || callee->result == IR_MANY || callee->locals.count > 0)
    return false;
  if (runs_once)
    return candidate.size <= TRIVIAL_SIZE;
  return candidate.size <= SMALL_SIZE ||
         (inliner->mentions[callee->id] == 1 && candidate.size <= ONLY_CALL_SIZE && caller_size <= CALLER_SIZE);
}

static void inline_into(Inliner *inliner, IrFunction *function) {
  uint32_t size = ir_size(function);
  for (uint32_t b = function->blocks.count; b-- > 0;) {
    IrBlock *block = function->blocks.items[b];
    for (uint32_t i = block->instructions.count; i-- > 0;) {
      const IrInstruction *call = block->instructions.items[i];
      if (is_call(call) && !ir_is_recorded(function->module, call) &&
          is_worth_inlining(inliner, call->function, block->runs_once, size)) {
        size += inliner->candidates[call->function->id].size;
        ir_inline_call(function, block, i, call->function);
      }
    }
  }
}

static void finish(Inliner *inliner, IrFunction *function) {
  Candidate *candidate = &inliner->candidates[function->id];
  candidate->recursive |= candidate->state == STARTED;
  if (candidate->state != UNSEEN)
    return;
  candidate->state = STARTED;
  for_each (block, function->blocks)
    for_each (instruction, block->instructions)
      if (is_call(instruction))
        finish(inliner, instruction->function);
  inline_into(inliner, function);
  ir_simplify(function);
  candidate->size = ir_size(function);
  candidate->state = FINISHED;
}

void ir_inline_calls(IrModule *module) {
  // LLVM can tell a debugger what it has inlined, and this pass cannot.
  if (module->compilation->debugs)
    return;
  ir_find_code_run_once(module);
  Inliner inliner = {arena_array(module->arena, Candidate, module->functions.count), ir_count_mentions(module)};
  for_each (function, module->functions)
    finish(&inliner, function);
}
