#include "codegen/analysis/kinds.h"

#include "codegen/analysis/flow.h"

typedef VECTOR(IrFunction *) Functions;

// The kinds in a global, or of a function's result, and the functions that depend on them.
typedef struct Summary {
  IrKinds kinds;
  Functions readers;
} Summary;

typedef struct FunctionFacts {
  IrKinds *kinds;    // by temporary
  IrKinds *excluded; // by temporary: what the dominating tests and checks rule out
  Summary result;
  bool queued;
} FunctionFacts;

typedef struct Narrowing {
  uint32_t temporary;
  IrKinds excluded_before;
} Narrowing;

struct IrInference {
  IrModule *module;
  FunctionFacts *functions;
  Summary *globals;
  Functions queue;
  // The state of the walk.
  IrFunction *function;
  FunctionFacts *facts;
  VECTOR(Narrowing) narrowings;
  IrKindVisitor *visit;
  void *context;
};

IrKinds ir_kinds_of(const IrInference *inference, const IrValue *value) {
  if (value->type != IR_VALUE)
    return KIND_ANY;
  switch (value->kind) {
  case VALUE_CONSTANT: return value->bits & 1 ? KIND_INTEGER : KIND_CONSTANT;
  case VALUE_DATA: return ir_kinds_of_shape(value->data->shape);
  default: return inference->facts->kinds[value->id] & ~inference->facts->excluded[value->id];
  }
}

IrKinds ir_kinds_of_parameter(const IrInference *inference, const IrFunction *function, const IrValue *parameter) {
  return inference->functions[function->id].kinds[parameter->id];
}

IrKinds ir_kinds_of_result(const IrInference *inference, const IrFunction *function) {
  return inference->functions[function->id].result.kinds;
}

IrKinds ir_kinds_of_global(const IrInference *inference, const IrVariable *global) {
  return inference->globals[global->id].kinds;
}

static bool is_within(const IrInference *inference, const IrInstruction *instruction, uint32_t index, IrKinds kinds) {
  return !kinds || !(ir_kinds_of(inference, instruction->operands.items[index]) & ~kinds);
}

static bool can_run(const IrInference *inference, const IrInstruction *instruction) {
  for_each (operand, instruction->operands)
    if (!ir_kinds_of(inference, operand))
      return false;
  return true;
}

const IrPrimitive *ir_best_primitive(const IrInference *inference, const IrInstruction *instruction) {
  for (size_t i = 0; i < SHORTCUT_LIMIT; i++) {
    IrShortcut shortcut = instruction->primitive->shortcuts[i];
    if (shortcut.primitive && is_within(inference, instruction, 0, shortcut.kinds) &&
        is_within(inference, instruction, 1, shortcut.second_kinds))
      return shortcut.primitive;
  }
  return instruction->primitive;
}

// The walk.

static void narrow(IrInference *inference, const IrValue *value, IrKinds possible) {
  if (value->kind != VALUE_TEMPORARY)
    return;
  IrKinds *excluded = &inference->facts->excluded[value->id];
  vector_push(inference->module->arena, inference->narrowings, {value->id, *excluded});
  *excluded |= ~possible;
}

static bool has_flag(const IrInstruction *instruction, unsigned flag) {
  return instruction && instruction->op == OP_PRIMITIVE && (instruction->primitive->flags & flag);
}

// A block that only one side of a test leads to knows the answer.
static void narrow_on_entry(IrInference *inference, const IrBlock *block) {
  if (block->predecessors.count != 1)
    return;
  const IrInstruction *branch = ir_terminator(block->predecessors.items[0]);
  if (branch->op != OP_BRANCH || branch->operands.items[0]->kind != VALUE_TEMPORARY)
    return;
  const IrInstruction *test = branch->operands.items[0]->definition;
  if (has_flag(test, TESTS_KIND)) {
    IrKinds kinds = test->primitive->kinds;
    narrow(inference, test->operands.items[0], branch->edges.items[0]->target == block ? kinds : ~kinds);
  }
}

static void walk_block(IrInference *inference, const IrBlock *block) {
  uint32_t mark = inference->narrowings.count;
  narrow_on_entry(inference, block);
  for_each (instruction, block->instructions) {
    inference->visit(inference, instruction, inference->context);
    if (has_flag(instruction, CHECKS_KIND))
      narrow(inference, instruction->operands.items[0], instruction->primitive->kinds);
  }
  for_each (child, block->dominated)
    walk_block(inference, child);
  while (inference->narrowings.count > mark) {
    Narrowing undone = vector_pop(inference->narrowings);
    inference->facts->excluded[undone.temporary] = undone.excluded_before;
  }
}

static void walk_function(IrInference *inference, IrFunction *function) {
  inference->function = function;
  inference->facts = &inference->functions[function->id];
  walk_block(inference, function->blocks.items[0]);
}

void ir_visit_with_kinds(IrInference *inference, IrKindVisitor *visit, void *context) {
  inference->visit = visit;
  inference->context = context;
  for_each (function, inference->module->functions)
    walk_function(inference, function);
}

// The fixed point.

static void enqueue(IrInference *inference, IrFunction *function) {
  if (!inference->functions[function->id].queued)
    vector_push(inference->module->arena, inference->queue, function);
  inference->functions[function->id].queued = true;
}

static bool widen(IrKinds *kinds, IrKinds more) {
  bool grows = more & ~*kinds;
  *kinds |= more;
  return grows;
}

static void widen_summary(IrInference *inference, Summary *summary, IrKinds more) {
  if (widen(&summary->kinds, more))
    for_each (reader, summary->readers)
      enqueue(inference, reader);
}

static void pass_arguments(IrInference *inference, IrValues arguments, IrFunction *function, const IrBlock *block) {
  IrKinds *kinds = inference->functions[function->id].kinds;
  for_each (argument, arguments)
    if (widen(&kinds[block->parameters.items[argument_index]->id], ir_kinds_of(inference, argument)))
      enqueue(inference, function);
}

// The summary from which an instruction takes its result, if any.
static Summary *summary_read_by(IrInference *inference, const IrInstruction *instruction) {
  if (instruction->op == OP_GET && instruction->variable->global)
    return &inference->globals[instruction->variable->id];
  if ((instruction->op == OP_CALL || instruction->op == OP_TAIL_CALL) && instruction->function->result == IR_VALUE)
    return &inference->functions[instruction->function->id].result;
  return NULL;
}

static IrKinds result_kinds(IrInference *inference, const IrInstruction *instruction) {
  const Summary *summary = summary_read_by(inference, instruction);
  if (summary)
    return summary->kinds;
  switch (instruction->op) {
  case OP_OBJECT: return ir_kinds_of_shape(instruction->number);
  case OP_CLOSURE: return KIND_CLOSURE;
  case OP_PRIMITIVE: return can_run(inference, instruction) ? ir_best_primitive(inference, instruction)->kinds : 0;
  default: return KIND_ANY;
  }
}

static void propagate(IrInference *inference, IrInstruction *instruction, void *context) {
  (void)context;
  IrOp op = instruction->op;
  IrValues operands = instruction->operands;
  for_each (result, instruction->results)
    widen(&inference->facts->kinds[result->id], result_kinds(inference, instruction));
  for_each (edge, instruction->edges)
    pass_arguments(inference, edge->arguments, inference->function, edge->target);
  if (op == OP_CALL || op == OP_TAIL_CALL)
    pass_arguments(inference, operands, instruction->function, instruction->function->blocks.items[0]);
  if (op == OP_SET && instruction->variable->global)
    widen_summary(inference, &inference->globals[instruction->variable->id], ir_kinds_of(inference, operands.items[0]));
  if (op == OP_TAIL_CALL || op == OP_TAIL_APPLY)
    widen_summary(inference, &inference->facts->result, result_kinds(inference, instruction));
  if (op == OP_RETURN && operands.count > 0)
    widen_summary(inference, &inference->facts->result, ir_kinds_of(inference, operands.items[0]));
}

static void prepare(IrInference *inference, IrFunction *function) {
  Arena *arena = inference->module->arena;
  FunctionFacts *facts = &inference->functions[function->id];
  ir_analyse_flow(function);
  facts->kinds = arena_array(arena, IrKinds, function->temporary_count);
  facts->excluded = arena_array(arena, IrKinds, function->temporary_count);
  if (function->is_entry)
    for_each (parameter, ir_parameters(function))
      facts->kinds[parameter->id] = KIND_ANY;
  for_each (block, function->blocks)
    for_each (instruction, block->instructions) {
      Summary *summary = summary_read_by(inference, instruction);
      if (summary)
        vector_push(arena, summary->readers, function);
    }
  enqueue(inference, function);
}

IrInference *ir_infer_kinds(IrModule *module) {
  Arena *arena = module->arena;
  IrInference *inference = arena_new(arena, IrInference, .module = module, .visit = propagate,
                                     .functions = arena_array(arena, FunctionFacts, module->functions.count),
                                     .globals = arena_array(arena, Summary, module->globals.count));
  for_each (global, module->globals)
    inference->globals[global->id].kinds = global->set_first ? 0 : KIND_INTEGER;
  for_each (function, module->functions)
    prepare(inference, function);
  for_each (function, inference->queue) {
    inference->functions[function->id].queued = false;
    walk_function(inference, function);
  }
  return inference;
}
