// Finds code that runs at most once. It is not worth making fast, so it is compiled small.
#pragma once

#include "codegen/analysis/call_graph.h"

// A block runs once if it is outside loops, and in `main`, in an entry marked `once`, or in a function whose only
// mention is a call from such a block. The flow of all functions must be up to date.
//
// The answer is noted in each block's `runs_once`, so that it follows the block through later edits.
void analysis_mark_code_run_once(IrModule *module, const CallGraph *calls);
