// What the package library needs of the C API. Only a program that can load a C module links that, so it is
// reached through a pointer.
#pragma once

#include "runtime/lua/library/library.h"

typedef enum RhoLookupStatus { RHO_LOOKUP_FOUND, RHO_LOOKUP_NO_LIBRARY, RHO_LOOKUP_NO_FUNCTION } RhoLookupStatus;

typedef struct RhoLookup {
  RhoLookupStatus status;
  RhoValue value; // what was found, or else a message
} RhoLookup;

// Finds a C function in a shared object or, if the path is null, among those that are linked in. A null name only
// loads the object, for those that are loaded later to use, and finds `true`.
typedef RhoLookup RhoFindCFunction(const char *path, const char *name);

// rho_lua_enable_c_modules sets this.
extern RhoFindCFunction *rho_lua_find_c_function;
