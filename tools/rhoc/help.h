// What the command says about itself. Each function ends the compiler.
#pragma once

#include "frontend/support/arena.h"

__attribute__((noreturn)) void help_show_usage(Arena *arena);
__attribute__((noreturn)) void help_show_version(void);

// Suggests a known option, if one is spelt much like it.
__attribute__((noreturn)) void help_refuse_option(Arena *arena, const char *option);
