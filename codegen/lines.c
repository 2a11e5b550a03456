// How a run-time error finds its place in the source. runtime/core/errors.h has the other side.
#include "codegen/emitter.h"

static uint32_t offset_of_note(Emitter *emitter, Name note) {
  uint32_t *offset = map_get(&emitter->note_offsets, key_of_pointer(note));
  if (!offset) {
    offset = arena_new(emitter->arena, uint32_t, emitter->notes.count);
    map_put(emitter->arena, &emitter->note_offsets, key_of_pointer(note), offset);
    text_append(emitter->arena, &emitter->notes, (Text){note, strlen(note) + 1});
  }
  return *offset;
}

LLVMValueRef emit_line(Emitter *emitter, const IrInstruction *instruction) {
  if (instruction->line == IR_CALLERS_LINE)
    return emitter->callers_line;
  if (!instruction->note)
    return emit_half_word(emitter, instruction->line);
  uint64_t site = key_of_pair(offset_of_note(emitter, instruction->note), instruction->line);
  LLVMValueRef number = map_get(&emitter->site_numbers, site);
  if (!number) {
    number = emit_half_word(emitter, RHO_FIRST_SITE + emitter->sites.count);
    map_put(emitter->arena, &emitter->site_numbers, site, number);
    vector_push(emitter->arena, emitter->sites, emit_word(emitter, site));
  }
  return number;
}

static LLVMValueRef passed_line(Emitter *emitter) {
  return runtime_variable(emitter, "rho_caller_line", emitter->types[IR_I32]);
}

void pass_line(Emitter *emitter, const IrInstruction *call) {
  if (call->function->line == IR_CALLERS_LINE)
    LLVMBuildStore(emitter->builder, emit_line(emitter, call), passed_line(emitter));
}

void receive_line(Emitter *emitter) {
  const IrFunction *function = emitter->function;
  if (function->line != IR_CALLERS_LINE)
    return;
  if (!function->is_entry) {
    emitter->callers_line = LLVMBuildLoad2(emitter->builder, emitter->types[IR_I32], passed_line(emitter), "line");
    return;
  }
  LLVMValueRef call = LLVMGetParam(emitter->functions[function->id], 1);
  emitter->callers_line =
      emit_from_word(emitter, LLVMBuildLShr(emitter->builder, call, emit_word(emitter, 32), ""), IR_I32);
}

static void export_constant(Emitter *emitter, const char *symbol, LLVMValueRef contents) {
  LLVMSetLinkage(add_constant(emitter, symbol, contents), LLVMExternalLinkage);
}

static void define_source_files(Emitter *emitter) {
  LlvmValues rows = {0};
  LLVMTypeRef row_type =
      LLVMStructTypeInContext(emitter->context, (LLVMTypeRef[]){emitter->pointer, emitter->word}, 2, false);
  for_each (file, emitter->source->files) {
    LLVMValueRef row[] = {emit_c_string(emitter, file.path), emit_word(emitter, file.line_count)};
    vector_push(emitter->arena, rows, LLVMConstStructInContext(emitter->context, row, COUNT_OF(row), false));
  }
  vector_push(emitter->arena, rows, LLVMConstNull(row_type));
  export_constant(emitter, "rho_source_files", LLVMConstArray2(row_type, rows.items, rows.count));
}

void define_line_tables(Emitter *emitter) {
  define_source_files(emitter);
  Text notes = text_built(emitter->notes);
  export_constant(emitter, "rho_sites", LLVMConstArray2(emitter->word, emitter->sites.items, emitter->sites.count));
  export_constant(emitter, "rho_notes", LLVMConstStringInContext2(emitter->context, notes.bytes, notes.length, false));
}
