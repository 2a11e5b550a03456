// The tokens of the IR's text form.
#pragma once

#include "frontend/support/scanner.h"

// The character in front of a name says what it names.
typedef enum IrSigil {
  SIGIL_FUNCTION = '@',
  SIGIL_DATA = '$',
  SIGIL_GLOBAL = '^',
  SIGIL_LOCAL = '&',
  SIGIL_TEMPORARY = '%',
  SIGIL_BLOCK = '#',
} IrSigil;

// A TOKEN_SPECIAL is a sigil and a name; its string is the name.
extern const Lexicon ir_lexicon;

// Whether a name may hold this character without being quoted.
bool ir_is_name_character(char c);
