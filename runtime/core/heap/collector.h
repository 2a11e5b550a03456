// What the allocator, the collector and the heap verifier ask of each other.
#pragma once

#include "runtime/core/heap/blocks.h"
#include "runtime/core/heap/stack_walk.h"

// allocate.c

// Closes every run, so that `allocated_until` is exact in each block.
void rho_stop_allocating(void);

// After marking: frees the empty blocks and lists those with room. Looks at all blocks,
// or at those allocated in since the last sweep. Returns the bytes that are marked.
size_t rho_sweep(bool all);

// collect.c

enum { RHO_NURSERY_SIZE = 4 << 20 };

typedef struct RhoCollector {
  int64_t budget; // the bytes that may be allocated before the next collection
  bool stress, paused;
  size_t charged_early; // a large object that was charged before the last collection, and made after it
} RhoCollector;

extern RhoCollector rho_collector;

void rho_start_collector(void);
void rho_collect(bool major);

// exhaustion.c

// For an allocation that has found no blocks: tries one more way of making room, or fails. `tried` starts at 0.
void rho_make_room(unsigned *tried);

// Sets the heap's limit back to the usual one, if there is room below that.
void rho_close_reserve(void);

// shrink.c

void rho_count_towards_review(size_t allocated);
bool rho_is_review_due(void);
void rho_review(void); // after a major collection

// verify.c, for the stress mode

// Checks the invariants of collect.c just after marking, and overwrites what is dead.
void rho_verify_heap(void);
