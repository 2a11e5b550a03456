// How arguments and results travel. runtime/core/contract/layout.h describes the call of a closure,
// and conventions.h says which other functions share its prototype.
#include "codegen/llvm/emitter.h"

enum { UNIFORM_REGISTERS = 2 + RHO_REGISTER_ARGUMENTS };

static const Convention *convention_of(const Emitter *emitter, const IrFunction *function) {
  return &emitter->program->conventions[function ? function->id : emitter->source->functions.count];
}

// Whether the function returns RhoResults. Null stands for an unknown closure.
static bool returns_results(const Emitter *emitter, const IrFunction *function) {
  return convention_of(emitter, function)->uniform || function->result == IR_MANY;
}

static LLVMValueRef passed_address(Emitter *emitter, uint32_t index) {
  LLVMValueRef passed = runtime_variable(emitter, "rho_passed", LLVMArrayType2(emitter->word, RHO_PASSED_LIMIT));
  return LLVMConstInBoundsGEP2(emitter->word, passed, (LLVMValueRef[]){emit_word(emitter, index)}, 1);
}

static LLVMValueRef load_passed(Emitter *emitter, uint32_t index) {
  return LLVMBuildLoad2(emitter->builder, emitter->word, passed_address(emitter, index), "");
}

static void store_passed(Emitter *emitter, uint32_t index, LLVMValueRef word) {
  LLVMBuildStore(emitter->builder, word, passed_address(emitter, index));
}

static LLVMValueRef word_of(Emitter *emitter, const IrValue *value) {
  return emit_to_word(emitter, emit_operand(emitter, value));
}

static LLVMValueRef or_nil(Emitter *emitter, LLVMValueRef word, uint32_t index, LLVMValueRef count) {
  LLVMValueRef given = LLVMBuildICmp(emitter->builder, LLVMIntUGT, count, emit_word(emitter, index), "");
  return LLVMBuildSelect(emitter->builder, given, word, emit_word(emitter, RHO_NIL), "");
}

static LLVMValueRef gather(Emitter *emitter, uint32_t first, LLVMValueRef count) {
  return emit_runtime_call(emitter, "gather", emitter->word, LLVM_VALUES(emit_word(emitter, first), count), 0);
}

static LLVMValueRef add_count(Emitter *emitter, LLVMValueRef count, uint32_t more) {
  return LLVMBuildAdd(emitter->builder, count, emit_word(emitter, more), "");
}

// Passes the values, with the elements of the last in its place. The first few come back in
// `words` and the others go to rho_passed. Returns their number.
static LLVMValueRef spread(Emitter *emitter, IrValues values, LLVMValueRef line, LLVMValueRef *words,
                           uint32_t word_count) {
  uint32_t fixed = values.count - 1;
  Results held = emitter->held;
  emitter->held = (Results){0};
  LLVMValueRef count = held.count ? add_count(emitter, held.count, fixed) : NULL;
  if (held.count)
    emit_runtime_call(emitter, "shift", emitter->types[IR_VOID],
                      LLVM_VALUES(held.count, emit_word(emitter, fixed), line), 0);
  else
    count = emit_runtime_call(emitter, "spread", emitter->word,
                              LLVM_VALUES(word_of(emitter, vector_last(values)), emit_word(emitter, fixed), line), 0);
  for (uint32_t i = 0; i <= fixed || i < word_count; i++) {
    LLVMValueRef word = i < fixed ? word_of(emitter, values.items[i]) : i == fixed ? held.first : NULL;
    if (i < word_count)
      words[i] = word ?: load_passed(emitter, i);
    else if (word)
      store_passed(emitter, i, word);
  }
  return count;
}

// Receiving arguments.

static void check_argument_count(Emitter *emitter, LLVMValueRef call, LLVMValueRef count, uint32_t wanted) {
  const IrFunction *entry = emitter->function;
  LLVMBasicBlockRef start = LLVMGetInsertBlock(emitter->builder);
  LLVMBasicBlockRef wrong = LLVMAppendBasicBlockInContext(emitter->context, emitter->translation, "wrong_count");
  LLVMBasicBlockRef right = LLVMAppendBasicBlockInContext(emitter->context, emitter->translation, "body");
  LLVMMoveBasicBlockAfter(right, start);
  LLVMValueRef fits =
      LLVMBuildICmp(emitter->builder, entry->gathers ? LLVMIntUGE : LLVMIntEQ, count, emit_word(emitter, wanted), "");
  LLVMBuildCondBr(emitter->builder, fits, right, wrong);
  LLVMPositionBuilderAtEnd(emitter->builder, wrong);
  // What follows a dot was added to the source's name.
  const char *name = arena_format(emitter->arena, "%.*s", (int)strcspn(entry->name + 1, ".") + 1, entry->name);
  emit_runtime_call(emitter, "fail_arguments", emitter->types[IR_VOID],
                    LLVM_VALUES(emit_c_string(emitter, name), emit_half_word(emitter, wanted),
                                LLVMConstInt(emitter->types[IR_BOOL], entry->gathers, false), call),
                    NEVER_RETURNS);
  LLVMBuildUnreachable(emitter->builder);
  LLVMPositionBuilderAtEnd(emitter->builder, right);
}

static void emit_entry_parameters(Emitter *emitter, LLVMValueRef function) {
  const IrFunction *entry = emitter->function;
  IrValues parameters = ir_parameters(entry);
  uint32_t fixed = parameters.count - 1 - entry->gathers;
  LLVMValueRef call = LLVMGetParam(function, 1);
  LLVMSetValueName2(call, "call", 4);
  LLVMValueRef count = LLVMBuildAnd(emitter->builder, call, emit_word(emitter, UINT32_MAX), "count");
  if (!entry->lenient)
    check_argument_count(emitter, call, count, fixed);
  define_temporary(emitter, parameters.items[0], LLVMGetParam(function, 0));
  for (uint32_t i = 0; i < fixed; i++) {
    LLVMValueRef word = i < RHO_REGISTER_ARGUMENTS ? LLVMGetParam(function, i + 2) : load_passed(emitter, i);
    const IrValue *parameter = parameters.items[i + 1];
    define_temporary(emitter, parameter,
                     emit_from_word(emitter, entry->lenient ? or_nil(emitter, word, i, count) : word, parameter->type));
  }
  if (!entry->gathers)
    return;
  for (uint32_t i = fixed; i < RHO_REGISTER_ARGUMENTS; i++)
    store_passed(emitter, i, LLVMGetParam(function, i + 2));
  define_temporary(emitter, vector_last(parameters), gather(emitter, fixed, count));
}

void emit_parameters(Emitter *emitter) {
  LLVMValueRef function = emitter->translation;
  bool uniform = convention_of(emitter, emitter->function)->uniform;
  if (emitter->function->is_entry) {
    emit_entry_parameters(emitter, function);
    return;
  }
  for_each (parameter, ir_parameters(emitter->function)) {
    uint32_t index = parameter_index;
    LLVMValueRef value =
        uniform && index >= UNIFORM_REGISTERS ? load_passed(emitter, index) : LLVMGetParam(function, index);
    define_temporary(emitter, parameter, uniform ? emit_from_word(emitter, value, parameter->type) : value);
  }
}

// Passing arguments.

// Appends `registers` words to `arguments`, and puts any further values in rho_passed.
static void pass_words(Emitter *emitter, LlvmValues *arguments, IrValues values, uint32_t registers) {
  for (uint32_t i = 0; i < registers; i++)
    vector_push(emitter->arena, *arguments,
                i < values.count ? word_of(emitter, values.items[i]) : LLVMGetUndef(emitter->word));
  for (uint32_t i = registers; i < values.count; i++)
    store_passed(emitter, i, word_of(emitter, values.items[i]));
}

static LLVMValueRef call_closure(Emitter *emitter, const IrInstruction *call) {
  LLVMValueRef closure = emit_operand(emitter, call->operands.items[0]);
  LLVMValueRef code = emit_runtime_call(emitter, "code_of", emitter->pointer, LLVM_VALUES(closure), 0);
  LLVMValueRef line = emit_line(emitter, call);
  IrValues values = {call->operands.items + 1, call->operands.count - 1, 0};
  LLVMValueRef words[RHO_REGISTER_ARGUMENTS];
  LLVMValueRef count =
      call->spreads ? spread(emitter, values, line, words, RHO_REGISTER_ARGUMENTS) : emit_word(emitter, values.count);
  LlvmValues arguments = {0};
  vector_push(emitter->arena, arguments, closure);
  vector_push(emitter->arena, arguments,
              LLVMBuildOr(emitter->builder, count,
                          LLVMBuildShl(emitter->builder, emit_to_word(emitter, line), emit_word(emitter, 32), ""), ""));
  if (call->spreads)
    for (uint32_t i = 0; i < RHO_REGISTER_ARGUMENTS; i++)
      vector_push(emitter->arena, arguments, words[i]);
  else
    pass_words(emitter, &arguments, values, RHO_REGISTER_ARGUMENTS);
  return LLVMBuildCall2(emitter->builder, emitter->uniform_prototype, code, arguments.items, arguments.count, "");
}

static LLVMValueRef call_function(Emitter *emitter, const IrInstruction *call) {
  LLVMValueRef callee = function_symbol(emitter, call->function);
  LlvmValues arguments = {0};
  pass_line(emitter, call);
  if (convention_of(emitter, call->function)->uniform)
    pass_words(emitter, &arguments, call->operands, UNIFORM_REGISTERS);
  else
    for_each (operand, call->operands)
      vector_push(emitter->arena, arguments, emit_operand(emitter, operand));
  LLVMValueRef made =
      LLVMBuildCall2(emitter->builder, LLVMGlobalGetValueType(callee), callee, arguments.items, arguments.count, "");
  LLVMSetInstructionCallConv(made, LLVMGetFunctionCallConv(callee));
  return made;
}

// Results.

static Results results_of(Emitter *emitter, LLVMValueRef call, const IrFunction *callee) {
  if (returns_results(emitter, callee))
    return (Results){LLVMBuildExtractValue(emitter->builder, call, 0, ""),
                     LLVMBuildExtractValue(emitter->builder, call, 1, "")};
  if (callee->result == IR_VOID)
    return (Results){emit_word(emitter, RHO_NIL), emit_word(emitter, 0)};
  return (Results){emit_to_word(emitter, call), emit_word(emitter, 1)};
}

static void receive_results(Emitter *emitter, const IrInstruction *call, Results results) {
  uint32_t fixed = call->results.count - call->gathers;
  for (uint32_t i = 0; i < fixed; i++) {
    LLVMValueRef word = i == 0 ? results.first : or_nil(emitter, load_passed(emitter, i), i, results.count);
    define_temporary(emitter, call->results.items[i], emit_from_word(emitter, word, call->results.items[i]->type));
  }
  if (!call->gathers)
    return;
  // Results that are only spread by the next instruction can stay where they are.
  const IrValue *array = vector_last(call->results);
  const IrInstruction *next = emitter->following;
  if (fixed == 0 && next->spreads && vector_last(next->operands) == array && emitter->use_counts[array->id] == 1) {
    emitter->held = results;
    return;
  }
  store_passed(emitter, 0, results.first);
  define_temporary(emitter, vector_last(call->results), gather(emitter, fixed, results.count));
}

static void return_results(Emitter *emitter, Results results) {
  IrType type = emitter->function->result;
  if (type == IR_VOID)
    results.first = emit_word(emitter, RHO_NIL);
  if (type != IR_MANY)
    results.count = emit_word(emitter, type != IR_VOID);
  if (returns_results(emitter, emitter->function))
    LLVMBuildAggregateRet(emitter->builder, (LLVMValueRef[]){results.first, results.count}, 2);
  else
    LLVMBuildRet(emitter->builder, type == IR_VOID ? NULL : emit_from_word(emitter, results.first, type));
}

void emit_return(Emitter *emitter, const IrInstruction *exit) {
  IrValues values = exit->operands;
  if (exit->spreads) {
    Results results;
    results.count = spread(emitter, values, emit_line(emitter, exit), &results.first, 1);
    return_results(emitter, results);
    return;
  }
  for (uint32_t i = 1; i < values.count; i++)
    store_passed(emitter, i, word_of(emitter, values.items[i]));
  return_results(emitter, (Results){values.count ? word_of(emitter, values.items[0]) : emit_word(emitter, RHO_NIL),
                                    emit_word(emitter, values.count)});
}

// LLVM can turn `1 + f(x)` into a loop, and an endless recursion would then hang where it
// should overflow the stack. It may still do so to a second recursive call, as in a tree walk.
static void keep_frame(Emitter *emitter, LLVMValueRef call, const IrFunction *callee) {
  bool *recursed = &emitter->recursed[emitter->block->id];
  if (callee != emitter->function || !*recursed)
    LLVMSetTailCallKind(call, LLVMTailCallKindNoTail);
  *recursed |= callee == emitter->function;
}

void emit_call(Emitter *emitter, const IrInstruction *call) {
  const IrFunction *callee = call->op == OP_CALL || call->op == OP_TAIL_CALL ? call->function : NULL;
  LLVMValueRef earlier = ir_is_recorded(emitter->source, call) ? record_call(emitter, call) : NULL;
  mark_call(emitter, call, true);
  LLVMValueRef made = callee ? call_function(emitter, call) : call_closure(emitter, call);
  mark_call(emitter, call, false);
  if (earlier)
    forget_call(emitter, earlier);
  if (call->op == OP_CALL || call->op == OP_APPLY) {
    keep_frame(emitter, made, callee);
    receive_results(emitter, call, results_of(emitter, made, callee));
  } else if (convention_of(emitter, callee)->component == convention_of(emitter, emitter->function)->component) {
    LLVMSetTailCallKind(made, LLVMTailCallKindMustTail);
    LLVMBuildRet(emitter->builder, LLVMTypeOf(made) == emitter->types[IR_VOID] ? NULL : made);
  } else {
    return_results(emitter, results_of(emitter, made, callee));
  }
}
