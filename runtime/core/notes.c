// A hash table with open addressing and linear probing, which is never more than half full.
#include "runtime/core/notes.h"

#include "runtime/core/contract/hash.h"
#include "runtime/core/memory.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_CAPACITY = 256 }; // like every later one, a power of two

// Returns the object's note, or the free one where it belongs.
static RhoNote *find(const RhoNotes *table, RhoValue object) {
  for (size_t i = rho_hash_word(object);; i++) {
    RhoNote *note = &table->notes[i & (table->capacity - 1)];
    if (!note->object || note->object == object)
      return note;
  }
}

static void resize(RhoNotes *table, size_t capacity) {
  RhoNotes old = *table;
  size_t size = capacity * sizeof(RhoNote);
  table->notes = rho_resize(NULL, size);
  table->capacity = capacity;
  memset(table->notes, 0, size);
  for (size_t i = 0; i < old.capacity; i++)
    if (old.notes[i].object)
      *find(table, old.notes[i].object) = old.notes[i];
  free(old.notes);
}

uint64_t *rho_note(RhoNotes *table, RhoValue object) {
  if (2 * table->count >= table->capacity)
    resize(table, table->capacity ? 2 * table->capacity : FIRST_CAPACITY);
  RhoNote *note = find(table, object);
  if (!note->object)
    table->count++;
  note->object = object;
  return &note->word;
}

uint64_t rho_noted(const RhoNotes *table, RhoValue object) {
  if (table->count == 0)
    return 0;
  return find(table, object)->word;
}

// A search stops at a free note, so the notes that follow the new gap are entered again.
void rho_forget_note(RhoNotes *table, RhoValue object) {
  if (table->count == 0)
    return;
  RhoNote *gap = find(table, object);
  if (!gap->object)
    return;
  *gap = (RhoNote){0};
  table->count--;
  size_t mask = table->capacity - 1;
  for (size_t i = (size_t)(gap - table->notes) + 1; table->notes[i & mask].object; i++) {
    RhoNote note = table->notes[i & mask];
    table->notes[i & mask] = (RhoNote){0};
    *find(table, note.object) = note;
  }
}

void rho_trim_notes(RhoNotes *table) {
  enum { SPARSENESS_LIMIT = 16 };
  size_t capacity = table->capacity;
  while (capacity > FIRST_CAPACITY && table->count < capacity / SPARSENESS_LIMIT)
    capacity /= 2;
  if (capacity < table->capacity)
    resize(table, capacity);
}

void rho_free_notes(RhoNotes *table) {
  free(table->notes);
  *table = (RhoNotes){0};
}
