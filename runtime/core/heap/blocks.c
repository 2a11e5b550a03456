// Reserves the heap, and finds free blocks in a bitmap by first fit.
#include "runtime/core/heap/blocks.h"

#include "runtime/core/errors.h"
#include "runtime/core/heap/pages.h"
#include "runtime/core/memory.h"

RhoHeap rho_heap;
uint64_t *rho_marks;

// Past the small sizes, neighbours differ by about a quarter and waste little of a block.
const uint16_t rho_slot_sizes[RHO_CLASS_COUNT] = {
    16,  16,  16,  24,  32,  40,  48,  56,   64,   72,   80,   88,   96,   104,  112,  120,  128,  160,   192,  224,
    256, 320, 384, 448, 512, 640, 768, 1024, 1304, 1632, 2048, 2728, 3272, 4096, 5456, 6552, 8192, 10920, 16384};

// The marks, the table of blocks and the bits of `taken` follow the blocks in one mapping.
static bool try_to_reserve(size_t count) {
  size_t heap_size = count * RHO_BLOCK_SIZE;
  size_t marks_size = count * RHO_MARK_WORDS * sizeof(uint64_t);
  size_t table_size = count * sizeof(RhoBlock);
  size_t taken_size = count + sizeof(uint64_t); // ample
  char *base = rho_reserve(heap_size + marks_size + table_size + taken_size);
  if (!base)
    return false;
  rho_prefer_huge_pages(base, heap_size, false);
  char *marks = base + heap_size;
  char *table = marks + marks_size;
  char *taken = table + table_size;
  rho_heap = (RhoHeap){.base = base, .blocks = (RhoBlock *)table, .taken = (uint64_t *)taken, .capacity = count};
  rho_marks = (uint64_t *)((uintptr_t)marks - rho_mark_word((uintptr_t)base) * sizeof(uint64_t));
  return true;
}

void rho_reserve_heap(void) {
  for (size_t count = rho_heap_limit() / RHO_BLOCK_SIZE; count > 0; count /= 2)
    if (try_to_reserve(count))
      return;
  rho_fail_memory();
}

// The first block from `index` on that is taken, or that is free; or else `end`.
static size_t find_block(size_t index, size_t end, bool taken) {
  while (index < end) {
    uint64_t word = rho_heap.taken[index / RHO_WORD_BITS];
    if (!taken)
      word = ~word;
    word >>= index % RHO_WORD_BITS;
    if (word) {
      index += (size_t)__builtin_ctzll(word);
      break;
    }
    index = rho_next_word_start(index);
  }
  return index < end ? index : end;
}

static void mark_taken(size_t first, size_t end) {
  for (size_t i = first; i < end; i++)
    rho_heap.taken[i / RHO_WORD_BITS] |= 1ULL << i % RHO_WORD_BITS;
  if (rho_heap.block_count < end)
    rho_heap.block_count = end;
}

// The lowest blocks are taken first: they keep the heap compact, and are likely in the cache.
RhoBlock *rho_take_blocks(size_t count) {
  if (count > rho_heap.capacity)
    return NULL;
  size_t *search_from = count == 1 ? &rho_heap.search_from : &rho_heap.large_search_from;
  size_t end = *search_from;
  while (true) {
    size_t first = find_block(end, rho_heap.capacity, false);
    if (first > rho_heap.capacity - count)
      return NULL;
    end = find_block(first, first + count, true);
    if (end - first == count) {
      mark_taken(first, end);
      *search_from = end;
      return &rho_heap.blocks[first];
    }
  }
}

void rho_release_block(RhoBlock *block) {
  size_t index = (size_t)(block - rho_heap.blocks);
  *block = (RhoBlock){.state = RHO_BLOCK_FREE};
  rho_heap.taken[index / RHO_WORD_BITS] &= ~(1ULL << index % RHO_WORD_BITS);
  rho_heap.search_from = 0;
  rho_heap.large_search_from = 0;
}
