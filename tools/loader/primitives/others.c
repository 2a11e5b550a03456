// The languages that cannot load code. Only -i needs them.
#include "frontend/languages/lama/builtins.h"
#include "frontend/languages/microscala/lower.h"
#include "frontend/languages/sos/lower.h"

#include "tools/loader/primitives.h"

// clang-format off
__asm__(START(lama)
#include "runtime/lama/contract/primitives.def"
END(lama));
DESCRIBE(lama, lama_primitives);
__asm__(START(microscala)
#include "runtime/microscala/contract/primitives.def"
END(microscala));
DESCRIBE(microscala, scala_primitives);
__asm__(START(sos)
#include "runtime/sos/contract/primitives.def"
END(sos));
DESCRIBE(sos, sos_primitives);
// clang-format on
