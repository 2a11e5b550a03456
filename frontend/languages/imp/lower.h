// Imp, as the rest of the compiler sees it.
#pragma once

#include "frontend/core/language.h"

extern const Language imp_language;
