// Reading sources and writing results. A result appears whole or not at all. Each function
// ends the compiler with a message if it cannot do its job.
#pragma once

#include "frontend/support/text.h"

// "-" is standard input.
Text files_read(Arena *arena, const char *path);

void files_refuse_to_overwrite(const char *output, const char *input);

// Fails if two outputs are one file. `other` may be null.
void files_refuse_to_share(Arena *arena, const char *output, const char *other);

// The path of a file of the runtime, found relative to the compiler.
const char *files_runtime_path(Arena *arena, const char *name);

// A path in a private folder, which is removed at the end.
const char *files_scratch_path(Arena *arena, const char *name);

// A result being written. It takes its place only when it is finished.
typedef struct Output {
  FILE *stream;
  const char *path;
  const char *temporary; // null when writing straight to a device or a pipe
} Output;

// A null path, or "-", is standard output.
Output output_open(Arena *arena, const char *path, bool executable);
void output_copy(Output *output, const char *from);
void output_finish(Output *output);
