// The machine that code is generated for.
#pragma once

#include <llvm-c/TargetMachine.h>

// `cpu` is null for the host's. Returns null if LLVM does not know it.
LLVMTargetMachineRef llvm_target_machine(const char *cpu, unsigned level);

// Another for the same CPU. Threads cannot share one.
LLVMTargetMachineRef llvm_target_machine_like(LLVMTargetMachineRef model, unsigned level);

// Gives the module the machine's triple and data layout.
void llvm_set_target(LLVMModuleRef module, LLVMTargetMachineRef machine);

// The set of those llvm_cpu_features that the CPU has.
uint64_t llvm_target_features(LLVMTargetMachineRef machine);
