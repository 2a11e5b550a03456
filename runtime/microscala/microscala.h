// The C side of runtime/microscala/contract/primitives.def.
#pragma once

#include "runtime/core/values.h"

#define PRIMITIVE RHO_DECLARE_PRIMITIVE
#include "runtime/microscala/contract/primitives.def"
#undef PRIMITIVE
