#include "frontend/support/map.h"

#include <stdbool.h>

struct MapEntry {
  uint64_t key;
  void *value;
  bool used;
};

// Open addressing: the entry that holds `key`, or the free one where it belongs.
static MapEntry *find(const Map *map, uint64_t key) {
  size_t index = ((key ^ key >> 29) * 0x9e3779b97f4a7c15U) >> 32;
  for (;; index++) {
    MapEntry *entry = &map->entries[index & (map->capacity - 1)];
    if (!entry->used || entry->key == key)
      return entry;
  }
}

static void grow(Arena *arena, Map *map) {
  Map old = *map;
  map->capacity = old.capacity ? old.capacity * 2 : 8;
  map->entries = arena_array(arena, MapEntry, map->capacity);
  for (size_t i = 0; i < old.capacity; i++)
    if (old.entries[i].used)
      *find(map, old.entries[i].key) = old.entries[i];
}

void *map_get(const Map *map, uint64_t key) { return map->count ? find(map, key)->value : NULL; }

void map_put(Arena *arena, Map *map, uint64_t key, void *value) {
  if (map->count * 2 >= map->capacity)
    grow(arena, map);
  MapEntry *entry = find(map, key);
  map->count += !entry->used;
  *entry = (MapEntry){key, value, true};
}

Map map_copy(Arena *arena, Map map) {
  map.entries = arena_copy(arena, map.entries, map.capacity * sizeof(MapEntry));
  return map;
}
