// Parses MicroScala by recursive descent.
#pragma once

#include "frontend/languages/microscala/ast.h"

// Returns a SCALA_OBJECT node.
void *scala_parse(Compilation *compilation, const Source *source);
