// Imp's tokens.
#pragma once

#include "frontend/support/scanner.h"

extern const Lexicon imp_lexicon;
