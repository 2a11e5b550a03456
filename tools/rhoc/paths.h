// Makes the names of outputs from other names. Nothing here looks at the file system.
#pragma once

#include "frontend/support/text.h"

// The end of the file's name from its last dot on, or "" if it has none.
const char *path_extension(const char *path);

// The same path with another extension, which comes with its dot.
const char *path_with_extension(Arena *arena, const char *path, const char *extension);

// A file in the current folder: "src/game.lua" and ".o" give "./game.o". The extension of an executable is "".
const char *path_named_after(Arena *arena, const char *input, const char *extension);
