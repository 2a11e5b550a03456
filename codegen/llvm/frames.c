// Describes a function's frame to the collector, which otherwise has to take every stale word in it for a root.
#include "codegen/llvm/emitter.h"

static LLVMValueRef address_of_return_address(Emitter *emitter) {
  static const char name[] = "llvm.addressofreturnaddress";
  LLVMValueRef intrinsic =
      LLVMGetIntrinsicDeclaration(emitter->module, LLVMLookupIntrinsicID(name, sizeof name - 1), &emitter->pointer, 1);
  return LLVMBuildCall2(emitter->builder, LLVMGlobalGetValueType(intrinsic), intrinsic, NULL, 0, "");
}

// The function then also saves all of these registers, just below its return address.
static void clear_saved_registers(Emitter *emitter) {
  emit_assembly(
      emitter, "xor %ebx, %ebx; xor %ebp, %ebp; xor %r12d, %r12d; xor %r13d, %r13d; xor %r14d, %r14d; xor %r15d, %r15d",
      "~{rbx},~{rbp},~{r12},~{r13},~{r14},~{r15},~{flags}");
}

LLVMValueRef emit_frame_description(Emitter *emitter, const IrInstruction *instruction) {
  const IrValues *live = map_get(&emitter->live_values, key_of_pointer(instruction));
  LlvmValues words = {0};
  vector_push(emitter->arena, words, address_of_return_address(emitter));
  vector_push(emitter->arena, words, NULL); // the count
  for_each (value, *live)
    vector_push(emitter->arena, words, emit_operand(emitter, value));
  for_each (local, emitter->function->locals)
    if (local->type == IR_VALUE)
      vector_push(emitter->arena, words,
                  LLVMBuildLoad2(emitter->builder, emitter->word, emitter->locals[local->id], ""));
  words.items[1] = emit_word(emitter, words.count - 2);
  if (words.count > emitter->description_size) {
    emitter->description_size = 2 * words.count;
    emitter->description = emit_frame_words(emitter, emitter->description_size);
  }
  for_each (word, words)
    LLVMBuildStore(emitter->builder, word,
                   LLVMBuildInBoundsGEP2(emitter->builder, emitter->word, emitter->description,
                                         (LLVMValueRef[]){emit_word(emitter, word_index)}, 1, ""));
  clear_saved_registers(emitter);
  add_attribute(emitter->translation, LLVMAttributeFunctionIndex, "noinline");
  return emitter->description;
}
