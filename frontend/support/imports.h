// Finds and reads the further files that a program names.
#pragma once

#include "frontend/support/compilation.h"

// Reads to the end. Returns false, and leaves errno, on a fault or past SOURCE_SIZE_LIMIT.
bool imports_read_stream(Arena *arena, FILE *stream, Text *contents);
bool imports_read_file(Arena *arena, const char *path, Text *contents);

// Returns the path if it names a plain file, and otherwise null.
const char *imports_if_file(const char *path);

// The path up to and including its last slash. It may be empty.
const char *imports_folder_of(Arena *arena, const char *path);

// Returns the path of a file with that name beside a source or in one of the compilation's
// folders, or null.
const char *imports_find(const Compilation *compilation, const Source *beside, const char *name);

// Adds a file to the compilation's sources. Returns null after reporting an error at `mention`.
const Source *imports_load(Compilation *compilation, const char *path, Position mention);
