// Finds the units that a Lama program imports: as source, as an object that `-c` wrote, or in
// the standard library. The program is compiled whole, so each is parsed, once.
#pragma once

#include "frontend/languages/lama/ast.h"

// Returns the program: a LamaProgram.
void *lama_parse(Compilation *compilation, const Source *source);

// Returns the unit, parsed. Returns null after reporting an error at `mention`.
LamaUnit *lama_import(LamaProgram *program, const LamaUnit *importer, Name name, Position mention);
