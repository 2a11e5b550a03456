// Jumps, branches and switches. The arguments of an edge become incoming values of the target's phi nodes:
//
//   jump loop(0)       br label %loop
//   loop(i):           loop: %i = phi [0, %start], ...
#include "codegen/llvm/emitter.h"

static void pass_arguments(Emitter *emitter, const IrEdge *edge, LLVMBasicBlockRef from) {
  assert(edge->arguments.count == edge->target->parameters.count);
  for_each (argument, edge->arguments) {
    const IrValue *parameter = edge->target->parameters.items[argument_index];
    LLVMValueRef phi = emitter->temporaries[parameter->id];
    LLVMValueRef value = llvm_operand(emitter, argument);
    LLVMAddIncoming(phi, &value, &from, 1);
  }
}

// Edge splitting: a phi cannot tell two edges from one block apart, so an edge with arguments gets a block of its own.
static LLVMBasicBlockRef edge_target(Emitter *emitter, const IrEdge *edge) {
  LLVMBasicBlockRef target = emitter->blocks[edge->target->id];
  if (edge->arguments.count == 0)
    return target;
  LLVMBasicBlockRef from = LLVMGetInsertBlock(emitter->builder);
  LLVMBasicBlockRef between = LLVMInsertBasicBlockInContext(emitter->context, target, "edge");
  pass_arguments(emitter, edge, between);
  LLVMPositionBuilderAtEnd(emitter->builder, between);
  LLVMBuildBr(emitter->builder, target);
  LLVMPositionBuilderAtEnd(emitter->builder, from);
  return between;
}

void llvm_emit_jump(Emitter *emitter, const IrInstruction *jump) {
  const IrEdge *edge = ir_jump_edge(jump);
  pass_arguments(emitter, edge, LLVMGetInsertBlock(emitter->builder));
  LLVMBuildBr(emitter->builder, emitter->blocks[edge->target->id]);
}

void llvm_emit_branch(Emitter *emitter, const IrInstruction *branch) {
  LLVMBasicBlockRef if_true = edge_target(emitter, ir_true_edge(branch));
  LLVMValueRef condition = llvm_operand(emitter, ir_first_operand(branch));
  LLVMBasicBlockRef if_false = edge_target(emitter, ir_false_edge(branch));
  LLVMBuildCondBr(emitter->builder, condition, if_true, if_false);
}

void llvm_emit_switch(Emitter *emitter, const IrInstruction *choice) {
  LLVMValueRef tested = llvm_operand(emitter, ir_first_operand(choice));
  LLVMBasicBlockRef otherwise = edge_target(emitter, ir_default_edge(choice));
  LLVMValueRef made = LLVMBuildSwitch(emitter->builder, tested, otherwise, choice->edges.count - 1);
  for_each (edge, choice->edges) {
    if (!ir_is_case_edge(choice, edge))
      continue;
    LLVMValueRef key = LLVMConstTruncOrBitCast(llvm_word(emitter, (uint64_t)edge->key), LLVMTypeOf(tested));
    LLVMAddCase(made, key, edge_target(emitter, edge));
  }
}
