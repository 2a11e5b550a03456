// Lists of choices, for the help and for messages.
#include "tools/rhoc/words.h"

const char *words_join(Arena *arena, Words words, const char *conjunction) {
  const char *joined = "";
  for_each (word, words) {
    if (word_index == 0)
      joined = word;
    else if (word_index + 1 < words.count)
      joined = arena_format(arena, "%s, %s", joined, word);
    else
      joined = arena_format(arena, "%s %s %s", joined, conjunction, word);
  }
  return joined;
}

Suggestion words_suggest(Words words, const char *misspelt) {
  Suggestion suggestion = {.misspelt = misspelt};
  for_each (word, words)
    suggestion_offer(&suggestion, word);
  return suggestion;
}
