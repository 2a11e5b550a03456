// Resolves the names of an Imp program and finds its static errors.
#pragma once

#include "frontend/languages/imp/ast.h"

void imp_check(Resolver *resolver, void *tree);

// Whether the variable exists only because something assigns it, and so may have no value yet.
static inline bool imp_is_implicit(const Binder *binder) {
  return ((const ImpNode *)binder->meaning)->kind == IMP_ASSIGN;
}
