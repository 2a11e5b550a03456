// Tells Make or Ninja which files a result was made from.
#pragma once

#include "frontend/support/compilation.h"

// Writes a rule for `target`, and an empty one for each import, so that removing one does not stop the build.
void depfile_write(const Compilation *compilation, const char *target, FILE *out);

// The files that the first rule of a depfile needs.
Paths depfile_read(Arena *arena, Text depfile);
