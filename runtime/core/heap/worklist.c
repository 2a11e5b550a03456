// The bitmap of deferred objects has as many words as the worklist has items. Each search of it is paid for by the
// pushes that filled the worklist, so marking stays linear.
#include "runtime/core/heap/worklist.h"

static size_t deferred_count;
static size_t search_from; // no earlier word of the bitmap has a bit set

RhoWorklist rho_empty_worklist(void) {
  return (RhoWorklist){.items = rho_heap.worklist, .capacity = rho_heap.capacity * RHO_MARK_WORDS};
}

void rho_defer(RhoValue object) {
  size_t distance = object - (RhoValue)rho_heap.base;
  size_t word = rho_mark_word(distance);
  rho_heap.deferred[word] |= 1ULL << rho_mark_bit(distance);
  if (deferred_count == 0 || word < search_from)
    search_from = word;
  deferred_count++;
}

// An object's mark is that of the granule whose last byte it holds.
static RhoValue object_of_granule(size_t granule) {
  uintptr_t last_byte = (uintptr_t)rho_heap.base + (granule + 1) * RHO_GRANULE - 1;
  const RhoBlock *block = rho_block_of(last_byte);
  RhoValue start = (RhoValue)rho_block_start(block);
  if (block->state == RHO_BLOCK_LARGE)
    return start;
  RhoValue slot = start + rho_slot_around(block, last_byte - start);
  return block->size_class == RHO_PAIR_CLASS ? slot + RHO_TAG_PAIR : slot;
}

// Half of the room is left for what these objects reach.
size_t rho_fetch_deferred(RhoValue *items, size_t capacity) {
  size_t count = 0;
  while (deferred_count > 0 && count < capacity / 2) {
    while (!rho_heap.deferred[search_from])
      search_from++;
    uint64_t *word = &rho_heap.deferred[search_from];
    size_t bit = (size_t)__builtin_ctzll(*word);
    *word &= ~(1ULL << bit);
    deferred_count--;
    items[count++] = object_of_granule(search_from * RHO_WORD_BITS + bit);
  }
  return count;
}
