// The lines of interpreted code. Each is a site whose number is given out again once its code is collected.
#pragma once

#include "runtime/core/errors.h"

typedef struct Places Places;

// The places last as long as `unit`.
Places *places_new(RhoValue unit);

// Returns a copy. The path of a place must be one of these.
const char *places_add_path(Places *places, const char *text);

RhoLine places_add(Places *places, RhoPlace place);
