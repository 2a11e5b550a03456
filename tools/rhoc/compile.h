// The way from a source file to the product that the options ask for.
#pragma once

#include "tools/rhoc/options.h"

// Exits if anything goes wrong. For --run, returns the path of the executable; otherwise null.
const char *compile_file(Arena *arena, const Options *options);
