// The C side of runtime/scheme/contract/primitives.def. A primitive that is named after a standard
// procedure does its job, and checks its arguments; the others are described here.
// numbers.h and ports.h have more.
#pragma once

#include "runtime/scheme/values.h"

#define PRIMITIVE RHO_DECLARE_PRIMITIVE
#include "runtime/scheme/contract/primitives.def"
#undef PRIMITIVE

// program.c

// globals.c. A key is a symbol.

RhoValue rho_scheme_global_or(RhoValue key, RhoValue otherwise);

// tools/loader/scheme.c. These return a procedure that runs the code; the second gives #f past the file's last part.

// foreign.c. See runtime/foreign/foreign.h.

// errors.c

void rho_scheme_catch_bad_calls(void);
RHO_FAILURE void rho_scheme_wrong_values(RhoValue results, RhoValue wanted, RhoLine line);

// fast.c

// equal.c

bool rho_scheme_objects_eqv(RhoValue a, RhoValue b);
bool rho_scheme_structures_equal(RhoValue a, RhoValue b);

// sequences.c. `shape` says whether a vector, a string or a bytevector is meant.

// text.c. `property` is a RhoProperty and `mapping` a RhoCase.
