#include "codegen/target.h"

#include <llvm-c/Core.h>
#include <stdbool.h>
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

void target_describe(LLVMTargetMachineRef machine, LLVMModuleRef module) {
  LLVMSetTarget(module, LLVMGetTargetMachineTriple(machine));
  LLVMSetModuleDataLayout(module, LLVMCreateTargetDataLayout(machine));
}
