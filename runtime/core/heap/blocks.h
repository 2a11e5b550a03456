// The heap's memory: one reserved range, cut into blocks. A block holds slots of one size
// class, or is part of one large object. Only the allocator and the collector include this.
#pragma once

#include "runtime/core/heap/heap.h"

#include <assert.h>

enum { RHO_BLOCK_SIZE = 32 << 10, RHO_LARGEST_SLOT = RHO_BLOCK_SIZE / 2 };
enum { RHO_MARK_WORDS = RHO_BLOCK_SIZE / RHO_GRANULE / RHO_WORD_BITS }; // of one block

static_assert(RHO_BLOCK_SIZE <= UINT16_MAX, "an offset into a block, or its end, fits 16 bits");
static_assert(RHO_GRANULE <= 2 * sizeof(RhoValue), "the smallest slots, of two words, each have their own mark");

typedef enum RhoBlockState { RHO_BLOCK_FREE, RHO_BLOCK_SLOTS, RHO_BLOCK_LARGE, RHO_BLOCK_LARGE_REST } RhoBlockState;

typedef struct RhoBlock RhoBlock;
struct RhoBlock {
  uint8_t state, size_class;
  // Each unmarked slot below this offset was allocated since the last collection.
  uint16_t allocated_until;
  uint16_t slots_end;  // the offset after the last slot
  uint32_t reciprocal; // of the slots' size, times 2^32
  uint32_t span;       // of a large object, in blocks; in the rest of one, how far back it starts
  size_t live_bytes;   // as of the last collection
  RhoBlock *next;      // in a list of blocks with room, or of blocks that were allocated in
};

typedef struct RhoHeap {
  char *base;
  RhoBlock *blocks;
  uint64_t *taken;              // a bit for each block that is not free
  size_t block_count, capacity; // ever used, and reserved
  size_t taken_count, limit;    // the blocks past the limit are the reserve; see exhaustion.c
  size_t resident_count;        // of blocks that have been used, and not given back to the system since
  size_t search_from;           // no block below this is free
  size_t large_search_from;     // where the last search for several blocks ended
  // Each of these is as large as the mark bitmap.
  uint64_t *settled_marks; // see rho_clear_marks
  uint64_t *deferred;      // see worklist.h
  RhoValue *worklist;
} RhoHeap;

extern RhoHeap rho_heap;
extern const uint16_t rho_slot_sizes[RHO_CLASS_COUNT];

// Reserves the range. Its pages cost nothing until they are used.
void rho_reserve_heap(void);

// Returns the first of `count` adjacent free blocks, now taken, or null.
RhoBlock *rho_take_blocks(size_t count);
void rho_release_block(RhoBlock *block);

// Gives free blocks back to the system, but for the lowest `spare` that are resident. Returns whether there were any.
bool rho_discard_free_blocks(size_t spare);

// Moves the marks of all taken blocks to rho_heap.settled_marks.
void rho_clear_marks(void);

// In a bitmap, the first bit of the word after that of `bit`.
static inline size_t rho_next_word_start(size_t bit) { return (bit | (RHO_WORD_BITS - 1)) + 1; }

static inline char *rho_block_start(const RhoBlock *block) {
  return rho_heap.base + (size_t)(block - rho_heap.blocks) * RHO_BLOCK_SIZE;
}

static inline uint64_t *rho_block_marks(const RhoBlock *block) {
  return &rho_marks[rho_mark_word((uintptr_t)rho_block_start(block))];
}

// The offset of the slot around another offset. Multiplying is quicker than dividing.
static inline size_t rho_slot_around(const RhoBlock *block, size_t offset) {
  size_t slot = offset * block->reciprocal >> 32;
  return slot * rho_slot_sizes[block->size_class];
}

static inline bool rho_in_heap(uintptr_t address) {
  return address - (uintptr_t)rho_heap.base < rho_heap.block_count * RHO_BLOCK_SIZE;
}

static inline RhoBlock *rho_block_of(uintptr_t address) {
  return &rho_heap.blocks[(address - (uintptr_t)rho_heap.base) / RHO_BLOCK_SIZE];
}

// Whether the value is an object or a pair on the heap. Those in the executable are not.
static inline bool rho_is_collected(RhoValue value) {
  bool is_address = (value & (RHO_TAG_MASK & ~RHO_TAG_PAIR)) == RHO_TAG_OBJECT;
  return is_address && rho_in_heap(value);
}
