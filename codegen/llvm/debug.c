// DWARF: where each function, line and variable of the source has gone.
//
// An instruction knows only its line. So a variable is visible on a range of lines, and ranges
// that nest become nested blocks.
#include "codegen/llvm/emitter.h"

#include <llvm-c/DebugInfo.h>
#include <stdlib.h>
#include <unistd.h>

enum { DW_ATE_BOOLEAN = 2, DW_ATE_FLOAT = 4, DW_ATE_SIGNED = 5, DW_ATE_UNSIGNED = 7 };
enum { DW_OP_DEREF = 0x06, DW_OP_PLUS_UCONST = 0x23 };

typedef struct LineRange LineRange;
struct LineRange {
  RhoLine first, last;
  LLVMMetadataRef scope;
  LineRange *outer;
  VECTOR(LineRange *) inner; // in the order of their first lines
};

struct DebugInfo {
  LLVMDIBuilderRef builder;
  LLVMMetadataRef unit, *files;
  LLVMMetadataRef types[IR_TYPE_COUNT];
  bool optimised;
  // The function being translated.
  LineRange *whole; // null if it has no source
  Map slots;        // by variable
  bool in_prologue;
};

typedef struct FileLine {
  LLVMMetadataRef file;
  unsigned line;
} FileLine;

static FileLine file_line(const Emitter *emitter, RhoLine line) {
  uint32_t file = 0;
  for (; file + 1 < emitter->source->files.count && line > emitter->source->files.items[file].line_count; file++)
    line -= emitter->source->files.items[file].line_count;
  return (FileLine){emitter->debug->files[file], line};
}

static LLVMMetadataRef basic_type(const DebugInfo *debug, const char *name, unsigned bits, unsigned encoding) {
  return LLVMDIBuilderCreateBasicType(debug->builder, name, strlen(name), bits, encoding, LLVMDIFlagZero);
}

// The printers for gdb go by the name of the type of values.
static void make_types(Emitter *emitter, const char *language) {
  DebugInfo *debug = emitter->debug;
  const char *name = arena_format(emitter->arena, "%s_value", language);
  debug->types[IR_BOOL] = basic_type(debug, "bool", 8, DW_ATE_BOOLEAN);
  debug->types[IR_I32] = basic_type(debug, "int", 32, DW_ATE_SIGNED);
  debug->types[IR_I64] = basic_type(debug, "long", 64, DW_ATE_SIGNED);
  debug->types[IR_F64] = basic_type(debug, "double", 64, DW_ATE_FLOAT);
  debug->types[IR_VALUE] = debug->types[IR_MANY] =
      LLVMDIBuilderCreateTypedef(debug->builder, basic_type(debug, "unsigned long", 64, DW_ATE_UNSIGNED), name,
                                 strlen(name), debug->files[0], 0, debug->unit, 0);
}

static void add_flag(Emitter *emitter, const char *name, uint32_t value) {
  LLVMAddModuleFlag(emitter->module, LLVMModuleFlagBehaviorWarning, name, strlen(name),
                    LLVMValueAsMetadata(emit_half_word(emitter, value)));
}

static void describe_global(Emitter *emitter, const IrVariable *global) {
  const DebugInfo *debug = emitter->debug;
  FileLine place = file_line(emitter, global->origin->line);
  LLVMMetadataRef description = LLVMDIBuilderCreateGlobalVariableExpression(
      debug->builder, debug->unit, global->origin->name, strlen(global->origin->name), "", 0, place.file, place.line,
      debug->types[global->type], true, LLVMDIBuilderCreateExpression(debug->builder, NULL, 0), NULL, 0);
  LLVMGlobalSetMetadata(global_symbol(emitter, global), LLVMGetMDKindIDInContext(emitter->context, "dbg", 3),
                        description);
}

// gdb runs a script that it finds in this section, if the user trusts the executable.
static void embed_script(Emitter *emitter, const char *script) {
  const char *entry = arena_format(emitter->arena, "\4rhoc-gdb.py\n%s", script);
  TextBuilder code = {0};
  text_append(emitter->arena, &code, text_of(".pushsection .debug_gdb_scripts, \"MS\", @progbits, 1\n.byte "));
  for (; *entry; entry++)
    text_append(emitter->arena, &code, text_of(arena_format(emitter->arena, "%d,", (unsigned char)*entry)));
  text_append(emitter->arena, &code, text_of("0\n.popsection\n"));
  LLVMAppendModuleInlineAsm(emitter->module, code.items, code.count);
}

void debug_start(Emitter *emitter) {
  const IrModule *source = emitter->source;
  DebugInfo *debug = emitter->debug =
      arena_new(emitter->arena, DebugInfo, LLVMCreateDIBuilder(emitter->module),
                .files = arena_array(emitter->arena, LLVMMetadataRef, source->files.count),
                .optimised = !emitter->part->is_plain);
  char *folder = getcwd(NULL, 0);
  for_each (file, source->files)
    debug->files[file_index] = LLVMDIBuilderCreateFile(debug->builder, file.path, strlen(file.path), folder ?: "",
                                                       folder ? strlen(folder) : 0);
  free(folder);
  debug->unit = LLVMDIBuilderCreateCompileUnit(debug->builder, LLVMDWARFSourceLanguageC11, debug->files[0], "rhoc", 4,
                                               debug->optimised, "", 0, 0, "", 0, LLVMDWARFEmissionFull, 0, false,
                                               false, "", 0, "", 0);
  add_flag(emitter, "Dwarf Version", 4);
  add_flag(emitter, "Debug Info Version", LLVMDebugMetadataVersion());
  make_types(emitter, emitter->program->options->language);
}

void debug_describe_globals(Emitter *emitter) {
  for_each (global, emitter->source->globals)
    if (global->origin)
      describe_global(emitter, global);
  embed_script(emitter, emitter->program->options->debugger_script);
}

void debug_finish(Emitter *emitter) { LLVMDIBuilderFinalize(emitter->debug->builder); }

// Functions.

static LineRange *innermost_range(LineRange *range, RhoLine line) {
  for (;;) {
    uint32_t low = 0;
    for (uint32_t high = range->inner.count; low < high;) {
      uint32_t middle = low + (high - low) / 2;
      if (range->inner.items[middle]->first <= line)
        low = middle + 1;
      else
        high = middle;
    }
    if (low == 0 || range->inner.items[low - 1]->last < line)
      return range;
    range = range->inner.items[low - 1];
  }
}

static LLVMMetadataRef location_in(const Emitter *emitter, const LineRange *range, RhoLine line) {
  FileLine place = file_line(emitter, line);
  LLVMMetadataRef scope = range->scope;
  if (line && place.file != LLVMDIScopeGetFile(scope))
    scope = LLVMDIBuilderCreateLexicalBlockFile(emitter->debug->builder, scope, place.file, 0);
  return LLVMDIBuilderCreateDebugLocation(emitter->context, place.line, 0, scope, NULL);
}

static void declare_variable(Emitter *emitter, const IrVariable *variable, const LineRange *range) {
  DebugInfo *debug = emitter->debug;
  const IrOrigin *origin = variable->origin;
  FileLine place = file_line(emitter, origin->line);
  LLVMMetadataRef type = debug->types[origin->type];
  size_t length = strlen(origin->name);
  LLVMMetadataRef description =
      origin->parameter ? LLVMDIBuilderCreateParameterVariable(debug->builder, range->scope, origin->name, length,
                                                               origin->parameter, place.file, place.line, type, true, 0)
                        : LLVMDIBuilderCreateAutoVariable(debug->builder, range->scope, origin->name, length,
                                                          place.file, place.line, type, true, 0, 0);
  LLVMValueRef slot = LLVMBuildAlloca(emitter->builder, emitter->types[variable->type], origin->name);
  uint64_t into_cell[] = {DW_OP_DEREF, DW_OP_PLUS_UCONST, sizeof(RhoObject)};
  LLVMDIBuilderInsertDeclareRecordAtEnd(
      debug->builder, slot, description,
      LLVMDIBuilderCreateExpression(debug->builder, into_cell, origin->in_cell ? COUNT_OF(into_cell) : 0),
      location_in(emitter, range, origin->line), LLVMGetInsertBlock(emitter->builder));
  LLVMBuildStore(emitter->builder, LLVMConstNull(emitter->types[variable->type]), slot);
  map_put(emitter->arena, &debug->slots, key_of_pointer(variable), slot);
}

static int compare_visibility(const void *left, const void *right) {
  const IrVariable *a = *(IrVariable *const *)left;
  const IrVariable *b = *(IrVariable *const *)right;
  if (a->origin->visible_from != b->origin->visible_from)
    return a->origin->visible_from < b->origin->visible_from ? -1 : 1;
  if (a->origin->visible_to != b->origin->visible_to)
    return a->origin->visible_to > b->origin->visible_to ? -1 : 1;
  return (a->id > b->id) - (a->id < b->id);
}

static void declare_variables(Emitter *emitter) {
  DebugInfo *debug = emitter->debug;
  VECTOR(IrVariable *) variables = {0};
  Map seen = {0};
  for_each (block, emitter->function->blocks)
    for_each (instruction, block->instructions)
      if (instruction->op == OP_SHOW && instruction->variable &&
          !map_get(&seen, key_of_pointer(instruction->variable))) {
        map_put(emitter->arena, &seen, key_of_pointer(instruction->variable), instruction);
        vector_push(emitter->arena, variables, instruction->variable);
      }
  if (variables.count > 0)
    qsort(variables.items, variables.count, sizeof(IrVariable *), compare_visibility);
  LineRange *range = debug->whole;
  for_each (variable, variables) {
    const IrOrigin *origin = variable->origin;
    while (range->last < origin->visible_to)
      range = range->outer;
    if (origin->visible_from != range->first || origin->visible_to != range->last) {
      FileLine place = file_line(emitter, origin->visible_from);
      LLVMMetadataRef scope = LLVMDIBuilderCreateLexicalBlock(debug->builder, range->scope, place.file, place.line, 0);
      vector_push(
          emitter->arena, range->inner,
          arena_new(emitter->arena, LineRange, origin->visible_from, origin->visible_to, scope, .outer = range));
      range = vector_last(range->inner);
    }
    declare_variable(emitter, variable, range);
  }
}

void debug_enter_function(Emitter *emitter) {
  DebugInfo *debug = emitter->debug;
  const IrFunction *function = emitter->function;
  debug->whole = NULL;
  if (!function->source_name || function->line == IR_CALLERS_LINE)
    return;
  FileLine place = file_line(emitter, function->line ?: 1);
  LLVMMetadataRef type =
      LLVMDIBuilderCreateSubroutineType(debug->builder, place.file, &debug->types[function->result], 1, LLVMDIFlagZero);
  LLVMMetadataRef subprogram = LLVMDIBuilderCreateFunction(
      debug->builder, place.file, function->source_name, strlen(function->source_name), "", 0, place.file, place.line,
      type, true, true, place.line, LLVMDIFlagPrototyped, debug->optimised);
  LLVMSetSubprogram(function_symbol(emitter, function), subprogram);
  debug->whole = arena_new(emitter->arena, LineRange, 0, UINT32_MAX, .scope = subprogram);
  debug->slots = (Map){0};
  debug->in_prologue = true;
  declare_variables(emitter);
}

// Code has no line until the parameters can be seen. A breakpoint on the function goes to the first that has one.
void debug_locate(Emitter *emitter, const IrInstruction *instruction) {
  DebugInfo *debug = emitter->debug;
  bool may_be_prologue = instruction->op == OP_FIELD || instruction->op == OP_OBJECT ||
                         (instruction->op == OP_SHOW && instruction->variable) ||
                         (instruction->op == OP_PRIMITIVE && instruction->line == emitter->function->line);
  debug->in_prologue &= may_be_prologue;
  if (!debug->whole || debug->in_prologue)
    return;
  RhoLine line = instruction->line == IR_CALLERS_LINE ? 0 : instruction->line;
  LLVMSetCurrentDebugLocation2(emitter->builder, location_in(emitter, innermost_range(debug->whole, line), line));
}

void debug_show(Emitter *emitter, const IrInstruction *show) {
  const DebugInfo *debug = emitter->debug;
  if (!debug || !debug->whole)
    return;
  if (show->variable)
    LLVMBuildStore(emitter->builder, emit_operand(emitter, show->operands.items[0]),
                   map_get(&debug->slots, key_of_pointer(show->variable)));
  else if (!debug->optimised)
    emit_assembly(emitter, "nop", "");
}
