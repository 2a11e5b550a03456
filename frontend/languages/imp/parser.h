// Parses Imp.
#pragma once

#include "frontend/languages/imp/ast.h"

// Returns an ImpProgram, which must not be used if a syntax error was reported.
void *imp_parse(Compilation *compilation, const Source *source);
