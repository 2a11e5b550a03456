// Allocation bumps a pointer through a run of unmarked slots. Blocks are not swept ahead:
// the next run is found in the mark bits when the last is used up.
#include "runtime/core/errors.h"
#include "runtime/core/heap/collector.h"

#include <string.h>

// A block with less room than this is not worth its short runs.
enum { LEAST_ROOM = RHO_BLOCK_SIZE / 4 };

RhoRun rho_runs[RHO_CLASS_COUNT];

static RhoBlock *current[RHO_CLASS_COUNT], *with_room[RHO_CLASS_COUNT];
static RhoBlock *allocated_in;
static size_t marked_bytes;

// The offset of the first marked slot from `offset` on, or of the end of the slots.
static size_t next_marked(const RhoBlock *block, size_t offset) {
  const uint64_t *marks = rho_block_marks(block);
  for (size_t granule = offset / RHO_GRANULE; granule < RHO_BLOCK_SIZE / RHO_GRANULE; granule = (granule | 63) + 1) {
    uint64_t word = marks[granule / 64] >> granule % 64;
    // The marked slot is the one that holds the granule's last byte.
    if (word)
      return rho_slot_around(block, (granule + (size_t)__builtin_ctzll(word) + 1) * RHO_GRANULE - 1);
  }
  return block->slots_end;
}

static inline bool start_run(RhoBlock *block, RhoRun *run) {
  size_t size = rho_slot_sizes[block->size_class];
  char *start = rho_block_start(block);
  size_t first = block->allocated_until;
  while (first < block->slots_end && rho_is_marked((RhoValue)(start + first)))
    first += size;
  if (first == block->slots_end)
    return false;
  size_t limit = rho_collector.stress ? first + size : block->live_bytes ? next_marked(block, first) : block->slots_end;
  *run = (RhoRun){start + first, start + limit};
  block->allocated_until = (uint16_t)limit;
  rho_collector.budget -= (int64_t)(limit - first);
  return true;
}

static inline void collect_if_due(void) {
  if (!rho_heap.base)
    rho_start_collector();
  else if (rho_collector.budget <= 0 && !rho_collector.paused)
    rho_collect(false);
}

static RhoBlock *note_allocation(RhoBlock *block) {
  block->next = allocated_in;
  return allocated_in = block;
}

static RhoBlock *next_block(unsigned size_class) {
  RhoBlock *block = with_room[size_class];
  uint32_t size = rho_slot_sizes[size_class];
  if (block)
    with_room[size_class] = block->next;
  else if ((block = rho_take_blocks(1)))
    *block = (RhoBlock){.state = RHO_BLOCK_SLOTS,
                        .size_class = (uint8_t)size_class,
                        .slots_end = (uint16_t)(RHO_BLOCK_SIZE / size * size),
                        .reciprocal = UINT32_MAX / size + 1};
  return block ? note_allocation(block) : NULL;
}

// Going on with a heap that is nearly full would mean collecting it again and again.
static void collect_or_fail(bool tried_before) {
  if (!tried_before)
    rho_collect(true);
  if (tried_before || marked_bytes > rho_heap.capacity * RHO_BLOCK_SIZE / 10 * 9)
    rho_fail_memory();
}

char *rho_refill(unsigned size_class) {
  collect_if_due();
  RhoRun *run = &rho_runs[size_class];
  for (bool collected = false; !current[size_class] || !start_run(current[size_class], run);) {
    current[size_class] = next_block(size_class);
    if (!current[size_class]) {
      collect_or_fail(collected);
      collected = true;
    }
  }
  return run->cursor;
}

static char *allocate_large(size_t size) {
  size_t span = (size + RHO_BLOCK_SIZE - 1) / RHO_BLOCK_SIZE;
  // Charged first, so that a dead object of this size is found before another is made.
  rho_collector.budget -= (int64_t)(span * RHO_BLOCK_SIZE);
  collect_if_due();
  RhoBlock *block;
  for (bool collected = false; !(block = rho_take_blocks(span)); collected = true)
    collect_or_fail(collected);
  *block = (RhoBlock){.state = RHO_BLOCK_LARGE, .span = (uint32_t)span};
  for (uint32_t i = 1; i < span; i++)
    block[i] = (RhoBlock){.state = RHO_BLOCK_LARGE_REST, .span = i};
  return rho_block_start(note_allocation(block));
}

char *rho_allocate_big(size_t size) {
  if (size > RHO_LARGEST_SLOT)
    return allocate_large(size);
  unsigned size_class = RHO_SMALL_SIZE / sizeof(RhoValue);
  while (rho_slot_sizes[size_class] < size)
    size_class++;
  return rho_allocate_in_class(size_class, rho_slot_sizes[size_class]);
}

RhoValue rho_new_array(size_t length, RhoValue element) {
  if (length > UINT32_MAX)
    rho_fail_memory();
  RhoValue array = rho_new_object(RHO_ARRAY, (uint32_t)length, length);
  for (size_t i = 0; i < length; i++)
    rho_fields(array)[i] = element;
  return array;
}

RhoValue rho_new_string(const char *bytes, size_t length) {
  if (length > UINT32_MAX)
    rho_fail_memory();
  RhoValue string = rho_new_object(RHO_STRING, (uint32_t)length, length / sizeof(RhoValue) + 1);
  if (bytes)
    memcpy(rho_bytes(string), bytes, length);
  else
    memset(rho_bytes(string), 0, length);
  rho_bytes(string)[length] = '\0';
  return string;
}

void rho_stop_allocating(void) {
  for (size_t i = 0; i < RHO_CLASS_COUNT; i++) {
    if (current[i])
      current[i]->allocated_until -= (uint16_t)(rho_runs[i].limit - rho_runs[i].cursor);
    current[i] = NULL;
    rho_runs[i] = (RhoRun){0};
  }
}

static size_t count_marked_bytes(const RhoBlock *block) {
  const uint64_t *marks = rho_block_marks(block);
  if (block->state == RHO_BLOCK_LARGE)
    return (marks[0] & 1) * block->span * RHO_BLOCK_SIZE;
  size_t slots = 0;
  for (size_t i = 0; i < RHO_MARK_WORDS; i++)
    if (marks[i])
      slots += (size_t)__builtin_popcountll(marks[i]);
  return slots * rho_slot_sizes[block->size_class];
}

static void sweep_block(RhoBlock *block) {
  marked_bytes -= block->live_bytes;
  block->live_bytes = count_marked_bytes(block);
  marked_bytes += block->live_bytes;
  block->allocated_until = 0;
  if (block->live_bytes == 0) {
    for (size_t i = block->state == RHO_BLOCK_LARGE ? block->span : 1; i-- > 0;)
      rho_release_block(block + i);
  } else if (block->state == RHO_BLOCK_SLOTS && block->live_bytes + LEAST_ROOM <= RHO_BLOCK_SIZE) {
    block->next = with_room[block->size_class];
    with_room[block->size_class] = block;
  }
}

size_t rho_sweep(bool all) {
  if (all) {
    memset((void *)with_room, 0, sizeof with_room);
    for (size_t i = rho_heap.block_count; i-- > 0;)
      if (rho_heap.blocks[i].state == RHO_BLOCK_SLOTS || rho_heap.blocks[i].state == RHO_BLOCK_LARGE)
        sweep_block(&rho_heap.blocks[i]);
  } else {
    for (RhoBlock *block = allocated_in, *next; block; block = next) {
      next = block->next;
      sweep_block(block);
    }
  }
  allocated_in = NULL;
  return marked_bytes;
}
