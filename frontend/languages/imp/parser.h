// Parses Imp by recursive descent.
#pragma once

#include "frontend/languages/imp/ast.h"

// Returns an IMP_PROGRAM node.
void *imp_parse(Compilation *compilation, const Source *source);
