#include "frontend/ir/primitives.h"

#include "interpreter/primitives.h"

// clang-format off
__asm__(START(shared)
#include "frontend/ir/primitives.def"
END(shared));
DESCRIBE(shared, ir_primitives);
// clang-format on
