#include "frontend/support/names.h"

// FNV-1a.
static uint64_t hash_text(Text text) {
  uint64_t hash = 0xcbf29ce484222325U;
  for (size_t i = 0; i < text.length; i++)
    hash = (hash ^ (unsigned char)text.bytes[i]) * 0x100000001b3U;
  return hash;
}

Name names_intern(Arena *arena, Names *names, Text spelling) {
  arena = names->home ?: arena;
  // Spellings whose hashes collide take the following keys.
  for (uint64_t key = hash_text(spelling);; key++) {
    Text *known = map_get(&names->by_hash, key);
    if (!known) {
      known = arena_new(arena, Text, arena_copy(arena, spelling.bytes, spelling.length), spelling.length);
      map_put(arena, &names->by_hash, key, known);
    }
    if (text_equal(*known, spelling))
      return known->bytes;
  }
}
