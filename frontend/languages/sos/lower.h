// Lowers a checked SOS program to the core tree.
//
// A variable is a plain one, unless its location is passed on or disposed of; then it is
// a cell. An actual for `name` is a closure without parameters. A module is a record of
// its attributes, and a class is a function that returns one.
#pragma once

#include "frontend/core/language.h"

extern const Language sos_language;
extern const IrPrimitive sos_primitives[];
