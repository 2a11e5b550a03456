// What the fuzzer can aim at. A target aborts when it finds a fault that no sanitizer would.
#pragma once

#include "frontend/core/language.h"

#include <stdint.h>

typedef struct FuzzTarget {
  const char *name;
  const char *extensions; // of the tests that give it first inputs, separated by spaces; "*" is any
  void (*start)(void);    // or null
  void (*run)(Text input);
} FuzzTarget;

// compiler.c. Goes from source text to optimised IR. A null language stands for IR text.
void fuzz_compiler(const Language *language, Text input);

// runtime.c: the parsers that a compiled program has. The last has no name.
extern const FuzzTarget fuzz_runtime_targets[];

__attribute__((noreturn, format(printf, 1, 2))) void fuzz_fail(const char *format, ...);
