// The functions on a cycle of tail calls are a strongly connected component of the graph of tail calls.
//
// If `even(n)` ends in `odd(n - 1)` and the reverse, the two have one prototype already and keep it. If `odd` takes
// a second parameter, or a closure is on the cycle, they all get the uniform one.
#include "codegen/llvm/conventions.h"

#include "codegen/analysis/call_graph.h"

// Null stands for an unknown closure.
static bool has_natural_prototype(const IrFunction *function) { return function && !function->is_entry; }

static bool share_natural_prototype(const IrFunction *a, const IrFunction *b) {
  if (!has_natural_prototype(a) || !has_natural_prototype(b))
    return false;
  if (a->result != b->result || ir_parameters(a).count != ir_parameters(b).count)
    return false;
  for_each (parameter, ir_parameters(a))
    if (parameter->type != ir_parameters(b).items[parameter_index]->type)
      return false;
  return true;
}

// A piece must take the place of the one before it, or stale values in that frame would stay alive.
// An edge back to that one puts both on a cycle.
static void join_pieces(CallGraph *graph, const IrModule *module) {
  for_each (function, module->functions)
    for_each (block, function->blocks) {
      const IrInstruction *end = ir_terminator(block);
      if (end->op == OP_TAIL_CALL && end->function->is_piece)
        analysis_add_call(graph, analysis_call_node(graph, end->function), analysis_call_node(graph, function));
    }
}

Conventions llvm_choose_conventions(const IrModule *module) {
  CallGraph *graph = analysis_tail_call_graph(module);
  join_pieces(graph, module);
  analysis_find_components(graph);

  bool *is_uniform = arena_array(module->arena, bool, graph->nodes.count); // by component
  for_each (node, graph->nodes)
    if (!share_natural_prototype(node->function, node->component->function))
      is_uniform[node->component->id] = true;

  Conventions conventions = {.of_function = arena_array(module->arena, Convention, module->functions.count)};
  for_each (node, graph->nodes) {
    Convention convention = {.component = node->component->id, .is_uniform = is_uniform[node->component->id]};
    if (node->function)
      conventions.of_function[node->function->id] = convention;
    else
      conventions.of_closure = convention;
  }
  assert(conventions.of_closure.is_uniform);
  return conventions;
}
