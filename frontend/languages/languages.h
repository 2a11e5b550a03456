// The table of languages.
#pragma once

#include "frontend/core/language.h"

// It ends with null.
extern const Language *const languages[];

// Each returns null if there is none. An extension comes without its dot, in either case.
const Language *language_named(const char *name);
const Language *language_with_extension(const char *extension);

// Finds a primitive by its name, among the shared ones and those of every language.
const IrPrimitive *language_find_primitive(const char *name);
