// Memory that is handed out piece by piece and released all at once. Everything
// that one compilation builds lives in one arena, so no tree needs a destructor.
#pragma once

#include <stdarg.h>
#include <stddef.h>

typedef struct ArenaChunk ArenaChunk;

typedef struct Arena {
  ArenaChunk *chunks;
  char *cursor;
  size_t room, chunk_size;
  // Called when the system has no more memory. It must not return.
  void (*exhausted)(void);
} Arena;

// Returns `size` zeroed bytes, aligned for a pointer or a double. Never null.
void *arena_allocate(Arena *arena, size_t size) __attribute__((returns_nonnull));

// Returns a copy of `size` bytes, followed by a zero byte.
void *arena_copy(Arena *arena, const void *bytes, size_t size) __attribute__((returns_nonnull));

// Return the text that printf would print.
char *arena_format(Arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));
char *arena_format_list(Arena *arena, const char *format, va_list arguments) __attribute__((format(printf, 2, 0)));

// Frees everything. The arena can be used again.
void arena_release(Arena *arena);

#define arena_array(arena, Type, count) ((Type *)arena_allocate(arena, sizeof(Type) * (count)))

// A new `Type` with the given designated initialisers.
#define arena_new(arena, Type, ...) ((Type *)arena_copy(arena, &(Type){__VA_ARGS__}, sizeof(Type)))
