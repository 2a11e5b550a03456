// Finds the strongly connected components of the graph of tail calls, by Tarjan's method.
// One extra node stands for an unknown closure, and leads to every entry.
#include "codegen/llvm/conventions.h"

typedef struct Node Node;
struct Node {
  const IrFunction *function; // null for the unknown closure
  VECTOR(Node *) callees;
  uint32_t order, lowest; // from 1; 0 until it is visited
  bool on_stack;
};

typedef struct Search {
  Arena *arena;
  Node *nodes;
  Convention *conventions;
  VECTOR(Node *) stack;
  uint32_t visited;
} Search;

static bool same_prototype(const IrFunction *a, const IrFunction *b) {
  if (!a || !b || a->is_entry || b->is_entry || a->result != b->result ||
      ir_parameters(a).count != ir_parameters(b).count)
    return false;
  for_each (parameter, ir_parameters(a))
    if (parameter->type != ir_parameters(b).items[parameter_index]->type)
      return false;
  return true;
}

static void close_component(Search *search, const Node *root) {
  uint32_t first = search->stack.count;
  bool uniform = false;
  do
    uniform |= !same_prototype(search->stack.items[--first]->function, root->function);
  while (search->stack.items[first] != root);
  while (search->stack.count > first) {
    Node *member = vector_pop(search->stack);
    member->on_stack = false;
    search->conventions[member - search->nodes] = (Convention){root->order, uniform};
  }
}

static void visit(Search *search, Node *node) {
  node->order = node->lowest = ++search->visited;
  node->on_stack = true;
  vector_push(search->arena, search->stack, node);
  for_each (callee, node->callees) {
    if (!callee->order)
      visit(search, callee);
    if (callee->on_stack && callee->lowest < node->lowest)
      node->lowest = callee->lowest;
  }
  if (node->lowest == node->order)
    close_component(search, node);
}

const Convention *choose_conventions(const IrModule *module) {
  Arena *arena = module->arena;
  uint32_t count = module->functions.count;
  Search search = {arena, arena_array(arena, Node, count + 1),
                   .conventions = arena_array(arena, Convention, count + 1)};
  Node *unknown = &search.nodes[count];
  for_each (function, module->functions) {
    Node *node = &search.nodes[function->id];
    node->function = function;
    if (function->is_entry)
      vector_push(arena, unknown->callees, node);
    for_each (block, function->blocks) {
      const IrInstruction *end = ir_terminator(block);
      if (end->op == OP_TAIL_CALL || end->op == OP_TAIL_APPLY)
        vector_push(arena, node->callees, end->op == OP_TAIL_CALL ? &search.nodes[end->function->id] : unknown);
      // A piece must take the place of the one before it, or stale values in that frame would stay alive.
      if (end->op == OP_TAIL_CALL && end->function->is_piece)
        vector_push(arena, search.nodes[end->function->id].callees, node);
    }
  }
  for (Node *node = search.nodes; node <= unknown; node++)
    if (!node->order)
      visit(&search, node);
  return search.conventions;
}
