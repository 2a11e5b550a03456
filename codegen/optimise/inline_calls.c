// Inlining, bottom-up. A call of a small function, or the only call of a function, becomes a copy of its body:
//
//   half(n) = n / 2      f(x) = half(x) + 1      becomes      f(x) = x / 2 + 1
//
// LLVM would do this too, but only after kinds are inferred, and a copy in its caller knows more about its arguments.
// Callees are finished before their callers, so a body is copied in its final form.
#include "codegen/analysis/call_graph.h"
#include "codegen/analysis/once.h"
#include "codegen/optimise/passes.h"
#include "frontend/ir/flow.h"
#include "frontend/ir/inline.h"

// In instructions.
enum {
  TRIVIAL_SIZE = 3,     // no larger than a call; code that runs once takes nothing else
  SMALL_SIZE = 14,      // copied to any number of places
  ONLY_CALL_SIZE = 200, // copied to its only call,
  CALLER_SIZE = 4000,   // unless the caller has grown past this
};

typedef struct Inliner {
  const CallGraph *calls;
  uint32_t *sizes; // by function; 0 until it is finished
} Inliner;

static bool can_inline(const Inliner *inliner, const IrModule *module, const IrInstruction *instruction) {
  if (!ir_is_direct_call(instruction) || ir_is_recorded(module, instruction))
    return false;
  const IrFunction *callee = instruction->function;
  if (analysis_call_node(inliner->calls, callee)->breaks_cycle)
    return false;
  return ir_can_inline(callee);
}

static bool is_worth_inlining(const Inliner *inliner, const IrFunction *callee, bool runs_once, uint32_t caller_size) {
  uint32_t size = inliner->sizes[callee->id];
  assert(size > 0);
  if (runs_once)
    return size <= TRIVIAL_SIZE;
  if (size <= SMALL_SIZE)
    return true;
  bool is_only_call = analysis_mention_count(inliner->calls, callee) == 1;
  return is_only_call && size <= ONLY_CALL_SIZE && caller_size <= CALLER_SIZE;
}

// Inlining moves what follows a call, and adds blocks at the end. So the walk goes backwards, and meets neither.
static void inline_into(const Inliner *inliner, IrFunction *function) {
  uint32_t size = ir_size(function);
  for (uint32_t b = function->blocks.count; b > 0; b--) {
    IrBlock *block = function->blocks.items[b - 1];
    for (uint32_t i = block->instructions.count; i > 0; i--) {
      const IrInstruction *instruction = block->instructions.items[i - 1];
      if (!can_inline(inliner, function->module, instruction))
        continue;
      const IrFunction *callee = instruction->function;
      if (!is_worth_inlining(inliner, callee, block->runs_once, size))
        continue;
      size += inliner->sizes[callee->id];
      ir_inline_call(function, block, i - 1, callee);
    }
  }
}

void optimise_inline_calls(IrModule *module) {
  // LLVM can tell a debugger what it has inlined, and this pass cannot.
  if (module->compilation->debugs)
    return;
  ir_update_module_flow(module);
  CallGraph *calls = analysis_call_graph(module);
  analysis_find_components(calls);
  analysis_mark_code_run_once(module, calls);
  Inliner inliner = {.calls = calls, .sizes = arena_array(module->arena, uint32_t, module->functions.count)};
  for_each (node, calls->bottom_up) {
    if (node == calls->unknown_closure)
      continue;
    inline_into(&inliner, node->function);
    optimise_simplify(node->function);
    inliner.sizes[node->id] = ir_size(node->function);
  }
}
