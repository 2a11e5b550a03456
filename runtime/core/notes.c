#include "runtime/core/notes.h"

#include "runtime/core/contract/hash.h"
#include "runtime/core/memory.h"

#include <stdlib.h>

static RhoNote *find(const RhoNotes *table, RhoValue object) {
  for (size_t i = rho_hash_word(object);; i++) {
    RhoNote *note = &table->notes[i & (table->capacity - 1)];
    if (!note->object || note->object == object)
      return note;
  }
}

static void grow(RhoNotes *table) {
  RhoNotes old = *table;
  table->capacity = old.capacity ? 2 * old.capacity : 256;
  size_t size = table->capacity * sizeof(RhoNote);
  table->notes = memset(rho_resize(NULL, size), 0, size);
  for (size_t i = 0; i < old.capacity; i++)
    if (old.notes[i].object)
      *find(table, old.notes[i].object) = old.notes[i];
  free(old.notes);
}

uint64_t *rho_note(RhoNotes *table, RhoValue object) {
  if (2 * table->count >= table->capacity)
    grow(table);
  RhoNote *note = find(table, object);
  table->count += !note->object;
  note->object = object;
  return &note->word;
}

uint64_t rho_noted(const RhoNotes *table, RhoValue object) { return table->count ? find(table, object)->word : 0; }

void rho_free_notes(RhoNotes *table) {
  free(table->notes);
  *table = (RhoNotes){0};
}
