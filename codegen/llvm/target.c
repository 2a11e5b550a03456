// Makes LLVM's target machines, and finds out about a CPU what its C API does not tell.
#include "codegen/llvm/target.h"

#include "codegen/llvm/cpu.h"

#include <llvm-c/Transforms/PassBuilder.h>
#include <sys/mman.h>
#include <unistd.h>

// Executables are not position-independent, so an address is a short constant.
static LLVMTargetMachineRef create(const char *cpu, const char *features, unsigned level) {
  static const LLVMCodeGenOptLevel efforts[] = {LLVMCodeGenLevelNone, LLVMCodeGenLevelLess, LLVMCodeGenLevelDefault,
                                                LLVMCodeGenLevelAggressive};
  assert(level < COUNT_OF(efforts));
  LLVMInitializeNativeTarget();
  LLVMInitializeNativeAsmPrinter();
  LLVMInitializeNativeAsmParser();
  char *triple = LLVMGetDefaultTargetTriple();
  LLVMTargetRef target;
  char *problem = NULL;
  if (LLVMGetTargetFromTriple(triple, &target, &problem))
    return NULL;
  return LLVMCreateTargetMachine(target, triple, cpu, features, efforts[level], LLVMRelocStatic, LLVMCodeModelSmall);
}

// The C API cannot say whether a CPU is known. LLVM only complains on standard error, so that is listened to.
static LLVMTargetMachineRef create_if_known(const char *cpu, unsigned level) {
  int complaints = memfd_create("complaints", MFD_CLOEXEC);
  int saved = dup(STDERR_FILENO);
  bool is_listening = false;
  if (complaints >= 0 && saved >= 0)
    is_listening = dup2(complaints, STDERR_FILENO) >= 0;
  LLVMTargetMachineRef machine = create(cpu, "", level);
  bool has_complained = is_listening && lseek(complaints, 0, SEEK_CUR) > 0;
  if (saved >= 0) {
    dup2(saved, STDERR_FILENO);
    close(saved);
  }
  if (complaints >= 0)
    close(complaints);
  return has_complained ? NULL : machine;
}

LLVMTargetMachineRef llvm_target_machine(const char *cpu, unsigned level) {
  if (cpu)
    return create_if_known(cpu, level);
  return create(LLVMGetHostCPUName(), LLVMGetHostCPUFeatures(), level);
}

LLVMTargetMachineRef llvm_target_machine_like(LLVMTargetMachineRef model, unsigned level) {
  return create(LLVMGetTargetMachineCPU(model), LLVMGetTargetMachineFeatureString(model), level);
}

void llvm_set_target(LLVMModuleRef module, LLVMTargetMachineRef machine) {
  LLVMSetTarget(module, LLVMGetTargetMachineTriple(machine));
  LLVMSetModuleDataLayout(module, LLVMCreateTargetDataLayout(machine));
}

// Features.

static uint64_t feature_bit(size_t index) { return (uint64_t)1 << index; }

// Leaves the builder in the new function.
static LLVMValueRef start_function(LLVMModuleRef module, LLVMBuilderRef builder, const char *name) {
  LLVMContextRef context = LLVMGetModuleContext(module);
  LLVMTypeRef prototype = LLVMFunctionType(LLVMVoidTypeInContext(context), NULL, 0, false);
  LLVMValueRef function = LLVMAddFunction(module, name, prototype);
  LLVMPositionBuilderAtEnd(builder, LLVMAppendBasicBlockInContext(context, function, ""));
  return function;
}

// Each probe is an empty function that needs one feature, and is named after it. One more function calls them all.
static void add_probes(LLVMModuleRef module) {
  LLVMBuilderRef builder = LLVMCreateBuilderInContext(LLVMGetModuleContext(module));
  for (size_t i = 0; i < llvm_cpu_feature_count; i++) {
    LLVMValueRef probe = start_function(module, builder, llvm_cpu_features[i]);
    LLVMAddTargetDependentFunctionAttr(probe, "target-cpu", llvm_baseline_cpu);
    LLVMAddTargetDependentFunctionAttr(probe, "target-features", llvm_cpu_features[i]);
    LLVMBuildRetVoid(builder);
  }
  start_function(module, builder, "caller");
  for (size_t i = 0; i < llvm_cpu_feature_count; i++) {
    LLVMValueRef probe = LLVMGetNamedFunction(module, llvm_cpu_features[i]);
    LLVMBuildCall2(builder, LLVMGlobalGetValueType(probe), probe, NULL, 0, "");
  }
  LLVMBuildRetVoid(builder);
  LLVMDisposeBuilder(builder);
}

// The C API cannot list the features of a named CPU. But LLVM inlines a function that needs a
// feature only if the caller's CPU has it.
static uint64_t probe_features(LLVMTargetMachineRef machine) {
  LLVMContextRef context = LLVMContextCreate();
  LLVMModuleRef module = LLVMModuleCreateWithNameInContext("probes", context);
  llvm_set_target(module, machine);
  add_probes(module);
  LLVMRunPasses(module, "cgscc(inline)", machine, LLVMCreatePassBuilderOptions());
  uint64_t found = 0;
  for (size_t i = 0; i < llvm_cpu_feature_count; i++) {
    LLVMValueRef probe = LLVMGetNamedFunction(module, llvm_cpu_features[i]);
    bool was_inlined = !LLVMGetFirstUse(probe);
    if (was_inlined)
      found |= feature_bit(i);
  }
  LLVMContextDispose(context);
  return found;
}

// The list is like "+sse3,-avx,+bmi".
static bool is_listed(const char *list, const char *feature) {
  while (*list) {
    Text item = {list, strcspn(list, ",")};
    if (text_equal(item, text_of(feature)))
      return true;
    list += item.length;
    if (*list == ',')
      list++;
  }
  return false;
}

uint64_t llvm_target_features(LLVMTargetMachineRef machine) {
  const char *list = LLVMGetTargetMachineFeatureString(machine);
  if (!*list)
    return probe_features(machine);
  uint64_t found = 0;
  for (size_t i = 0; i < llvm_cpu_feature_count; i++)
    if (is_listed(list, llvm_cpu_features[i]))
      found |= feature_bit(i);
  return found;
}
