// Parses MicroScala by recursive descent.
#pragma once

#include "frontend/languages/microscala/ast.h"

// Returns a ScalaObject, which must not be used if a syntax error was reported.
void *scala_parse(Compilation *compilation, const Source *source);
