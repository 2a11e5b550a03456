// The functions on a cycle of tail calls are a strongly connected component of the graph of tail calls.
#include "codegen/llvm/conventions.h"

#include "codegen/analysis/call_graph.h"

static bool same_prototype(const IrFunction *a, const IrFunction *b) {
  if (!a || !b || a->is_entry || b->is_entry || a->result != b->result ||
      ir_parameters(a).count != ir_parameters(b).count)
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

const Convention *choose_conventions(const IrModule *module) {
  CallGraph *graph = analysis_tail_call_graph(module);
  join_pieces(graph, module);
  analysis_find_components(graph);
  bool *is_uniform = arena_array(module->arena, bool, graph->nodes.count); // by component
  for_each (node, graph->nodes)
    if (!same_prototype(node->function, node->component->function))
      is_uniform[node->component->id] = true;
  Convention *conventions = arena_array(module->arena, Convention, graph->nodes.count);
  for_each (node, graph->nodes) {
    uint32_t component = node->component->id;
    conventions[node->id] = (Convention){.component = component, .uniform = is_uniform[component]};
  }
  return conventions;
}
