#include "frontend/ir/primitives.h"

#include "tools/loader/primitives.h"

// clang-format off
__asm__(START(shared)
#include "runtime/core/contract/primitives.def"
END(shared));
DESCRIBE(shared, ir_primitives);
// clang-format on
