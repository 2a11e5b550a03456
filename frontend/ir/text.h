// The IR as text. What the printer writes, the parser reads back. See docs/ir.md.
#pragma once

#include "frontend/ir/ir.h"

void ir_print(const IrModule *module, FILE *out);

// Finds a primitive by its name, or returns null.
typedef const IrPrimitive *IrPrimitiveFinder(const char *name);

// Parses and verifies a module. Returns null after reporting errors.
IrModule *ir_parse(Compilation *compilation, const Source *source, IrPrimitiveFinder *find_primitive);
