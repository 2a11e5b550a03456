// Which temporaries are still needed at a point of a function.
#pragma once

#include "frontend/ir/ir.h"

// Returns, for each primitive with the flag SEES_FRAME, the IrValues of type value that are
// used after it. The blocks must be as ir_analyse_flow leaves them.
Map ir_find_live_values(const IrFunction *function);
