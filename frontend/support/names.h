// Interned names: equal spellings share one zero-terminated copy, so that names
// are compared, and used as keys, by address.
#pragma once

#include "frontend/support/map.h"
#include "frontend/support/text.h"
#include "frontend/support/vector.h"

typedef const char *Name;

typedef struct Names Names;
struct Names {
  Map by_hash;
  Arena *home;          // if not null, all names are kept here, whatever arena a caller gives
  Names *outer;         // if not null, its names count as well
  VECTOR(Text *) added; // those that `outer` lacks
};

Name names_intern(Arena *arena, Names *names, Text spelling);

// Gives the outer names those that it lacks. They keep their addresses, so their arena must last.
void names_pass_outwards(const Names *names);
