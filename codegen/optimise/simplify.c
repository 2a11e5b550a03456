// Tidies a function after other passes, so that they can be careless and the IR stays
// short enough to read. Arithmetic is left to LLVM.
#include "codegen/analysis/flow.h"
#include "codegen/optimise/passes.h"

typedef VECTOR(IrEdge *) Edges;

static const IrEdge *edge_taken(const IrInstruction *terminator, int64_t bits) {
  if (terminator->op == OP_BRANCH)
    return terminator->edges.items[bits ? 0 : 1];
  for_each (edge, terminator->edges)
    if (edge_index > 0 && edge->key == bits)
      return edge;
  return terminator->edges.items[0];
}

static void fold_branch(IrInstruction *terminator) {
  if (terminator->op != OP_BRANCH && terminator->op != OP_SWITCH)
    return;
  const IrValue *tested = terminator->operands.items[0];
  if (tested->kind != VALUE_CONSTANT)
    return;
  *terminator->edges.items[0] = *edge_taken(terminator, tested->bits);
  terminator->op = OP_JUMP;
  terminator->edges.count = 1;
  terminator->operands.count = 0;
}

static void fold_round_trips(IrBlock *block) {
  for_each (instruction, block->instructions) {
    if (instruction->op != OP_PRIMITIVE || !instruction->primitive->undoes)
      continue;
    const IrValue *operand = ir_resolve(instruction->operands.items[0]);
    const IrInstruction *inner = operand->kind == VALUE_TEMPORARY ? operand->definition : NULL;
    if (inner && inner->op == OP_PRIMITIVE && inner->primitive == instruction->primitive->undoes)
      instruction->results.items[0]->replacement = inner->operands.items[0];
  }
}

// Returns, by block, the edges that lead to it.
static Edges *find_incoming(const IrFunction *function) {
  Arena *arena = function->module->arena;
  Edges *incoming = arena_array(arena, Edges, function->blocks.count);
  for_each (block, function->blocks)
    for_each (edge, ir_terminator(block)->edges)
      vector_push(arena, incoming[edge->target->id], edge);
  return incoming;
}

// The one value that a parameter receives, apart from itself; null if there are several.
static IrValue *only_argument(const IrValue *parameter, uint32_t index, Edges incoming) {
  IrValue *only = NULL;
  for_each (edge, incoming) {
    IrValue *argument = ir_resolve(edge->arguments.items[index]);
    if (argument == parameter)
      continue;
    if (only && !ir_same_value(only, argument))
      return NULL;
    only = argument;
  }
  return only;
}

static bool replace_needless_parameters(IrFunction *function, const Edges *incoming) {
  bool changed = false;
  for_each (block, function->blocks)
    for_each (parameter, block->parameters) {
      parameter->replacement = only_argument(parameter, parameter_index, incoming[block->id]);
      changed |= parameter->replacement != NULL;
    }
  ir_apply_replacements(function);
  return changed;
}

typedef struct Liveness {
  Arena *arena;
  bool *live;        // by temporary
  uint32_t *indices; // by temporary: which parameter of its block it is
  IrValues pending;
} Liveness;

static void keep(Liveness *liveness, IrValue *value) {
  if (value->kind == VALUE_TEMPORARY && !liveness->live[value->id]) {
    liveness->live[value->id] = true;
    vector_push(liveness->arena, liveness->pending, value);
  }
}

static void keep_all(Liveness *liveness, IrValues values) {
  for_each (value, values)
    keep(liveness, value);
}

// Returns, by temporary, whether some effect depends on it.
static const bool *find_live(const IrFunction *function, const Edges *incoming) {
  Arena *arena = function->module->arena;
  Liveness liveness = {.arena = arena,
                       .live = arena_array(arena, bool, function->temporary_count),
                       .indices = arena_array(arena, uint32_t, function->temporary_count)};
  keep_all(&liveness, ir_parameters(function));
  for_each (block, function->blocks) {
    for_each (parameter, block->parameters)
      liveness.indices[parameter->id] = parameter_index;
    for_each (instruction, block->instructions)
      if (ir_has_effect(instruction))
        keep_all(&liveness, instruction->operands);
  }
  while (liveness.pending.count > 0) {
    const IrValue *value = vector_pop(liveness.pending);
    if (value->definition)
      keep_all(&liveness, value->definition->operands);
    else
      for_each (edge, incoming[value->block->id])
        keep(&liveness, edge->arguments.items[liveness.indices[value->id]]);
  }
  return liveness.live;
}

static void drop_dead(IrFunction *function, const Edges *incoming) {
  const bool *live = find_live(function, incoming);
  for_each (block, function->blocks) {
    for_each (edge, incoming[block->id])
      vector_filter(argument, edge->arguments, live[block->parameters.items[argument_index]->id]);
    vector_filter(parameter, block->parameters, live[parameter->id]);
    vector_filter(instruction, block->instructions,
                  ir_has_effect(instruction) ||
                      (instruction->results.count > 0 && live[instruction->results.items[0]->id]));
  }
}

// Appends to `block` each block that only it jumps to. Those have no parameters left.
static void absorb_successors(Arena *arena, IrBlock *block) {
  while (ir_terminator(block)->op == OP_JUMP) {
    IrBlock *next = ir_terminator(block)->edges.items[0]->target;
    if (next->predecessors.count > 1)
      return;
    block->instructions.count--;
    for_each (instruction, next->instructions) {
      vector_push(arena, block->instructions, instruction);
      for_each (result, instruction->results)
        result->block = block;
    }
    next->instructions.count = 0;
  }
}

void ir_simplify(IrFunction *function) {
  for (bool changed = true; changed;) {
    for_each (block, function->blocks) {
      fold_round_trips(block);
      fold_branch(ir_terminator(block));
    }
    ir_analyse_flow(function);
    const Edges *incoming = find_incoming(function);
    changed = replace_needless_parameters(function, incoming);
    drop_dead(function, incoming);
  }
  for_each (block, function->blocks)
    if (block->instructions.count > 0)
      absorb_successors(function->module->arena, block);
  ir_analyse_flow(function);
}
