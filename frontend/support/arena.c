// Region allocation: pieces are cut from large chunks by moving a cursor, and only whole chunks are freed.
#include "frontend/support/arena.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// AddressSanitizer is told the bounds of each piece, and a gap follows each.
#ifdef SANITIZERS
#include <sanitizer/asan_interface.h>
enum { GAP = 16 };
#else
#define ASAN_POISON_MEMORY_REGION(start, size)
#define ASAN_UNPOISON_MEMORY_REGION(start, size)
enum { GAP = 0 };
#endif

// Chunks start small, since many arenas stay so.
enum { FIRST_CHUNK_SIZE = 8 * 1024, CHUNK_SIZE = 256 * 1024, ALIGNMENT = 8 };

struct ArenaChunk {
  ArenaChunk *next;
  char bytes[];
};
static_assert(offsetof(ArenaChunk, bytes) % ALIGNMENT == 0, "a chunk's first piece is aligned");

static char *add_chunk(Arena *arena, size_t size) {
  ArenaChunk *chunk = calloc(1, sizeof(ArenaChunk) + size);
  if (!chunk) {
    assert(arena->exhausted);
    arena->exhausted();
    __builtin_unreachable();
  }
  chunk->next = arena->chunks;
  arena->chunks = chunk;
  return chunk->bytes;
}

static size_t next_chunk_size(const Arena *arena) {
  if (arena->chunk_size == 0)
    return FIRST_CHUNK_SIZE;
  if (arena->chunk_size < CHUNK_SIZE)
    return 2 * arena->chunk_size;
  return arena->chunk_size;
}

void *arena_allocate(Arena *arena, size_t size) {
  size_t padded = (size + GAP + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  if (padded >= arena->room) {
    size_t chunk_size = next_chunk_size(arena);
    // A large piece gets a chunk of its own, so the rest of the present chunk is not wasted.
    if (padded > chunk_size / 4)
      return add_chunk(arena, size);
    arena->cursor = add_chunk(arena, chunk_size);
    arena->room = chunk_size;
    arena->chunk_size = chunk_size;
    ASAN_POISON_MEMORY_REGION(arena->cursor, chunk_size);
  }
  char *piece = arena->cursor;
  arena->cursor += padded;
  arena->room -= padded;
  ASAN_UNPOISON_MEMORY_REGION(piece, size);
  return piece;
}

void *arena_copy(Arena *arena, const void *bytes, size_t size) {
  void *copy = arena_allocate(arena, size + 1);
  if (size > 0)
    memcpy(copy, bytes, size);
  return copy;
}

char *arena_format_list(Arena *arena, const char *format, va_list arguments) {
  va_list measured;
  va_copy(measured, arguments);
  size_t size = (size_t)vsnprintf(NULL, 0, format, measured) + 1;
  va_end(measured);
  char *text = arena_allocate(arena, size);
  vsnprintf(text, size, format, arguments);
  return text;
}

char *arena_format(Arena *arena, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *text = arena_format_list(arena, format, arguments);
  va_end(arguments);
  return text;
}

void arena_release(Arena *arena) {
  while (arena->chunks) {
    ArenaChunk *next = arena->chunks->next;
    free(arena->chunks);
    arena->chunks = next;
  }
  arena->room = 0;
}
