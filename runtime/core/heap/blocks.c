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
  size_t marks_size = count * RHO_MARK_WORDS * sizeof(uint64_t);
  size_t heap_size = count * RHO_BLOCK_SIZE;
  char *base = rho_reserve(heap_size + marks_size + count * (sizeof(RhoBlock) + 1) + sizeof(uint64_t));
  if (!base)
    return false;
  rho_prefer_huge_pages(base, heap_size, false);
  RhoBlock *blocks = (RhoBlock *)(base + heap_size + marks_size);
  rho_heap = (RhoHeap){.base = base, .blocks = blocks, .taken = (uint64_t *)(blocks + count), .capacity = count};
  rho_marks = (uint64_t *)((uintptr_t)(base + heap_size) - ((uintptr_t)base >> 10) * sizeof(uint64_t));
  return true;
}

void rho_reserve_heap(void) {
  for (size_t count = rho_heap_limit() / RHO_BLOCK_SIZE; count > 0; count /= 2)
    if (try_to_reserve(count))
      return;
  rho_fail_memory();
}

// The first block from `index` on that is taken, or that is free; or the capacity.
static size_t find_block(size_t index, size_t end, bool taken) {
  while (index < end) {
    uint64_t word = (taken ? rho_heap.taken[index / 64] : ~rho_heap.taken[index / 64]) >> index % 64;
    if (word) {
      index += (size_t)__builtin_ctzll(word);
      break;
    }
    index = (index | 63) + 1;
  }
  return index < end ? index : end;
}

// The lowest blocks are taken first: they keep the heap compact, and are likely in the cache.
RhoBlock *rho_take_blocks(size_t count) {
  size_t *search_from = count == 1 ? &rho_heap.search_from : &rho_heap.large_search_from;
  for (size_t first = *search_from, end; count <= rho_heap.capacity; first = end) {
    first = find_block(first, rho_heap.capacity, false);
    if (first > rho_heap.capacity - count)
      break;
    end = find_block(first, first + count, true);
    if (end - first < count)
      continue;
    for (size_t i = first; i < end; i++)
      rho_heap.taken[i / 64] |= 1ULL << i % 64;
    *search_from = end;
    if (rho_heap.block_count < end)
      rho_heap.block_count = end;
    return &rho_heap.blocks[first];
  }
  return NULL;
}

void rho_release_block(RhoBlock *block) {
  size_t index = (size_t)(block - rho_heap.blocks);
  *block = (RhoBlock){.state = RHO_BLOCK_FREE};
  rho_heap.taken[index / 64] &= ~(1ULL << index % 64);
  rho_heap.search_from = rho_heap.large_search_from = 0;
}
