// Resolves the names of an Imp program and finds its static errors.
#pragma once

#include "frontend/languages/imp/ast.h"

// Takes an ImpProgram, and gives each of its names a binder.
void imp_check(Resolver *resolver, void *tree);

// Whether the variable exists only because something assigns it, and so may have no value yet.
bool imp_is_implicit(const Binder *variable);
