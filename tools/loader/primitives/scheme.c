#include "frontend/languages/scheme/ast.h"

#include "tools/loader/primitives.h"

// Loaded code cannot name these, so they do not make a program link libffi.
__asm__(".weak rho_scheme_foreign_start, rho_scheme_foreign_function, rho_scheme_foreign_callback\n"
        ".weak rho_scheme_foreign_get, rho_scheme_foreign_set, rho_scheme_foreign_string\n"
        ".weak rho_scheme_foreign_size_of, rho_scheme_foreign_errno");

// clang-format off
__asm__(START(scheme)
#include "runtime/scheme/contract/primitives.def"
END(scheme));
DESCRIBE(scheme, scheme_primitives);
// clang-format on
