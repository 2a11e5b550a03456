// Lowers a checked Imp program to the core tree. Every number is an i64.
#pragma once

#include "frontend/core/language.h"

extern const Language imp_language;
