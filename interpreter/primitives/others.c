// The languages that cannot load code. Only -i needs them.
#include "frontend/lama/builtins.h"
#include "frontend/microscala/lower.h"
#include "frontend/sos/lower.h"

#include "interpreter/primitives.h"

// clang-format off
__asm__(START(lama)
#include "frontend/lama/primitives.def"
END(lama));
DESCRIBE(lama, lama_primitives);
__asm__(START(microscala)
#include "frontend/microscala/primitives.def"
END(microscala));
DESCRIBE(microscala, scala_primitives);
__asm__(START(sos)
#include "frontend/sos/primitives.def"
END(sos));
DESCRIBE(sos, sos_primitives);
// clang-format on
