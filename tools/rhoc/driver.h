// The state of one run of the compiler, and what all its steps use. compile.c has the steps in their order.
#pragma once

#include "tools/rhoc/options.h"
#include "tools/rhoc/output.h"

typedef struct Driver {
  Arena *arena;
  const Options *options;
  const ProductInfo *product;
  Compilation compilation;
  PackedUnit unit;               // if the options ask for one
  Paths c_objects, c_libraries;  // to link with the program; see c_files.h
  double started, phase_started; // in milliseconds
} Driver;

Driver driver_start(Arena *arena, const Options *options);

// For --time, shows how long the phase took. Ends the compiler if the program has errors.
void driver_end_phase(Driver *driver, const char *name);
void driver_show_total_time(const Driver *driver);

void driver_print_diagnostics(Driver *driver);

// Ends the compiler, because its own `step` broke a rule of the IR.
__attribute__((noreturn)) void driver_fail_unsound(const char *step, const char *fault);

Output driver_open_product(const Driver *driver);

// Opens a further output. Ends the compiler if that would replace a source or the product.
Output driver_open_extra(const Driver *driver, const char *path);
