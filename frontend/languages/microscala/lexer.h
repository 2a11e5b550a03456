// MicroScala's tokens. Those that only full Scala has are refused by name.
#pragma once

#include "frontend/support/scanner.h"

extern const Lexicon scala_lexicon;
