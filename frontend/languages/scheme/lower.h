// Scheme: R7RS-small.
#pragma once

#include "frontend/core/language.h"

extern const Language scheme_language;

Core *scheme_lower(CoreBuilder *builder, void *program);
