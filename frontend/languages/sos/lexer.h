// The tokens of SOS.
#pragma once

#include "frontend/support/scanner.h"

extern const Lexicon sos_lexicon;
