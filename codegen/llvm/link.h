// Links a program's objects with the runtime, through the system's C compiler.
#pragma once

#include "frontend/support/compilation.h"

typedef struct LinkJob {
  // No path starts with '-' or '@'.
  Paths inputs; // objects, then libraries
  const char *executable;
  bool is_static;
} LinkJob;

// Returns null, or a message for the user.
const char *llvm_link_executable(Arena *arena, LinkJob job);

// Ends a linker that is running. A signal handler may call this.
void llvm_abort_link(void);
