// Describes a function's frame to the collector, which otherwise has to take every stale word in it for a root.
// The description is a RhoFrame: the place of the return address, a count, and so many live values.
#include "codegen/llvm/cpu.h"
#include "codegen/llvm/emitter.h"

static LLVMValueRef address_of_return_address(Emitter *emitter) {
  static const char name[] = "llvm.addressofreturnaddress";
  unsigned id = LLVMLookupIntrinsicID(name, strlen(name));
  LLVMValueRef intrinsic = LLVMGetIntrinsicDeclaration(emitter->module, id, &emitter->pointer, 1);
  return LLVMBuildCall2(emitter->builder, LLVMGlobalGetValueType(intrinsic), intrinsic, NULL, 0, "");
}

static LlvmValues live_words(Emitter *emitter, const IrInstruction *instruction) {
  const IrValues *temporaries = map_get(&emitter->live_values, key_of_pointer(instruction));
  assert(temporaries);
  LlvmValues words = {0};
  for_each (temporary, *temporaries)
    vector_push(emitter->arena, words, llvm_operand(emitter, temporary));
  for_each (local, emitter->function->locals)
    if (local->type == IR_VALUE) {
      LLVMValueRef word = LLVMBuildLoad2(emitter->builder, emitter->word, emitter->locals[local->id], "");
      vector_push(emitter->arena, words, word);
    }
  return words;
}

// The descriptions of one function share their room. It doubles, so that all of it stays in proportion.
static LLVMValueRef room_for_description(Emitter *emitter, uint32_t word_count) {
  if (word_count > emitter->description_size) {
    emitter->description_size = 2 * word_count;
    emitter->description = llvm_frame_words(emitter, emitter->description_size);
  }
  return emitter->description;
}

LLVMValueRef llvm_describe_frame(Emitter *emitter, const IrInstruction *instruction) {
  LlvmValues words = {0};
  vector_push(emitter->arena, words, address_of_return_address(emitter));
  LlvmValues live = live_words(emitter, instruction);
  vector_push(emitter->arena, words, llvm_word(emitter, live.count));
  for_each (word, live)
    vector_push(emitter->arena, words, word);

  LLVMValueRef description = room_for_description(emitter, words.count);
  for_each (word, words)
    LLVMBuildStore(emitter->builder, word, llvm_word_address(emitter, description, word_index));
  llvm_clear_saved_registers(emitter);
  // Inlined, the frame would also be its caller's, whose values are not listed.
  llvm_add_attribute(emitter->translation, "noinline");
  return description;
}
