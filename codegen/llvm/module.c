// Declares a program's functions, globals and data to LLVM. Their symbols have prefixes,
// so that a function named `memset` or `main` cannot be taken for C's.
#include "codegen/llvm/emitter.h"

LLVMValueRef emit_word(Emitter *emitter, uint64_t bits) { return LLVMConstInt(emitter->word, bits, false); }

LLVMValueRef emit_half_word(Emitter *emitter, uint32_t bits) {
  return LLVMConstInt(emitter->types[IR_I32], bits, false);
}

static LLVMValueRef data_symbol(Emitter *emitter, const IrData *data);

LLVMValueRef emit_operand(Emitter *emitter, const IrValue *value) {
  if (value->kind == VALUE_TEMPORARY)
    return emitter->temporaries[value->id];
  if (value->kind == VALUE_DATA)
    return LLVMConstPtrToInt(data_symbol(emitter, value->data), emitter->word);
  LLVMValueRef word = emit_word(emitter, (uint64_t)value->bits);
  LLVMTypeRef type = emitter->types[value->type];
  return value->type == IR_F64 ? LLVMConstBitCast(word, type) : LLVMConstTruncOrBitCast(word, type);
}

LLVMValueRef runtime_variable(Emitter *emitter, const char *symbol, LLVMTypeRef type) {
  return LLVMGetNamedGlobal(emitter->module, symbol) ?: LLVMAddGlobal(emitter->module, type, symbol);
}

LLVMValueRef add_constant(Emitter *emitter, const char *name, LLVMValueRef contents) {
  LLVMValueRef global = LLVMAddGlobal(emitter->module, LLVMTypeOf(contents), name);
  LLVMSetInitializer(global, contents);
  LLVMSetGlobalConstant(global, true);
  LLVMSetLinkage(global, LLVMPrivateLinkage);
  return global;
}

void export_constant(LLVMModuleRef module, const char *symbol, LLVMValueRef contents) {
  LLVMValueRef global = LLVMAddGlobal(module, LLVMTypeOf(contents), symbol);
  LLVMSetInitializer(global, contents);
  LLVMSetGlobalConstant(global, true);
}

void emit_assembly(Emitter *emitter, const char *code, const char *constraints) {
  LLVMTypeRef type = LLVMFunctionType(emitter->types[IR_VOID], NULL, 0, false);
  LLVMBuildCall2(emitter->builder, type,
                 LLVMGetInlineAsm(type, code, strlen(code), constraints, strlen(constraints), true, false,
                                  LLVMInlineAsmDialectATT, false),
                 NULL, 0, "");
}

LLVMValueRef emit_c_string(Emitter *emitter, const char *text) {
  LLVMValueRef string =
      add_constant(emitter, "text", LLVMConstStringInContext2(emitter->context, text, strlen(text), false));
  LLVMSetUnnamedAddress(string, LLVMGlobalUnnamedAddr);
  return string;
}

static LLVMAttributeRef attribute_named(LLVMContextRef context, const char *name) {
  return LLVMCreateEnumAttribute(context, LLVMGetEnumAttributeKindForName(name, strlen(name)), 0);
}

void add_attribute(LLVMValueRef function, LLVMAttributeIndex index, const char *name) {
  LLVMAddAttributeAtIndex(function, index, attribute_named(LLVMGetTypeContext(LLVMTypeOf(function)), name));
}

static LLVMValueRef declare_runtime_function(Emitter *emitter, const char *symbol, LLVMTypeRef result,
                                             LlvmValues arguments, unsigned flags) {
  LLVMTypeRef *types = arena_array(emitter->arena, LLVMTypeRef, arguments.count);
  for_each (argument, arguments)
    types[argument_index] = LLVMTypeOf(argument);
  LLVMValueRef function =
      LLVMAddFunction(emitter->module, symbol, LLVMFunctionType(result, types, arguments.count, false));
  for (uint32_t i = 0; i < arguments.count; i++)
    if (types[i] == emitter->types[IR_BOOL])
      add_attribute(function, i + 1, "zeroext");
  add_attribute(function, LLVMAttributeFunctionIndex, "nounwind");
  if (flags & NEVER_RETURNS) {
    add_attribute(function, LLVMAttributeFunctionIndex, "noreturn");
    add_attribute(function, LLVMAttributeFunctionIndex, "cold");
  }
  return function;
}

LLVMValueRef emit_runtime_call(Emitter *emitter, const char *name, LLVMTypeRef result, LlvmValues arguments,
                               unsigned flags) {
  char symbol[96];
  snprintf(symbol, sizeof symbol, "rho_%s", name);
  LLVMValueRef function = LLVMGetNamedFunction(emitter->module, symbol);
  if (!function)
    function = declare_runtime_function(emitter, symbol, result, arguments, flags);
  LLVMValueRef call = LLVMBuildCall2(emitter->builder, LLVMGlobalGetValueType(function), function, arguments.items,
                                     arguments.count, "");
  if (emitter->block->runs_once && !(flags & (PURE | TESTS_KIND)))
    LLVMAddCallSiteAttribute(call, LLVMAttributeFunctionIndex, attribute_named(emitter->context, "noinline"));
  return call;
}

static void make_types(Emitter *emitter) {
  LLVMContextRef context = emitter->context;
  LLVMTypeRef word = emitter->word = LLVMInt64TypeInContext(context);
  LLVMTypeRef words[] = {word, word, word, word, word, word};
  emitter->pointer = LLVMPointerTypeInContext(context, 0);
  emitter->types[IR_VOID] = LLVMVoidTypeInContext(context);
  emitter->types[IR_BOOL] = LLVMInt1TypeInContext(context);
  emitter->types[IR_I32] = LLVMInt32TypeInContext(context);
  emitter->types[IR_I64] = emitter->types[IR_VALUE] = word;
  emitter->types[IR_F64] = LLVMDoubleTypeInContext(context);
  emitter->types[IR_MANY] = LLVMStructTypeInContext(context, words, 2, false);
  emitter->uniform_prototype = LLVMFunctionType(emitter->types[IR_MANY], words, COUNT_OF(words), false);
}

static LLVMMetadataRef alias_type(Emitter *emitter, const char *name, LLVMMetadataRef parent) {
  LLVMMetadataRef parts[] = {LLVMMDStringInContext2(emitter->context, name, strlen(name)), parent,
                             LLVMValueAsMetadata(emit_word(emitter, 0))};
  return LLVMMDNodeInContext2(emitter->context, parts, parent ? 3 : 1);
}

static void make_regions(Emitter *emitter) {
  static const char *const names[REGION_COUNT] = {"long", "int", "global"};
  LLVMMetadataRef any = alias_type(emitter, "omnipotent char", alias_type(emitter, "Simple C/C++ TBAA", NULL));
  for (size_t i = 0; i < REGION_COUNT; i++) {
    LLVMMetadataRef type = alias_type(emitter, names[i], any);
    LLVMMetadataRef tag[] = {type, type, LLVMValueAsMetadata(emit_word(emitter, 0))};
    emitter->regions[i] =
        LLVMMetadataAsValue(emitter->context, LLVMMDNodeInContext2(emitter->context, tag, COUNT_OF(tag)));
  }
}

static LLVMTypeRef natural_prototype(Emitter *emitter, const IrFunction *function) {
  IrValues parameters = ir_parameters(function);
  LLVMTypeRef *types = arena_array(emitter->arena, LLVMTypeRef, parameters.count);
  for_each (parameter, parameters)
    types[parameter_index] = emitter->types[parameter->type];
  return LLVMFunctionType(emitter->types[function->result], types, parameters.count, false);
}

static LLVMValueRef add_function(Emitter *emitter, const char *symbol, LLVMTypeRef prototype) {
  LLVMValueRef function = LLVMAddFunction(emitter->module, symbol, prototype);
  add_attribute(function, LLVMAttributeFunctionIndex, "nounwind");
  // A frame larger than the stack's guard must not step over it.
  LLVMAddTargetDependentFunctionAttr(function, "probe-stack", "inline-asm");
  if (emitter->keeps_frame_pointers)
    LLVMAddTargetDependentFunctionAttr(function, "frame-pointer", "non-leaf");
  return function;
}

static bool is_divided(const Emitter *emitter) { return emitter->program->plan.parts.count > 1; }
static bool has_tables(const Emitter *emitter) { return emitter->part == vector_last(emitter->program->plan.parts); }

// Keeps a symbol within this part, or within the program.
static void link_within(LLVMValueRef symbol, bool is_shared) {
  LLVMSetLinkage(symbol, is_shared ? LLVMExternalLinkage : LLVMInternalLinkage);
  LLVMSetVisibility(symbol, is_shared ? LLVMHiddenVisibility : LLVMDefaultVisibility);
}

static LLVMValueRef declare_function(Emitter *emitter, const IrFunction *function) {
  bool uniform = emitter->program->conventions[function->id].uniform;
  LLVMValueRef declared = add_function(emitter, arena_format(emitter->arena, "fn.%s", function->name),
                                       uniform ? emitter->uniform_prototype : natural_prototype(emitter, function));
  link_within(declared, emitter->program->plan.is_shared[function->id]);
  if (function->is_piece)
    add_attribute(declared, LLVMAttributeFunctionIndex, "noinline");
  LLVMSetFunctionCallConv(declared, uniform ? LLVMCCallConv : LLVMFastCallConv);
  return declared;
}

static LLVMValueRef declare_global(Emitter *emitter, const IrVariable *variable) {
  LLVMValueRef global = LLVMAddGlobal(emitter->module, emitter->types[variable->type],
                                      arena_format(emitter->arena, "var.%s", variable->name));
  link_within(global, is_divided(emitter));
  if (!has_tables(emitter))
    return global;
  LLVMSetInitializer(global, variable->type == IR_VALUE ? emit_word(emitter, rho_integer(0))
                                                        : LLVMConstNull(emitter->types[variable->type]));
  if (variable->type == IR_VALUE)
    LLVMSetSection(global, "rho_roots");
  return global;
}

static LLVMValueRef declare_data(Emitter *emitter, const IrData *data) {
  LlvmValues fields = {0};
  if (data->function)
    vector_push(emitter->arena, fields, LLVMConstPtrToInt(function_symbol(emitter, data->function), emitter->word));
  for_each (field, data->fields)
    vector_push(emitter->arena, fields, emit_operand(emitter, field));
  bool string = data->shape == RHO_STRING;
  LLVMValueRef parts[] = {
      emit_half_word(emitter, data->shape),
      emit_half_word(emitter, string ? (uint32_t)data->bytes.length : fields.count),
      string ? LLVMConstStringInContext2(emitter->context, data->bytes.bytes, data->bytes.length, false)
             : LLVMConstArray2(emitter->word, fields.items, fields.count)};
  LLVMValueRef object = add_constant(emitter, arena_format(emitter->arena, "data.%s", data->name),
                                     LLVMConstStructInContext(emitter->context, parts, COUNT_OF(parts), false));
  LLVMSetAlignment(object, sizeof(RhoValue));
  // Each part has a copy to look into, and the linker chooses the one that is used.
  if (is_divided(emitter)) {
    link_within(object, true);
    LLVMSetLinkage(object, LLVMLinkOnceODRLinkage);
  }
  return object;
}

static LLVMValueRef known_symbol(const Emitter *emitter, const void *subject) {
  return map_get(&emitter->symbols, key_of_pointer(subject));
}

static LLVMValueRef remember(Emitter *emitter, const void *subject, LLVMValueRef symbol) {
  map_put(emitter->arena, &emitter->symbols, key_of_pointer(subject), symbol);
  return symbol;
}

LLVMValueRef function_symbol(Emitter *emitter, const IrFunction *function) {
  return known_symbol(emitter, function) ?: remember(emitter, function, declare_function(emitter, function));
}

LLVMValueRef global_symbol(Emitter *emitter, const IrVariable *variable) {
  return known_symbol(emitter, variable) ?: remember(emitter, variable, declare_global(emitter, variable));
}

static LLVMValueRef data_symbol(Emitter *emitter, const IrData *data) {
  return known_symbol(emitter, data) ?: remember(emitter, data, declare_data(emitter, data));
}

// The runtime starts the program through rho_main.
static void define_start(Emitter *emitter) {
  LLVMValueRef start = add_function(emitter, "rho_main", LLVMFunctionType(emitter->types[IR_VOID], NULL, 0, false));
  LLVMPositionBuilderAtEnd(emitter->builder, LLVMAppendBasicBlockInContext(emitter->context, start, "start"));
  LLVMValueRef program = function_symbol(emitter, emitter->source->main);
  emitter->block = emitter->source->main->blocks.items[0];
  if (emitter->source->compilation->debugs)
    emit_runtime_call(emitter, "enable_backtraces", emitter->types[IR_VOID], (LlvmValues){0}, 0);
  LlvmValues unused = {0};
  while (unused.count < LLVMCountParams(program))
    vector_push(emitter->arena, unused, emit_word(emitter, 0));
  LLVMValueRef call =
      LLVMBuildCall2(emitter->builder, LLVMGlobalGetValueType(program), program, unused.items, unused.count, "");
  LLVMSetInstructionCallConv(call, LLVMGetFunctionCallConv(program));
  LLVMBuildRetVoid(emitter->builder);
}

static void define_tables(Emitter *emitter) {
  const Program *program = emitter->program;
  for_each (global, emitter->source->globals)
    global_symbol(emitter, global);
  if (emitter->debug)
    debug_describe_globals(emitter);
  LLVMSetCurrentDebugLocation2(emitter->builder, NULL);
  define_start(emitter);
  define_line_tables(emitter);
  export_constant(emitter->module, "rho_processor_name",
                  LLVMConstStringInContext2(emitter->context, program->cpu, strlen(program->cpu), false));
  export_constant(emitter->module, "rho_processor_features", emit_word(emitter, program->cpu_features));
}

LLVMModuleRef emit_module(Program *program, const Part *part, LLVMContextRef context) {
  const IrModule *source = program->source;
  bool debugs = source->compilation->debugs && source->files.count > 0;
  Emitter emitter = {.program = program,
                     .part = part,
                     .arena = source->arena,
                     .source = source,
                     .keeps_frame_pointers = program->reenters || (debugs && !source->records_calls),
                     .context = context,
                     .module = LLVMModuleCreateWithNameInContext("program", context),
                     .builder = LLVMCreateBuilderInContext(context)};
  make_types(&emitter);
  make_regions(&emitter);
  for_each (function, part->functions)
    function_symbol(&emitter, function);
  if (debugs)
    debug_start(&emitter);
  for_each (function, part->functions)
    emit_function(&emitter, function);
  if (has_tables(&emitter))
    define_tables(&emitter);
  if (debugs)
    debug_finish(&emitter);
  LLVMDisposeBuilder(emitter.builder);
  return emitter.module;
}
