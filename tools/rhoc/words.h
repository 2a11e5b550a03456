// Lists of choices, for the help and for messages.
#pragma once

#include "frontend/support/text.h"

typedef VECTOR(const char *) Words;

// "a, b or c", if the conjunction is "or".
const char *words_join(Arena *arena, Words words, const char *conjunction);

// Which of the words was meant, if any.
Suggestion words_suggest(Words words, const char *misspelt);
