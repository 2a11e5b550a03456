// Lowers a checked Lama program to the core tree: the last of the language's phases.
#pragma once

#include "frontend/core/language.h"

extern const Language lama_language;
