// Finds C functions by name.
#pragma once

#include "runtime/foreign/foreign.h"

// `library` is a path, a file name, a short name such as "m", or empty for the C library.
void *rho_foreign_symbol(RhoForeignCaller caller, const char *library, const char *name);
