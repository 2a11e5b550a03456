// Interned names: equal spellings share one zero-terminated copy, so that names
// are compared, and used as keys, by address.
#pragma once

#include "frontend/support/map.h"
#include "frontend/support/text.h"

typedef const char *Name;

typedef struct Names {
  Map by_hash;
  Arena *home; // if not null, all names are kept here, whatever arena a caller gives
} Names;

Name names_intern(Arena *arena, Names *names, Text spelling);
