// String interning, in a map from the hash of a spelling to its one copy.
#include "frontend/support/names.h"

// FNV-1a.
static uint64_t hash_text(Text text) {
  const uint64_t offset_basis = 0xcbf29ce484222325U;
  const uint64_t prime = 0x100000001b3U;
  uint64_t hash = offset_basis;
  for (size_t i = 0; i < text.length; i++)
    hash = (hash ^ (unsigned char)text.bytes[i]) * prime;
  return hash;
}

Name names_intern(Arena *arena, Names *names, Text spelling) {
  if (names->home)
    arena = names->home;
  // Spellings whose hashes collide take the following keys.
  for (uint64_t key = hash_text(spelling);; key++) {
    Text *known = map_get(&names->by_hash, key);
    if (!known) {
      const char *copy = arena_copy(arena, spelling.bytes, spelling.length);
      known = arena_new(arena, Text, .bytes = copy, .length = spelling.length);
      map_put(arena, &names->by_hash, key, known);
    }
    if (text_equal(*known, spelling))
      return known->bytes;
  }
}
