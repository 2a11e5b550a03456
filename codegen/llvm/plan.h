// Keeps LLVM's time in proportion to the program. A large one is divided into parts, which are
// compiled side by side, and only so much of it gets the full effort.
#pragma once

#include "frontend/ir/ir.h"

enum { PART_LIMIT = 48 };

typedef struct Part {
  VECTOR(IrFunction *) functions;
  bool is_plain; // compiled quickly, without optimisation
} Part;

typedef struct Plan {
  // If there are several, the last has no functions, but the globals and the tables.
  VECTOR(Part *) parts;
  const Part **part_of; // by function
  bool *is_shared;      // by function: whether another part mentions it
} Plan;

// Also splits long functions, and marks the blocks in which nothing is to be inlined as `runs_once`.
Plan llvm_plan_parts(IrModule *module, bool optimises, bool may_divide);
