// Links a program's object with the runtime, through the system's C compiler.
#pragma once

#include <stdbool.h>

#include "frontend/support/arena.h"

typedef struct LinkJob {
  const char *object, *runtime, *big_integers, *executable; // paths that do not start with '-' or '@'
  const char *foreign_calls;
  bool is_static;
} LinkJob;

// Returns null, or a message for the user.
const char *link_executable(Arena *arena, LinkJob job);

// Ends a linker that is running. A signal handler may call this.
void link_abort(void);
