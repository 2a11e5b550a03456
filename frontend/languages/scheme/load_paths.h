// Which file a `load` means. The compiler and the running program both ask.
#pragma once

#include "frontend/support/compilation.h"

// Looks in a folder, which is empty or ends with a slash, for the name as it is and then with ".scm". Returns the
// path, or null.
const char *scheme_find_loaded(Arena *arena, const char *folder, const char *name);
