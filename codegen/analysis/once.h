// Finds code that runs at most once. It is not worth making fast, so it is compiled small.
#pragma once

#include "frontend/ir/ir.h"

// Sets `runs_once` in every block: those outside loops, in `main`, in entries marked `once` and in functions
// whose only mention is a call from such a block. Runs ir_analyse_flow.
void ir_find_code_run_once(IrModule *module);

// Returns, by function, how many instructions and data name it.
uint32_t *ir_count_mentions(const IrModule *module);
