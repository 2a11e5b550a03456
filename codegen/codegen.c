#include "codegen/codegen.h"

#include "codegen/emitter.h"
#include "codegen/target.h"
#include "frontend/ir/once.h"

#include <llvm-c/Analysis.h>
#include <llvm-c/BitReader.h>
#include <llvm-c/BitWriter.h>
#include <llvm-c/ErrorHandling.h>
#include <llvm-c/Linker.h>
#include <llvm-c/Transforms/PassBuilder.h>

struct Codegen {
  Arena *arena;
  CodegenOptions options;
  LLVMContextRef context;
  LLVMTargetMachineRef machine;
  LLVMModuleRef module;
};

Codegen *codegen_start(Arena *arena, CodegenOptions options, void (*fatal)(const char *reason)) {
  LLVMInstallFatalErrorHandler(fatal);
  LLVMTargetMachineRef machine = target_machine(options.cpu, options.level);
  if (!machine)
    return NULL;
  LLVMContextRef context = LLVMContextCreate();
  LLVMContextSetDiscardValueNames(context, !options.keeps_names);
  return arena_new(arena, Codegen, arena, options, context, machine, NULL);
}

const char *codegen_translate(Codegen *codegen, IrModule *module) {
  ir_find_code_run_once(module);
  codegen->module = emit_module(module, codegen->context, &codegen->options);
  target_describe(codegen->machine, codegen->module);
  const char *cpu = LLVMGetTargetMachineCPU(codegen->machine);
  export_constant(codegen->module, "rho_processor_name",
                  LLVMConstStringInContext2(codegen->context, cpu, strlen(cpu), false));
  export_constant(codegen->module, "rho_processor_features",
                  LLVMConstInt(LLVMInt64TypeInContext(codegen->context), target_features(codegen->machine), false));
  char *fault = NULL;
  if (codegen->options.verifies && LLVMVerifyModule(codegen->module, LLVMReturnStatusAction, &fault))
    return arena_format(codegen->arena, "the LLVM module is not sound: %s", fault);
  return NULL;
}

// The fast paths come in as definitions that the runtime library also has. LLVM then
// reads only those that are used, and drops each once it is inlined.
static const char *link_fast_paths(Codegen *codegen) {
  const char *path = codegen->options.fast_paths;
  LLVMMemoryBufferRef bitcode;
  LLVMModuleRef runtime;
  char *problem = NULL;
  if (LLVMCreateMemoryBufferWithContentsOfFile(path, &bitcode, &problem))
    return arena_format(codegen->arena, "cannot read the runtime '%s': %s", path, problem);
  if (LLVMGetBitcodeModuleInContext2(codegen->context, bitcode, &runtime))
    return arena_format(codegen->arena, "the runtime '%s' is damaged", path);
  for (LLVMValueRef function = LLVMGetFirstFunction(runtime); function; function = LLVMGetNextFunction(function)) {
    if (LLVMIsDeclaration(function) || LLVMGetLinkage(function) != LLVMExternalLinkage)
      continue;
    LLVMSetLinkage(function, LLVMAvailableExternallyLinkage);
    add_attribute(function, LLVMAttributeFunctionIndex, "alwaysinline");
  }
  LLVMSetTarget(runtime, LLVMGetTarget(codegen->module));
  return LLVMLinkModules2(codegen->module, runtime) ? "the runtime does not fit this compiler" : NULL;
}

const char *codegen_optimise(Codegen *codegen) {
  unsigned level = codegen->options.level;
  if (level == 0)
    return NULL;
  const char *problem = link_fast_paths(codegen);
  if (problem)
    return problem;
  LLVMPassBuilderOptionsRef options = LLVMCreatePassBuilderOptions();
  LLVMPassBuilderOptionsSetLoopVectorization(options, level > 1);
  LLVMPassBuilderOptionsSetLoopInterleaving(options, level > 1);
  // Checks give a loop several exits. Unrolling such a loop makes its last turn harder to predict.
  LLVMPassBuilderOptionsSetLoopUnrolling(options, level > 2);
  const char *passes = arena_format(codegen->arena, "always-inline,default<O%u>", level);
  LLVMErrorRef error = LLVMRunPasses(codegen->module, passes, codegen->machine, options);
  LLVMDisposePassBuilderOptions(options);
  return error ? LLVMGetErrorMessage(error) : NULL;
}

void codegen_attach(Codegen *codegen, Text bytes) {
  LLVMValueRef contents = LLVMConstStringInContext2(codegen->context, bytes.bytes, bytes.length, true);
  LLVMValueRef global = LLVMAddGlobal(codegen->module, LLVMTypeOf(contents), "rho.unit");
  LLVMSetInitializer(global, contents);
  LLVMSetGlobalConstant(global, true);
  LLVMSetLinkage(global, LLVMInternalLinkage);
  LLVMSetSection(global, ".rho.unit");
}

const char *codegen_write(Codegen *codegen, CodegenFormat format, FILE *out) {
  if (format == FORMAT_LLVM) {
    char *text = LLVMPrintModuleToString(codegen->module);
    fputs(text, out);
    LLVMDisposeMessage(text);
    return NULL;
  }
  LLVMMemoryBufferRef bytes;
  char *problem = NULL;
  if (format == FORMAT_BITCODE)
    bytes = LLVMWriteBitcodeToMemoryBuffer(codegen->module);
  else if (LLVMTargetMachineEmitToMemoryBuffer(codegen->machine, codegen->module,
                                               format == FORMAT_OBJECT ? LLVMObjectFile : LLVMAssemblyFile, &problem,
                                               &bytes))
    return problem;
  fwrite(LLVMGetBufferStart(bytes), 1, LLVMGetBufferSize(bytes), out);
  LLVMDisposeMemoryBuffer(bytes);
  return NULL;
}
