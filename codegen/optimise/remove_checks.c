// Spends what kinds.h infers: drops checks that cannot fail, folds tests, picks cheaper
// primitives, and stops allocating objects that nothing could tell apart.
#include "codegen/analysis/kinds.h"
#include "codegen/optimise/passes.h"

typedef struct Rewriter {
  IrModule *module;
  IrKinds compared; // the kinds of which two values may be compared by identity
  Map empty_objects, removed;
} Rewriter;

static void note_comparison(IrInference *inference, IrInstruction *instruction, void *context) {
  Rewriter *rewriter = context;
  IrValue **operands = instruction->operands.items;
  bool compares = instruction->op == OP_EQUAL || instruction->op == OP_NOT_EQUAL ||
                  (instruction->op == OP_PRIMITIVE && (instruction->primitive->flags & SEES_IDENTITY));
  if (compares && operands[0]->type == IR_VALUE)
    rewriter->compared |= ir_kinds_of(inference, operands[0]) & ir_kinds_of(inference, operands[1]);
}

// An object without fields has only its identity. If that is never looked at, one will do.
static void share_empty_object(Rewriter *rewriter, const IrInstruction *instruction) {
  if (instruction->operands.count > 0 || (rewriter->compared & ir_kinds_of_shape(instruction->number)))
    return;
  IrData *data = map_get(&rewriter->empty_objects, instruction->number);
  if (!data) {
    data = ir_new_data(rewriter->module, "empty", instruction->number);
    map_put(rewriter->module->arena, &rewriter->empty_objects, instruction->number, data);
  }
  instruction->results.items[0]->replacement = ir_data_value(rewriter->module, data);
}

static void rewrite(IrInference *inference, IrInstruction *instruction, void *context) {
  Rewriter *rewriter = context;
  if (instruction->op == OP_OBJECT)
    share_empty_object(rewriter, instruction);
  if (instruction->op != OP_PRIMITIVE)
    return;
  // A shortcut with other types is left to the pass `unbox`.
  const IrPrimitive *best = ir_best_primitive(inference, instruction);
  if (ir_primitives_have_same_types(best, instruction->primitive))
    instruction->primitive = best;
  const IrPrimitive *primitive = instruction->primitive;
  if (!(primitive->flags & (TESTS_KIND | CHECKS_KIND)))
    return;
  IrKinds kinds = ir_kinds_of(inference, instruction->operands.items[0]);
  bool always = !(kinds & ~primitive->kinds);
  bool never = !(kinds & primitive->kinds);
  if ((primitive->flags & TESTS_KIND) && (always || never))
    instruction->results.items[0]->replacement = ir_constant(rewriter->module, IR_BOOL, always);
  if ((primitive->flags & CHECKS_KIND) && always)
    map_put(rewriter->module->arena, &rewriter->removed, key_of_pointer(instruction), instruction);
}

void ir_remove_checks(IrModule *module) {
  IrInference *inference = ir_infer_kinds(module);
  Rewriter rewriter = {.module = module};
  ir_visit_with_kinds(inference, note_comparison, &rewriter);
  ir_visit_with_kinds(inference, rewrite, &rewriter);
  for_each (function, module->functions) {
    for_each (block, function->blocks)
      vector_filter(instruction, block->instructions, !map_get(&rewriter.removed, key_of_pointer(instruction)));
    ir_apply_replacements(function);
  }
}
