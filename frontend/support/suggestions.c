// Finds what a misspelt name was meant to be. text.h declares these functions.
#include "frontend/support/text.h"

#include <assert.h>

enum { LONGEST_SUGGESTION = 40 };

// A word is close enough if it needs at most one edit for so many bytes.
enum { BYTES_PER_EDIT = 3 };

static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

// Whether the first i bytes of `a` and the first j of `b` end in the same two bytes, in opposite orders.
static bool end_swapped(Text a, size_t i, Text b, size_t j) {
  return i > 1 && j > 1 && a.bytes[i - 1] == b.bytes[j - 2] && a.bytes[i - 2] == b.bytes[j - 1];
}

// The fewest insertions, deletions, changes and swaps of neighbours between two words: the restricted
// Damerau-Levenshtein distance, by dynamic programming. From "lenght" to "length" it is 1.
static size_t edit_distance(Text a, Text b) {
  assert(a.length <= LONGEST_SUGGESTION && b.length <= LONGEST_SUGGESTION);
  // cost[i][j] is the distance from the first i bytes of `a` to the first j of `b`.
  size_t cost[LONGEST_SUGGESTION + 1][LONGEST_SUGGESTION + 1];
  for (size_t i = 0; i <= a.length; i++)
    cost[i][0] = i;
  for (size_t j = 0; j <= b.length; j++)
    cost[0][j] = j;
  for (size_t i = 1; i <= a.length; i++)
    for (size_t j = 1; j <= b.length; j++) {
      size_t by_deleting = cost[i - 1][j] + 1;
      size_t by_inserting = cost[i][j - 1] + 1;
      size_t by_changing = cost[i - 1][j - 1];
      if (a.bytes[i - 1] != b.bytes[j - 1])
        by_changing++;
      cost[i][j] = smaller(by_changing, smaller(by_deleting, by_inserting));
      if (end_swapped(a, i, b, j))
        cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
    }
  return cost[a.length][b.length];
}

void suggestion_offer(Suggestion *suggestion, const char *word) {
  Text misspelt = text_of(suggestion->misspelt);
  Text offered = text_of(word);
  if (misspelt.length > LONGEST_SUGGESTION || offered.length > LONGEST_SUGGESTION)
    return;
  size_t distance = edit_distance(misspelt, offered);
  if (distance == 0 || distance > misspelt.length / BYTES_PER_EDIT)
    return;
  if (!suggestion->best || distance < suggestion->distance) {
    suggestion->best = word;
    suggestion->distance = distance;
  }
}

const char *suggestion_phrase(Arena *arena, const Suggestion *suggestion) {
  if (!suggestion->best)
    return "";
  return arena_format(arena, "; did you mean '%s'?", suggestion->best);
}
