// Between Scheme's values and the data of its front end.
#pragma once

#include "frontend/languages/scheme/datum.h"
#include "runtime/core/notes.h"

typedef struct DataBridge {
  Compilation *compilation;
  RhoNotes data; // by value
  Map values;    // by datum
  RhoValue kept; // a list of all values that were taken or made, so the bridge must lie on the stack
} DataBridge;

// The datum lies in the compilation's arena.
const Datum *loader_datum_of_value(DataBridge *bridge, RhoValue value);

// Gives the very value from which a datum came, if it came from one.
RhoValue loader_value_of_datum(void *bridge, const Datum *datum);
