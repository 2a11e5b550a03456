#include "codegen/llvm/target.h"

#include <llvm-c/Core.h>
#include <llvm-c/Transforms/PassBuilder.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

// Executables are not position-independent, so an address is a short constant.
static LLVMTargetMachineRef create(const char *cpu, const char *features, unsigned level) {
  LLVMInitializeNativeTarget();
  LLVMInitializeNativeAsmPrinter();
  LLVMInitializeNativeAsmParser();
  char *triple = LLVMGetDefaultTargetTriple();
  LLVMTargetRef target;
  char *problem = NULL;
  if (LLVMGetTargetFromTriple(triple, &target, &problem))
    return NULL;
  return LLVMCreateTargetMachine(target, triple, cpu, features, (LLVMCodeGenOptLevel)level, LLVMRelocStatic,
                                 LLVMCodeModelSmall);
}

// The C API cannot say whether a CPU is known. LLVM only complains on standard error, so that is listened to.
static LLVMTargetMachineRef create_if_known(const char *cpu, unsigned level) {
  int complaints = memfd_create("complaints", MFD_CLOEXEC);
  int saved = dup(STDERR_FILENO);
  bool listening = complaints >= 0 && saved >= 0 && dup2(complaints, STDERR_FILENO) >= 0;
  LLVMTargetMachineRef machine = create(cpu, "", level);
  bool complained = listening && lseek(complaints, 0, SEEK_CUR) > 0;
  if (saved >= 0) {
    dup2(saved, STDERR_FILENO);
    close(saved);
  }
  if (complaints >= 0)
    close(complaints);
  return complained ? NULL : machine;
}

LLVMTargetMachineRef target_machine(const char *cpu, unsigned level) {
  return cpu ? create_if_known(cpu, level) : create(LLVMGetHostCPUName(), LLVMGetHostCPUFeatures(), level);
}

LLVMTargetMachineRef target_machine_like(LLVMTargetMachineRef model, unsigned level) {
  return create(LLVMGetTargetMachineCPU(model), LLVMGetTargetMachineFeatureString(model), level);
}

void target_describe(LLVMTargetMachineRef machine, LLVMModuleRef module) {
  LLVMSetTarget(module, LLVMGetTargetMachineTriple(machine));
  LLVMSetModuleDataLayout(module, LLVMCreateTargetDataLayout(machine));
}

#define FEATURE(name, constant) "+" name,
static const char *const features[] = {
#include "runtime/core/contract/processor.def"
};

enum { FEATURE_COUNT = sizeof features / sizeof *features };

static LLVMValueRef add_probe(LLVMModuleRef module, LLVMBuilderRef builder, const char *name) {
  LLVMContextRef context = LLVMGetModuleContext(module);
  LLVMValueRef function =
      LLVMAddFunction(module, name, LLVMFunctionType(LLVMVoidTypeInContext(context), NULL, 0, false));
  LLVMPositionBuilderAtEnd(builder, LLVMAppendBasicBlockInContext(context, function, ""));
  return function;
}

// The C API cannot list the features of a named CPU. But LLVM inlines a function that needs a
// feature only if the caller's CPU has it.
static uint64_t probe_features(LLVMTargetMachineRef machine) {
  LLVMContextRef context = LLVMContextCreate();
  LLVMModuleRef module = LLVMModuleCreateWithNameInContext("probes", context);
  LLVMBuilderRef builder = LLVMCreateBuilderInContext(context);
  target_describe(machine, module);
  LLVMValueRef probes[FEATURE_COUNT];
  for (size_t i = 0; i < FEATURE_COUNT; i++) {
    probes[i] = add_probe(module, builder, features[i]);
    LLVMAddTargetDependentFunctionAttr(probes[i], "target-cpu", "x86-64");
    LLVMAddTargetDependentFunctionAttr(probes[i], "target-features", features[i]);
    LLVMBuildRetVoid(builder);
  }
  add_probe(module, builder, "caller");
  for (size_t i = 0; i < FEATURE_COUNT; i++)
    LLVMBuildCall2(builder, LLVMGlobalGetValueType(probes[i]), probes[i], NULL, 0, "");
  LLVMBuildRetVoid(builder);
  LLVMRunPasses(module, "cgscc(inline)", machine, LLVMCreatePassBuilderOptions());
  uint64_t found = 0;
  for (size_t i = 0; i < FEATURE_COUNT; i++)
    found |= (uint64_t)!LLVMGetFirstUse(probes[i]) << i;
  LLVMDisposeBuilder(builder);
  LLVMContextDispose(context);
  return found;
}

uint64_t target_features(LLVMTargetMachineRef machine) {
  const char *listed = LLVMGetTargetMachineFeatureString(machine);
  if (!*listed)
    return probe_features(machine);
  uint64_t found = 0;
  for (size_t i = 0; i < FEATURE_COUNT; i++)
    for (const char *at = listed; (at = strstr(at, features[i])); at++)
      found |= (uint64_t)(strcspn(at, ",") == strlen(features[i])) << i;
  return found;
}
