// Lua's tokens. A numeral is a TOKEN_SPECIAL, which the parser converts.
#pragma once

#include "frontend/support/scanner.h"

extern const Lexicon front_lua_lexicon;
