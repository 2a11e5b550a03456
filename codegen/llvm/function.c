// Translates one function's blocks and instructions. A value is an LLVM `i64`, and a
// block's parameters are its phi nodes.
#include "codegen/analysis/liveness.h"
#include "codegen/llvm/emitter.h"

// An object with more fields than this starts as a copy of its constant ones.
enum { STORED_FIELD_LIMIT = 32 };

void define_temporary(Emitter *emitter, const IrValue *temporary, LLVMValueRef value) {
  emitter->temporaries[temporary->id] = value;
  if (temporary->name && !LLVMIsConstant(value))
    LLVMSetValueName2(value, temporary->name, strlen(temporary->name));
}

// They are made at the function's start, where LLVM gives them a fixed place.
LLVMValueRef emit_frame_words(Emitter *emitter, uint32_t count) {
  LLVMBuilderRef builder = LLVMCreateBuilderInContext(emitter->context);
  LLVMPositionBuilder(builder, emitter->blocks[0], LLVMGetFirstInstruction(emitter->blocks[0]));
  LLVMValueRef words = LLVMBuildAlloca(builder, LLVMArrayType2(emitter->word, count), "");
  LLVMDisposeBuilder(builder);
  return words;
}

LLVMValueRef emit_to_word(Emitter *emitter, LLVMValueRef value) {
  return LLVMBuildZExtOrBitCast(emitter->builder, value, emitter->word, "");
}

LLVMValueRef emit_from_word(Emitter *emitter, LLVMValueRef word, IrType type) {
  return LLVMBuildTruncOrBitCast(emitter->builder, word, emitter->types[type], "");
}

static LLVMValueRef operand(Emitter *emitter, const IrInstruction *instruction, uint32_t index) {
  return emit_operand(emitter, instruction->operands.items[index]);
}

static LLVMValueRef emit_arithmetic(Emitter *emitter, const IrInstruction *instruction) {
  static const LLVMOpcode on_integers[] = {[OP_ADD] = LLVMAdd, [OP_SUBTRACT] = LLVMSub, [OP_MULTIPLY] = LLVMMul,
                                           [OP_AND] = LLVMAnd, [OP_OR] = LLVMOr,        [OP_XOR] = LLVMXor};
  static const LLVMOpcode on_doubles[] = {[OP_ADD] = LLVMFAdd, [OP_SUBTRACT] = LLVMFSub, [OP_MULTIPLY] = LLVMFMul};
  const LLVMOpcode *opcodes = instruction->operands.items[0]->type == IR_F64 ? on_doubles : on_integers;
  return LLVMBuildBinOp(emitter->builder, opcodes[instruction->op], operand(emitter, instruction, 0),
                        operand(emitter, instruction, 1), "");
}

static LLVMValueRef emit_comparison(Emitter *emitter, const IrInstruction *instruction) {
  static const struct {
    LLVMIntPredicate on_integers;
    LLVMRealPredicate on_doubles;
  } predicates[] = {[OP_EQUAL] = {LLVMIntEQ, LLVMRealOEQ},    [OP_NOT_EQUAL] = {LLVMIntNE, LLVMRealUNE},
                    [OP_LESS] = {LLVMIntSLT, LLVMRealOLT},    [OP_LESS_EQUAL] = {LLVMIntSLE, LLVMRealOLE},
                    [OP_GREATER] = {LLVMIntSGT, LLVMRealOGT}, [OP_GREATER_EQUAL] = {LLVMIntSGE, LLVMRealOGE}};
  LLVMValueRef left = operand(emitter, instruction, 0);
  LLVMValueRef right = operand(emitter, instruction, 1);
  if (instruction->operands.items[0]->type == IR_F64)
    return LLVMBuildFCmp(emitter->builder, predicates[instruction->op].on_doubles, left, right, "");
  return LLVMBuildICmp(emitter->builder, predicates[instruction->op].on_integers, left, right, "");
}

// Memory.

static LLVMValueRef in_region(Emitter *emitter, LLVMValueRef access, Region region) {
  LLVMSetMetadata(access, LLVMGetMDKindIDInContext(emitter->context, "tbaa", 4), emitter->regions[region]);
  return access;
}

static LLVMValueRef emit_variable(Emitter *emitter, const IrInstruction *instruction) {
  const IrVariable *variable = instruction->variable;
  LLVMValueRef address = variable->global ? global_symbol(emitter, variable) : emitter->locals[variable->id];
  return in_region(emitter,
                   instruction->op == OP_GET
                       ? LLVMBuildLoad2(emitter->builder, emitter->types[variable->type], address, "")
                       : LLVMBuildStore(emitter->builder, operand(emitter, instruction, 0), address),
                   REGION_GLOBAL);
}

static LLVMValueRef field_address(Emitter *emitter, LLVMValueRef object, uint32_t index) {
  LLVMValueRef header = LLVMBuildIntToPtr(emitter->builder, object, emitter->pointer, "");
  LLVMValueRef offset = emit_word(emitter, (uint64_t)index + 1);
  return LLVMBuildInBoundsGEP2(emitter->builder, emitter->word, header, &offset, 1, "");
}

static void store_field(Emitter *emitter, LLVMValueRef object, uint32_t index, LLVMValueRef word) {
  in_region(emitter, LLVMBuildStore(emitter->builder, word, field_address(emitter, object, index)), REGION_WORD);
}

static LLVMValueRef emit_field(Emitter *emitter, const IrInstruction *instruction) {
  LLVMValueRef address = field_address(emitter, operand(emitter, instruction, 0), instruction->number);
  LLVMValueRef word = in_region(emitter, LLVMBuildLoad2(emitter->builder, emitter->word, address, ""), REGION_WORD);
  return emit_from_word(emitter, word, instruction->results.items[0]->type);
}

static void emit_set_field(Emitter *emitter, const IrInstruction *instruction) {
  LLVMValueRef object = operand(emitter, instruction, 0);
  LLVMValueRef word = emit_to_word(emitter, operand(emitter, instruction, 1));
  if (instruction->operands.items[1]->type == IR_VALUE)
    emit_runtime_call(emitter, "set_field", emitter->types[IR_VOID],
                      LLVM_VALUES(object, emit_word(emitter, instruction->number), word), 0);
  else
    store_field(emitter, object, instruction->number, word);
}

static void copy_constant_fields(Emitter *emitter, LLVMValueRef object, LlvmValues words) {
  LlvmValues constants = {0};
  for_each (word, words)
    vector_push(emitter->arena, constants, LLVMIsConstant(word) ? word : emit_word(emitter, 0));
  LLVMValueRef model =
      add_constant(emitter, "fields", LLVMConstArray2(emitter->word, constants.items, constants.count));
  LLVMBuildMemCpy(emitter->builder, field_address(emitter, object, 0), sizeof(RhoValue), model, sizeof(RhoValue),
                  emit_word(emitter, words.count * sizeof(RhoValue)));
}

static LLVMValueRef emit_object(Emitter *emitter, const IrInstruction *instruction) {
  bool closure = instruction->op == OP_CLOSURE;
  LlvmValues words = {0};
  if (closure)
    vector_push(emitter->arena, words,
                LLVMConstPtrToInt(function_symbol(emitter, instruction->function), emitter->word));
  uint32_t length = closure;
  for_each (field, instruction->operands) {
    vector_push(emitter->arena, words, emit_to_word(emitter, emit_operand(emitter, field)));
    length += field->type == IR_VALUE;
  }
  LLVMValueRef shape = emit_half_word(emitter, closure ? RHO_CLOSURE : instruction->number);
  LLVMValueRef object =
      emit_runtime_call(emitter, "allocate", emitter->word,
                        LLVM_VALUES(shape, emit_half_word(emitter, length), emit_word(emitter, words.count)), 0);
  bool copied = words.count > STORED_FIELD_LIMIT;
  if (copied)
    copy_constant_fields(emitter, object, words);
  for_each (word, words)
    if (!copied || !LLVMIsConstant(word))
      store_field(emitter, object, word_index, word);
  return object;
}

static LLVMValueRef emit_primitive(Emitter *emitter, const IrInstruction *instruction) {
  const IrPrimitive *primitive = instruction->primitive;
  LlvmValues arguments = {0};
  for_each (argument, instruction->operands)
    vector_push(emitter->arena, arguments, emit_operand(emitter, argument));
  if (primitive->flags & FAILS)
    vector_push(emitter->arena, arguments, emit_line(emitter, instruction));
  if (primitive->flags & SEES_FRAME)
    vector_push(emitter->arena, arguments, emit_frame_description(emitter, instruction));
  return emit_runtime_call(emitter, primitive->name, emitter->types[primitive->result], arguments, primitive->flags);
}

// Control.

static void pass_arguments(Emitter *emitter, const IrEdge *edge, LLVMBasicBlockRef from) {
  for_each (argument, edge->arguments) {
    LLVMValueRef value = emit_operand(emitter, argument);
    LLVMAddIncoming(emitter->temporaries[edge->target->parameters.items[argument_index]->id], &value, &from, 1);
  }
}

// A phi cannot tell two edges from one block apart, so an edge with arguments gets a block of its own.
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

static void emit_switch(Emitter *emitter, const IrInstruction *instruction) {
  LLVMValueRef tested = operand(emitter, instruction, 0);
  LlvmValues targets = {0};
  for_each (edge, instruction->edges)
    vector_push(emitter->arena, targets, LLVMBasicBlockAsValue(edge_target(emitter, edge)));
  LLVMValueRef choice =
      LLVMBuildSwitch(emitter->builder, tested, LLVMValueAsBasicBlock(targets.items[0]), targets.count - 1);
  for (uint32_t i = 1; i < targets.count; i++) {
    LLVMValueRef key =
        LLVMConstTruncOrBitCast(emit_word(emitter, (uint64_t)instruction->edges.items[i]->key), LLVMTypeOf(tested));
    LLVMAddCase(choice, key, LLVMValueAsBasicBlock(targets.items[i]));
  }
}

static void emit_terminator(Emitter *emitter, const IrInstruction *instruction) {
  IrEdge **edges = instruction->edges.items;
  switch (instruction->op) {
  case OP_JUMP:
    pass_arguments(emitter, edges[0], LLVMGetInsertBlock(emitter->builder));
    LLVMBuildBr(emitter->builder, emitter->blocks[edges[0]->target->id]);
    break;
  case OP_BRANCH: {
    LLVMBasicBlockRef if_true = edge_target(emitter, edges[0]);
    LLVMBuildCondBr(emitter->builder, operand(emitter, instruction, 0), if_true, edge_target(emitter, edges[1]));
    break;
  }
  case OP_SWITCH: emit_switch(emitter, instruction); break;
  case OP_RETURN: emit_return(emitter, instruction); break;
  case OP_UNREACHABLE: LLVMBuildUnreachable(emitter->builder); break;
  default: emit_call(emitter, instruction); break;
  }
}

// Returns the result, unless the instruction has none or defines its results itself.
static LLVMValueRef emit_instruction(Emitter *emitter, const IrInstruction *instruction) {
  switch (instruction->op) {
  case OP_ADD ... OP_XOR: return emit_arithmetic(emitter, instruction);
  case OP_EQUAL ... OP_GREATER_EQUAL: return emit_comparison(emitter, instruction);
  case OP_GET:
  case OP_SET: return emit_variable(emitter, instruction);
  case OP_OBJECT:
  case OP_CLOSURE: return emit_object(emitter, instruction);
  case OP_FIELD: return emit_field(emitter, instruction);
  case OP_PRIMITIVE: return emit_primitive(emitter, instruction);
  case OP_SHOW: debug_show(emitter, instruction); return NULL;
  case OP_SET_FIELD: emit_set_field(emitter, instruction); return NULL;
  case OP_CALL:
  case OP_APPLY: emit_call(emitter, instruction); return NULL;
  default: emit_terminator(emitter, instruction); return NULL;
  }
}

static void declare_block(Emitter *emitter, const IrBlock *block) {
  LLVMValueRef function = emitter->translation;
  emitter->blocks[block->id] =
      LLVMAppendBasicBlockInContext(emitter->context, function, block->name ? block->name : "");
  LLVMPositionBuilderAtEnd(emitter->builder, emitter->blocks[block->id]);
  if (block->id > 0)
    for_each (parameter, block->parameters)
      define_temporary(emitter, parameter, LLVMBuildPhi(emitter->builder, emitter->types[parameter->type], ""));
}

static void emit_block(Emitter *emitter, const IrBlock *block) {
  emitter->block = block;
  emitter->recursed[block->id] = block->dominator && emitter->recursed[block->dominator->id];
  for_each (instruction, block->instructions) {
    emitter->following =
        instruction_index + 1 < block->instructions.count ? block->instructions.items[instruction_index + 1] : NULL;
    if (emitter->debug)
      debug_locate(emitter, instruction);
    LLVMValueRef result = emit_instruction(emitter, instruction);
    if (result && instruction->results.count > 0)
      define_temporary(emitter, instruction->results.items[0], result);
  }
}

static void count_uses(uint32_t *counts, IrValues values) {
  for_each (value, values)
    if (value->kind == VALUE_TEMPORARY)
      counts[value->id]++;
}

static uint32_t *find_use_counts(Arena *arena, const IrFunction *function) {
  uint32_t *counts = arena_array(arena, uint32_t, function->temporary_count);
  for_each (block, function->blocks)
    for_each (instruction, block->instructions) {
      count_uses(counts, instruction->operands);
      for_each (edge, instruction->edges)
        count_uses(counts, edge->arguments);
    }
  return counts;
}

// The blocks must be in the order that ir_update_flow leaves.
void emit_function(Emitter *emitter, const IrFunction *function) {
  emitter->function = function;
  emitter->translation = function_symbol(emitter, function);
  emitter->call_record = NULL;
  emitter->description_size = 0;
  emitter->live_values = analysis_find_live_values(function);
  emitter->use_counts = find_use_counts(emitter->arena, function);
  emitter->temporaries = arena_array(emitter->arena, LLVMValueRef, function->temporary_count);
  emitter->locals = arena_array(emitter->arena, LLVMValueRef, function->locals.count);
  emitter->blocks = arena_array(emitter->arena, LLVMBasicBlockRef, function->blocks.count);
  emitter->recursed = arena_array(emitter->arena, bool, function->blocks.count);
  LLVMSetCurrentDebugLocation2(emitter->builder, NULL);
  for_each (block, function->blocks)
    declare_block(emitter, block);
  LLVMPositionBuilderAtEnd(emitter->builder, emitter->blocks[0]);
  if (emitter->debug)
    debug_enter_function(emitter);
  for_each (local, function->locals) {
    emitter->locals[local->id] =
        LLVMBuildAlloca(emitter->builder, emitter->types[local->type], local->name ? local->name : "");
    LLVMBuildStore(emitter->builder, emit_operand(emitter, ir_zero(function->module, local->type)),
                   emitter->locals[local->id]);
  }
  emitter->block = function->blocks.items[0];
  receive_line(emitter);
  emit_parameters(emitter);
  for_each (block, function->blocks) {
    if (block_index > 0)
      LLVMPositionBuilderAtEnd(emitter->builder, emitter->blocks[block->id]);
    emit_block(emitter, block);
  }
}
