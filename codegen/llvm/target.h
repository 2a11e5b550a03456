// The machine that code is generated for.
#pragma once

#include <llvm-c/TargetMachine.h>

// `cpu` is null for the host's. Returns null if LLVM does not know it.
LLVMTargetMachineRef target_machine(const char *cpu, unsigned level);

// Gives the module the machine's triple and data layout.
void target_describe(LLVMTargetMachineRef machine, LLVMModuleRef module);

// Those of runtime/core/contract/processor.def that the CPU has.
uint64_t target_features(LLVMTargetMachineRef machine);

// Another for the same CPU. Threads cannot share one.
LLVMTargetMachineRef target_machine_like(LLVMTargetMachineRef model, unsigned level);
