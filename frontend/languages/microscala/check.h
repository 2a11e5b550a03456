// Resolves the names of a MicroScala program and checks its types.
#pragma once

#include "frontend/languages/microscala/ast.h"

// Takes a ScalaObject, and gives each of its names a binder and each expression a type.
void scala_check(Resolver *resolver, void *tree);

// What holds a value of a type, which must be known.
IrType scala_ir_type(ScalaType type);
