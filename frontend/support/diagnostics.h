// Errors and warnings about the user's program. They are collected while the phases
// run and printed together, in source order.
#pragma once

#include "frontend/support/compilation.h"

// How many errors, and how many warnings, are kept. The rest are only counted.
enum { DIAGNOSTIC_LIMIT = 20 };

#define REPORTER __attribute__((format(printf, 3, 4)))

void report_error(Compilation *compilation, Position position, const char *format, ...) REPORTER;
void report_warning(Compilation *compilation, Position position, const char *format, ...) REPORTER;

// Adds a second place to look at to the latest error or warning.
void report_note(Compilation *compilation, Position position, const char *format, ...) REPORTER;

// Prints each as `file:line:column: error: message`, the source line and a caret.
void diagnostics_print(Compilation *compilation, FILE *out, bool colour);
