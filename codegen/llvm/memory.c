// Variables, and objects on the heap: making one, and reading and writing its fields.
#include "codegen/llvm/emitter.h"

#include <stddef.h>

// An object with more fields than this starts as a copy of its constant ones.
enum { STORED_FIELD_LIMIT = 32 };

enum { HEADER_WORDS = offsetof(RhoObject, fields) / sizeof(RhoValue) };

static void set_region(Emitter *emitter, LLVMValueRef access, Region region) {
  unsigned kind = LLVMGetMDKindIDInContext(emitter->context, "tbaa", strlen("tbaa"));
  LLVMSetMetadata(access, kind, emitter->regions[region]);
}

static LLVMValueRef load(Emitter *emitter, LLVMTypeRef type, LLVMValueRef address, Region region) {
  LLVMValueRef access = LLVMBuildLoad2(emitter->builder, type, address, "");
  set_region(emitter, access, region);
  return access;
}

static void store(Emitter *emitter, LLVMValueRef value, LLVMValueRef address, Region region) {
  set_region(emitter, LLVMBuildStore(emitter->builder, value, address), region);
}

// Variables.

static LLVMValueRef variable_address(Emitter *emitter, const IrVariable *variable) {
  return variable->global ? llvm_global_symbol(emitter, variable) : emitter->locals[variable->id];
}

LLVMValueRef llvm_emit_get(Emitter *emitter, const IrInstruction *get) {
  LLVMValueRef address = variable_address(emitter, get->variable);
  return load(emitter, emitter->types[get->variable->type], address, REGION_GLOBAL);
}

void llvm_emit_set(Emitter *emitter, const IrInstruction *set) {
  const IrValue *value = ir_first_operand(set);
  assert(value->type == set->variable->type);
  LLVMValueRef address = variable_address(emitter, set->variable);
  store(emitter, llvm_operand(emitter, value), address, REGION_GLOBAL);
}

// Fields.

static LLVMValueRef field_address(Emitter *emitter, LLVMValueRef object, uint32_t index) {
  LLVMValueRef header = LLVMBuildIntToPtr(emitter->builder, object, emitter->pointer, "");
  return llvm_word_address(emitter, header, (uint64_t)index + HEADER_WORDS);
}

static void store_field(Emitter *emitter, LLVMValueRef object, uint32_t index, LLVMValueRef word) {
  store(emitter, word, field_address(emitter, object, index), REGION_WORD);
}

LLVMValueRef llvm_emit_field(Emitter *emitter, const IrInstruction *field) {
  LLVMValueRef object = llvm_operand(emitter, ir_first_operand(field));
  const IrValue *result = ir_only_result(field);
  LLVMValueRef word = load(emitter, emitter->word, field_address(emitter, object, field->number), REGION_WORD);
  return llvm_from_word(emitter, word, result->type);
}

// A dynamic value may point to a young object, so it goes through the collector's write barrier.
void llvm_emit_set_field(Emitter *emitter, const IrInstruction *set) {
  LLVMValueRef object = llvm_operand(emitter, ir_first_operand(set));
  const IrValue *value = ir_second_operand(set);
  LLVMValueRef word = llvm_operand_word(emitter, value);
  if (value->type == IR_VALUE) {
    LLVMValueRef index = llvm_word(emitter, set->number);
    llvm_call_runtime(emitter, "set_field", emitter->types[IR_VOID], LLVM_VALUES(object, index, word), 0);
  } else {
    store_field(emitter, object, set->number, word);
  }
}

// New objects. They are young, so filling them needs no barrier.

typedef struct Fields {
  LlvmValues words;
  uint32_t length; // for the header: how many come before any raw machine numbers
} Fields;

static void add_fields(Emitter *emitter, Fields *fields, IrValues values) {
  for_each (value, values) {
    if (value->type == IR_VALUE) {
      assert(fields->length == fields->words.count);
      fields->length++;
    }
    vector_push(emitter->arena, fields->words, llvm_operand_word(emitter, value));
  }
}

static void copy_constant_fields(Emitter *emitter, LLVMValueRef object, LlvmValues words) {
  LlvmValues constants = {0};
  for_each (word, words)
    vector_push(emitter->arena, constants, LLVMIsConstant(word) ? word : llvm_word(emitter, 0));
  LLVMValueRef contents = LLVMConstArray2(emitter->word, constants.items, constants.count);
  LLVMValueRef model = llvm_add_constant(emitter, "fields", contents);
  LLVMValueRef size = llvm_word(emitter, words.count * sizeof(RhoValue));
  const unsigned alignment = sizeof(RhoValue);
  LLVMBuildMemCpy(emitter->builder, field_address(emitter, object, 0), alignment, model, alignment, size);
}

static LLVMValueRef allocate(Emitter *emitter, uint32_t shape, Fields fields) {
  LlvmValues arguments = LLVM_VALUES(llvm_half_word(emitter, shape), llvm_half_word(emitter, fields.length),
                                     llvm_word(emitter, fields.words.count));
  LLVMValueRef object = llvm_call_runtime(emitter, "allocate", emitter->word, arguments, 0);
  bool is_copied = fields.words.count > STORED_FIELD_LIMIT;
  if (is_copied)
    copy_constant_fields(emitter, object, fields.words);
  for_each (word, fields.words)
    if (!is_copied || !LLVMIsConstant(word))
      store_field(emitter, object, word_index, word);
  return object;
}

LLVMValueRef llvm_emit_object(Emitter *emitter, const IrInstruction *object) {
  Fields fields = {0};
  add_fields(emitter, &fields, object->operands);
  return allocate(emitter, object->number, fields);
}

// A flat closure: the address of its code, and then its captures.
LLVMValueRef llvm_emit_closure(Emitter *emitter, const IrInstruction *closure) {
  assert(closure->function->is_entry);
  LLVMValueRef code = llvm_function_symbol(emitter, closure->function);
  Fields fields = {.length = 1};
  vector_push(emitter->arena, fields.words, LLVMConstPtrToInt(code, emitter->word));
  add_fields(emitter, &fields, closure->operands);
  return allocate(emitter, RHO_CLOSURE, fields);
}
