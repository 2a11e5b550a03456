// A check keeps LLVM from turning a small `if` into a conditional move, since the side that
// is not taken must not fail. Where each check has a tentative form, this pass computes both
// sides ahead, and runs the original `if` only when one of them would have failed.
#include "codegen/analysis/flow.h"
#include "codegen/optimise/passes.h"
#include "frontend/ir/builder.h"

enum { SIDE_LIMIT = 4 };

typedef struct Speculation {
  IrBuilder builder;
  Map copies;      // by temporary of a side
  IrValue *doubts; // negative if some tentative result is
} Speculation;

static bool is_tentative(const IrInstruction *instruction) {
  return instruction->op == OP_PRIMITIVE && instruction->primitive->tentative &&
         (instruction->operands.items[0]->kind == VALUE_CONSTANT ||
          vector_last(instruction->operands)->kind == VALUE_CONSTANT);
}

// Returns the number of checks in a side, or -1 if it cannot be computed ahead.
static int count_checks(const IrBlock *side) {
  if (side->predecessors.count > 1 || side->parameters.count > 0 || side->instructions.count > SIDE_LIMIT ||
      ir_terminator(side)->op != OP_JUMP)
    return -1;
  int checks = 0;
  for_each (instruction, side->instructions)
    if (is_tentative(instruction))
      checks++;
    else if (instruction->op > OP_GREATER_EQUAL && instruction->op != OP_JUMP)
      return -1;
  return checks;
}

static IrValues copy_values(Speculation *speculation, IrValues values) {
  IrValues copies = {0};
  for_each (value, values)
    vector_push(speculation->builder.function->module->arena, copies,
                map_get(&speculation->copies, key_of_pointer(value)) ?: value);
  return copies;
}

// Returns what the side would pass on.
static IrValues compute_ahead(Speculation *speculation, const IrBlock *side) {
  IrBuilder *builder = &speculation->builder;
  for (uint32_t i = 0; i + 1 < side->instructions.count; i++) {
    const IrInstruction *original = side->instructions.items[i];
    IrInstruction *copy = ir_emit(builder, original->op, copy_values(speculation, original->operands));
    IrValue *result = ir_add_result(builder, copy, original->results.items[0]->type);
    if (original->op == OP_PRIMITIVE) {
      copy->primitive = original->primitive->tentative;
      speculation->doubts =
          ir_add_result(builder, ir_emit(builder, OP_OR, IR_VALUES(speculation->doubts, result)), IR_I64);
      if (original->primitive->unchecked)
        result = ir_emit_primitive(builder, original->primitive->unchecked, copy->operands);
    }
    map_put(builder->function->module->arena, &speculation->copies, key_of_pointer(original->results.items[0]), result);
  }
  return copy_values(speculation, ir_terminator(side)->edges.items[0]->arguments);
}

static void speculate(IrFunction *function, IrBlock *block, IrBlock *join) {
  IrInstruction *branch = vector_pop(block->instructions);
  IrValue *zero = ir_zero(function->module, IR_I64);
  Speculation speculation = {{function, block, branch->line}, .doubts = zero};
  IrBuilder sure = {function, ir_new_block(function, "sure"), branch->line};
  IrInstruction *choice = ir_emit(&sure, OP_BRANCH, branch->operands);
  for_each (edge, branch->edges)
    ir_add_edge(&sure, choice, join, compute_ahead(&speculation, edge->target));
  IrBlock *doubtful = ir_new_block(function, "doubtful");
  vector_push(function->module->arena, doubtful->instructions, branch);
  IrInstruction *test = ir_emit(&speculation.builder, OP_LESS, IR_VALUES(speculation.doubts, zero));
  ir_emit_branch(&speculation.builder, ir_add_result(&speculation.builder, test, IR_BOOL), doubtful, sure.block);
}

void ir_speculate(IrFunction *function) {
  ir_analyse_flow(function);
  for (uint32_t i = function->blocks.count; i-- > 0;) {
    const IrInstruction *branch = ir_terminator(function->blocks.items[i]);
    if (branch->op != OP_BRANCH)
      continue;
    const IrBlock *yes = branch->edges.items[0]->target;
    const IrBlock *no = branch->edges.items[1]->target;
    if (count_checks(yes) >= 0 && count_checks(no) >= 0 && count_checks(yes) + count_checks(no) > 0 &&
        ir_terminator(yes)->edges.items[0]->target == ir_terminator(no)->edges.items[0]->target)
      speculate(function, function->blocks.items[i], ir_terminator(yes)->edges.items[0]->target);
  }
}
