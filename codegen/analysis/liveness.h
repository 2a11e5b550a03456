// Liveness: which temporaries are still needed at a point of a function.
#pragma once

#include "frontend/ir/ir.h"

// Returns a map from each instruction whose primitive has the flag SEES_FRAME to the IrValues of type value
// that are used after it. The flow must be up to date.
Map analysis_find_live_values(const IrFunction *function);
