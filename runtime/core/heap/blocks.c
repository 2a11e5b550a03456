// Reserves the heap, and finds free blocks in a bitmap by first fit. Those of which it has too many go back to the
// system.
#include "runtime/core/heap/blocks.h"

#include "runtime/core/errors.h"
#include "runtime/core/heap/pages.h"
#include "runtime/core/memory.h"

#include <string.h>

RhoHeap rho_heap;
uint64_t *rho_marks;

// Past the small sizes, neighbours differ by about a quarter and waste little of a block.
const uint16_t rho_slot_sizes[RHO_CLASS_COUNT] = {
    16,  16,  16,  24,  32,  40,  48,  56,   64,   72,   80,   88,   96,   104,  112,  120,  128,  160,   192,  224,
    256, 320, 384, 448, 512, 640, 768, 1024, 1304, 1632, 2048, 2728, 3272, 4096, 5456, 6552, 8192, 10920, 16384};

// After blocks were given back, the heap does without huge pages until it has grown by this many.
enum { REGROWTH_BLOCKS = (4 << 20) / RHO_BLOCK_SIZE };

enum { MARK_BYTES = RHO_MARK_WORDS * sizeof(uint64_t) }; // of one block

static uint64_t *resident;     // a bit for each block that rho_heap.resident_count counts
static size_t huge_pages_from; // the resident count at which they are asked for again, or 0

static void *carve(char **rest, size_t size) {
  char *part = *rest;
  *rest += size;
  return part;
}

// The side tables follow the blocks in one mapping.
static bool try_to_reserve(size_t count) {
  size_t heap_size = count * RHO_BLOCK_SIZE;
  size_t marks_size = count * MARK_BYTES;
  size_t table_size = count * sizeof(RhoBlock);
  size_t bitmap_size = (count / RHO_WORD_BITS + 1) * sizeof(uint64_t);
  char *rest = rho_reserve(heap_size + 4 * marks_size + table_size + 2 * bitmap_size);
  if (!rest)
    return false;
  rho_heap = (RhoHeap){.base = carve(&rest, heap_size), .capacity = count};
  rho_prefer_huge_pages(rho_heap.base, heap_size, false);
  uintptr_t marks = (uintptr_t)carve(&rest, marks_size);
  rho_marks = (uint64_t *)(marks - rho_mark_word((uintptr_t)rho_heap.base) * sizeof(uint64_t));
  rho_heap.settled_marks = carve(&rest, marks_size);
  rho_heap.deferred = carve(&rest, marks_size);
  rho_heap.worklist = carve(&rest, marks_size);
  rho_heap.blocks = carve(&rest, table_size);
  rho_heap.taken = carve(&rest, bitmap_size);
  resident = carve(&rest, bitmap_size);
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

static uint64_t bit_of(size_t index) { return 1ULL << index % RHO_WORD_BITS; }
static bool is_resident(size_t index) { return resident[index / RHO_WORD_BITS] & bit_of(index); }

static void mark_resident(size_t index) {
  resident[index / RHO_WORD_BITS] |= bit_of(index);
  rho_heap.resident_count++;
  if (rho_heap.resident_count == huge_pages_from) {
    rho_prefer_huge_pages(rho_heap.base, rho_heap.capacity * RHO_BLOCK_SIZE, false);
    huge_pages_from = 0;
  }
}

static void mark_taken(size_t first, size_t end) {
  for (size_t i = first; i < end; i++) {
    rho_heap.taken[i / RHO_WORD_BITS] |= bit_of(i);
    if (!is_resident(i))
      mark_resident(i);
  }
  rho_heap.taken_count += end - first;
  if (rho_heap.block_count < end)
    rho_heap.block_count = end;
}

// The lowest blocks are taken first: they keep the heap compact, and are likely in the cache.
RhoBlock *rho_take_blocks(size_t count) {
  if (rho_heap.taken_count + count > rho_heap.limit)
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
  rho_heap.taken[index / RHO_WORD_BITS] &= ~bit_of(index);
  rho_heap.taken_count--;
  rho_heap.search_from = 0;
  rho_heap.large_search_from = 0;
}

// The marks and the records of free blocks are all zeros, so their pages can go too.
static void discard_blocks(size_t first, size_t end) {
  size_t before = rho_heap.resident_count;
  for (size_t i = first; i < end; i++)
    if (is_resident(i)) {
      resident[i / RHO_WORD_BITS] &= ~bit_of(i);
      rho_heap.resident_count--;
    }
  if (rho_heap.resident_count == before)
    return;
  RhoBlock *block = &rho_heap.blocks[first];
  size_t count = end - first;
  // The last huge page reaches beyond the blocks that were ever used.
  if (end == rho_heap.block_count)
    count = rho_heap.capacity - first;
  rho_discard_pages(rho_block_start(block), count * RHO_BLOCK_SIZE);
  rho_discard_pages(rho_block_marks(block), count * MARK_BYTES);
  rho_discard_pages(block, count * sizeof *block);
}

bool rho_discard_free_blocks(size_t spare) {
  if (rho_heap.resident_count <= rho_heap.taken_count + spare)
    return false;
  rho_avoid_huge_pages(rho_heap.base, rho_heap.capacity * RHO_BLOCK_SIZE);
  size_t end = 0;
  while (end < rho_heap.block_count) {
    size_t first = find_block(end, rho_heap.block_count, false);
    end = find_block(first, rho_heap.block_count, true);
    for (; first < end && spare > 0; first++)
      if (is_resident(first))
        spare--;
    discard_blocks(first, end);
  }
  huge_pages_from = rho_heap.resident_count + REGROWTH_BLOCKS;
  return true;
}

// The marks of free blocks are left alone, since touching them would fetch their pages again.
void rho_clear_marks(void) {
  size_t end = 0;
  while (end < rho_heap.block_count) {
    size_t first = find_block(end, rho_heap.block_count, true);
    end = find_block(first, rho_heap.block_count, false);
    uint64_t *marks = rho_block_marks(&rho_heap.blocks[first]);
    memcpy(&rho_heap.settled_marks[first * RHO_MARK_WORDS], marks, (end - first) * MARK_BYTES);
    memset(marks, 0, (end - first) * MARK_BYTES);
  }
}
