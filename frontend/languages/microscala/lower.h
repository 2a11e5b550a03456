// Lowers a checked MicroScala program to the core tree. An Int is an i32. A list is
// pairs, and Nil is the integer 0.
#pragma once

#include "frontend/core/language.h"

extern const Language microscala_language;
extern const IrPrimitive scala_primitives[];
