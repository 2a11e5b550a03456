// How a run-time error finds its place in the source. runtime/core/errors.h has the other side.
#include "codegen/llvm/emitter.h"

static uint32_t offset_of_note(Emitter *emitter, Name note) {
  uint32_t *offset = map_get(&emitter->program->note_offsets, key_of_pointer(note));
  if (!offset) {
    offset = arena_new(emitter->arena, uint32_t, emitter->program->notes.count);
    map_put(emitter->arena, &emitter->program->note_offsets, key_of_pointer(note), offset);
    text_append(emitter->arena, &emitter->program->notes, (Text){note, strlen(note) + 1});
  }
  return *offset;
}

static RhoLine site_of(Emitter *emitter, RhoLine line, Name note) {
  Program *program = emitter->program;
  if (!note)
    return line;
  uint64_t site = key_of_pair(offset_of_note(emitter, note), line);
  RhoLine *number = map_get(&program->site_numbers, site);
  if (!number) {
    number = arena_new(emitter->arena, RhoLine, RHO_FIRST_SITE + program->sites.count);
    map_put(emitter->arena, &program->site_numbers, site, number);
    vector_push(emitter->arena, program->sites, site);
  }
  return *number;
}

LLVMValueRef emit_line(Emitter *emitter, const IrInstruction *instruction) {
  return instruction->line == IR_CALLERS_LINE
             ? emitter->callers_line
             : emit_half_word(emitter, site_of(emitter, instruction->line, instruction->note));
}

static LLVMValueRef latest_call(Emitter *emitter) {
  return runtime_variable(emitter, "rho_latest_call", emitter->pointer);
}

LLVMValueRef record_call(Emitter *emitter, const IrInstruction *call) {
  LLVMBuilderRef builder = emitter->builder;
  LLVMValueRef record = emitter->call_record = emitter->call_record ?: emit_frame_words(emitter, 2);
  LLVMValueRef earlier = LLVMBuildLoad2(builder, emitter->pointer, latest_call(emitter), "earlier");
  LLVMValueRef second =
      LLVMBuildInBoundsGEP2(builder, emitter->word, record, (LLVMValueRef[]){emit_word(emitter, 1)}, 1, "");
  LLVMBuildStore(builder, earlier, record);
  LLVMBuildStore(builder, emit_to_word(emitter, emit_line(emitter, call)), second);
  LLVMBuildStore(builder, record, latest_call(emitter));
  return earlier;
}

void forget_call(Emitter *emitter, LLVMValueRef earlier) {
  LLVMBuildStore(emitter->builder, earlier, latest_call(emitter));
}

void mark_call(Emitter *emitter, const IrInstruction *call, bool starts) {
  Name caller = emitter->function->source_name;
  if (!emitter->debug || emitter->source->records_calls || !caller || call->line == IR_CALLERS_LINE ||
      (call->op != OP_CALL && call->op != OP_APPLY))
    return;
  RhoLine site = starts ? site_of(emitter, call->line, caller) : 0;
  emit_assembly(
      emitter,
      arena_format(emitter->arena, "1: .pushsection rho_calls, \"aR\"; .balign 4; .long 1b, %u; .popsection", site),
      "");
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
  LLVMValueRef call = LLVMGetParam(function_symbol(emitter, function), 1);
  emitter->callers_line =
      emit_from_word(emitter, LLVMBuildLShr(emitter->builder, call, emit_word(emitter, 32), ""), IR_I32);
}

// The rows are an address and a word each, and end with zeros.
static void export_table(Emitter *emitter, const char *symbol, LlvmValues cells) {
  LlvmValues words = {0};
  for_each (cell, cells)
    vector_push(emitter->arena, words, cell_index % 2 ? cell : LLVMConstPtrToInt(cell, emitter->word));
  while (words.count < cells.count + 2)
    vector_push(emitter->arena, words, emit_word(emitter, 0));
  export_constant(emitter->module, symbol, LLVMConstArray2(emitter->word, words.items, words.count));
}

void define_line_tables(Emitter *emitter) {
  LlvmValues files = {0};
  for_each (file, emitter->source->files) {
    vector_push(emitter->arena, files, emit_c_string(emitter, file.path));
    vector_push(emitter->arena, files, emit_word(emitter, file.line_count));
  }
  export_table(emitter, "rho_source_files", files);
  LlvmValues entries = {0};
  for_each (function, emitter->source->functions)
    if (function->is_entry && emitter->source->records_calls) {
      vector_push(emitter->arena, entries, function_symbol(emitter, function));
      vector_push(emitter->arena, entries, emit_word(emitter, site_of(emitter, function->line, function->note)));
    }
  export_table(emitter, "rho_entries", entries);
  Text notes = text_built(emitter->program->notes);
  LlvmValues sites = {0};
  for_each (site, emitter->program->sites)
    vector_push(emitter->arena, sites, emit_word(emitter, site));
  export_constant(emitter->module, "rho_sites", LLVMConstArray2(emitter->word, sites.items, sites.count));
  export_constant(emitter->module, "rho_notes",
                  LLVMConstStringInContext2(emitter->context, notes.bytes, notes.length, false));
}
