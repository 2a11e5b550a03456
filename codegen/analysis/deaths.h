// Where the temporaries of type value die: the places from which on nothing uses them.
#pragma once

#include "frontend/ir/ir.h"

typedef struct BlockDeaths {
  IrValues on_entry; // live at the end of a predecessor, but not here; and the parameters that nothing uses
  IrValues *at;      // by instruction: what it uses for the last time, and those of its results that nothing uses
} BlockDeaths;

// Returns them by block. The flow must be up to date.
BlockDeaths *analysis_find_deaths(const IrFunction *function);
