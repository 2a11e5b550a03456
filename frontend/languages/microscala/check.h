// Resolves the names of a MicroScala program and checks its types.
#pragma once

#include "frontend/languages/microscala/ast.h"

void scala_check(Resolver *resolver, void *tree);

IrType scala_ir_type(ScalaType type);
