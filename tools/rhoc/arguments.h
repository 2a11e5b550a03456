// A cursor over the words of the command line. Each `accept` steps over an option if it comes next, and returns
// whether it did.
#pragma once

#include "frontend/support/compilation.h"

typedef struct Arguments {
  Arena *arena;
  char **next; // the last is null
} Arguments;

// Steps over the next word, which there must be.
char *arguments_take(Arguments *arguments);

bool arguments_accept(Arguments *arguments, const char *option);

// Sets the flag if the option is there.
bool arguments_accept_switch(Arguments *arguments, const char *option, bool *flag);

// The value follows at once, as in -oFILE and --emit=KIND, or is the next word. Exits if there is none.
bool arguments_accept_value(Arguments *arguments, const char *option, const char **value);

// The same for an option that may be repeated.
bool arguments_accept_path(Arguments *arguments, const char *option, Paths *paths);
