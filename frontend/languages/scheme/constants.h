// A program's constants. Symbols lie in the executable. Lists, strings and the like can be
// changed, so they are kept as text, and read onto the heap when the program starts.
#pragma once

#include "frontend/languages/scheme/ast.h"

typedef struct Constants {
  CoreBuilder *builder;
  Map symbols_by_name;
  IrValues symbols;
  TextBuilder text;
  uint32_t count; // in the text
  Binder *array;  // of those
} Constants;

Core *scheme_lower_constant(Constants *constants, const Datum *datum);

// What must run first. Call it after all constants are lowered.
Core *scheme_lower_start(Constants *constants, const Program *program);
