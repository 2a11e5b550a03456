// A generational collector that never moves an object. What survives a collection keeps
// its mark and is *old*; a minor collection traces only what is unmarked, and a major one
// clears all marks first. Two invariants hold between collections:
//
//   1. Each field of a marked object holds a marked object, or nothing on the heap, or
//      else is in the remembered set. rho_store sees to this.
//   2. A slot holds an object just if it is marked or below its block's `allocated_until`.
//
// The stack, the registers and the globals are scanned conservatively: any word that points
// into a slot keeps it. By 2, a stale word that points to a free slot is ignored.
#include "runtime/core/collector.h"
#include "runtime/core/errors.h"
#include "runtime/core/memory.h"
#include "runtime/core/stack.h"

#include <stdlib.h>
#include <string.h>

enum { NURSERY_SIZE = 4 << 20, LEAST_GROWTH = 128 << 10, REMEMBERED_LIMIT = 1 << 16 };

// The stress mode collects at each allocation while little is live. Past that it keeps
// to this ratio of work to allocation, so that large tests still end.
enum { STRESS_RATIO = 256, STRESS_MAJOR_INTERVAL = 5 };

RhoCollector rho_collector;

// The linker gathers the program's globals between these.
extern const RhoValue roots_start[] __asm__("__start_rho_roots") __attribute__((weak));
extern const RhoValue roots_end[] __asm__("__stop_rho_roots") __attribute__((weak));

static RhoValue *remembered[REMEMBERED_LIMIT];
static size_t remembered_count;
static size_t old_bytes, major_threshold = LEAST_GROWTH, collection_count;

// Marked objects whose fields are still to be looked at.
typedef struct Worklist {
  RhoValue *items;
  size_t count, capacity;
} Worklist;

static Worklist kept_worklist;

void rho_start_collector(void) {
  const char *stress = getenv("RHO_GC_STRESS");
  rho_collector.stress = stress && *stress && strcmp(stress, "0") != 0;
  rho_collector.budget = rho_collector.stress ? 0 : NURSERY_SIZE;
  rho_reserve_heap();
}

static inline void push(Worklist *work, RhoValue value) {
  if (RHO_UNLIKELY(work->count == work->capacity)) {
    work->capacity = work->capacity ? work->capacity * 2 : 1024;
    work->items = rho_resize(work->items, work->capacity * sizeof(RhoValue));
  }
  work->items[work->count++] = value;
}

// Returns whether the value is newly marked.
static inline bool mark(RhoValue value) {
  if (!rho_is_collected(value) || rho_is_marked(value))
    return false;
  rho_marks[value >> 10] |= 1ULL << (value >> 4 & 63);
  return true;
}

static inline void mark_fields(Worklist *work, const RhoValue *fields, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (mark(fields[i])) {
      __builtin_prefetch((const void *)fields[i]);
      push(work, fields[i]);
    }
}

static void trace(Worklist *kept) {
  Worklist work = *kept;
  while (work.count > 0) {
    RhoValue value = work.items[--work.count];
    if (rho_has_pair_tag(value)) {
      // The head is looked at first, or a list of objects would pile up in the worklist.
      mark_fields(&work, rho_pair_fields(value) + 1, 1);
      mark_fields(&work, rho_pair_fields(value), 1);
    } else if (rho_kind(value) != RHO_STRING) {
      mark_fields(&work, rho_fields(value), rho_length(value));
    }
  }
  *kept = work;
}

// The object or pair that an address lies in, or 0.
static RhoValue object_around(uintptr_t address) {
  const RhoBlock *block = rho_block_of(address);
  if (block->state == RHO_BLOCK_FREE)
    return 0;
  if (block->state != RHO_BLOCK_SLOTS)
    return (RhoValue)rho_block_start(block->state == RHO_BLOCK_LARGE ? block : block - block->span);
  size_t offset = rho_slot_around(block, address % RHO_BLOCK_SIZE);
  RhoValue slot = (RhoValue)rho_block_start(block) + offset;
  if (offset >= block->slots_end || (offset >= block->allocated_until && !rho_is_marked(slot)))
    return 0;
  return block->size_class == RHO_PAIR_CLASS ? slot + RHO_TAG_PAIR : slot;
}

__attribute__((no_sanitize("address"))) static void find_roots(Worklist *roots, const RhoValue *from,
                                                               const RhoValue *to, bool major) {
  for (; from < to; from++) {
    RhoValue value = rho_in_heap(*from) ? object_around(*from) : 0;
    if (value && (major || !rho_is_marked(value)))
      push(roots, value);
  }
}

static void mark_live(const RhoValue *stack_top, bool major) {
  Worklist *work = &kept_worklist;
  // Roots are found while the marks can still tell objects from free slots.
  find_roots(work, stack_top, rho_stack_base(), major);
  find_roots(work, roots_start, roots_end, major);
  if (major)
    memset(rho_block_marks(rho_heap.blocks), 0, rho_heap.block_count * RHO_MARK_WORDS * sizeof(uint64_t));
  size_t root_count = work->count;
  work->count = 0;
  for (size_t i = 0; i < root_count; i++)
    if (mark(work->items[i]))
      work->items[work->count++] = work->items[i];
  for (size_t i = 0; !major && i < remembered_count; i++)
    mark_fields(work, remembered[i], 1);
  remembered_count = 0;
  trace(work);
}

static size_t larger(size_t a, size_t b) { return a > b ? a : b; }

// Not inlined, so that its frame lies beyond the registers that rho_collect has saved.
__attribute__((noinline)) static void collect(bool major) {
  const RhoValue *stack_top = __builtin_frame_address(0);
  rho_stop_allocating();
  mark_live(stack_top, major);
  if (rho_collector.stress)
    rho_verify_heap();
  old_bytes = rho_sweep(major);
  // Each collection scans the whole stack. Allowing as much again to be allocated keeps
  // a deep recursion linear.
  size_t depth = (size_t)(rho_stack_base() - stack_top) * sizeof(RhoValue);
  if (major)
    major_threshold = old_bytes + larger(old_bytes + depth, LEAST_GROWTH);
  size_t budget = rho_collector.stress ? (old_bytes + depth) / STRESS_RATIO : larger(NURSERY_SIZE, depth);
  rho_collector.budget = (int64_t)budget;
}

__attribute__((noinline)) void rho_collect(bool major) {
  __builtin_unwind_init(); // pushes every register that a caller may have left a value in
  collection_count++;
  collect(major || (rho_collector.stress && collection_count % STRESS_MAJOR_INTERVAL == 0));
  if (old_bytes > major_threshold)
    collect(true);
  __asm__ volatile("" ::: "memory"); // a tail call would pop them again
}

void rho_remember(RhoValue *slot) {
  if (!rho_is_collected(*slot) || rho_is_marked(*slot))
    return;
  remembered[remembered_count++] = slot;
  if (remembered_count == REMEMBERED_LIMIT)
    rho_collect(false);
}
