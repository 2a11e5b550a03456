// Syntax errors of loaded chunks, in the words of lua5.4. Programs match on them: a prompt
// goes on reading if one ends in "<eof>".
#pragma once

#include "frontend/support/diagnostics.h"

// Words the first error since the mark. There must be one.
const char *front_lua_word_error(const Compilation *compilation, DiagnosticMark mark);
