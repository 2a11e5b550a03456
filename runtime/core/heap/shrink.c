// Gives memory back to the system: free blocks, their part of the side tables, and the stack below its top.
//
// Fetching the pages again takes time, so that is done only when the program asks for a full collection, and at a
// *review*: a major collection that comes once several times the heap's resident size has been allocated. A heap that
// swings thus pays for a fraction of what it allocates, and one whose peak is over shrinks without being asked to.
#include "runtime/core/heap/collector.h"
#include "runtime/core/heap/pages.h"
#include "runtime/core/heap/weak.h"
#include "runtime/core/stack.h"

#include <malloc.h>

// The ratio of allocation to resident size. It is least for a new peak, and doubles with each review that finds none:
// the heap is steady then, or comes back to the same size.
enum { LEAST_REVIEW_RATIO = 4, GREATEST_REVIEW_RATIO = 32 };

// A smaller heap is reviewed as rarely as one of this size.
enum { LEAST_REVIEWED_SIZE = 16 << 20 };

// The free blocks that stay: enough for the nursery, and for the runs that are open when it is full.
enum { SPARE_BLOCKS = RHO_NURSERY_SIZE / RHO_BLOCK_SIZE + RHO_CLASS_COUNT };

// The bytes of the worklist that stay.
enum { SPARE_WORKLIST_SIZE = 64 << 10 };

static size_t review_ratio = LEAST_REVIEW_RATIO;
static size_t reviewed_size; // what was resident when the last review began
static size_t allocated_since_shrinking;

void rho_count_towards_review(size_t allocated) { allocated_since_shrinking += allocated; }

static size_t resident_size(void) {
  size_t size = rho_heap.resident_count * RHO_BLOCK_SIZE;
  return size > LEAST_REVIEWED_SIZE ? size : LEAST_REVIEWED_SIZE;
}

static size_t current_ratio(void) {
  bool is_new_peak = resident_size() > 2 * reviewed_size;
  return is_new_peak ? LEAST_REVIEW_RATIO : review_ratio;
}

bool rho_is_review_due(void) { return allocated_since_shrinking >= current_ratio() * resident_size(); }

static void shrink_side_tables(void) {
  size_t size = rho_heap.capacity * RHO_MARK_WORDS * sizeof(uint64_t);
  rho_discard_pages(rho_heap.settled_marks, size);
  rho_discard_pages(rho_heap.deferred, size);
  if (size > SPARE_WORKLIST_SIZE)
    rho_discard_pages((char *)rho_heap.worklist + SPARE_WORKLIST_SIZE, size - SPARE_WORKLIST_SIZE);
  malloc_trim(0);
}

void rho_shrink(void) {
  allocated_since_shrinking = 0;
  if (rho_discard_free_blocks(SPARE_BLOCKS))
    shrink_side_tables();
  rho_shrink_stack(__builtin_frame_address(0));
  if (rho_collector_hooks.shrink_stacks)
    rho_collector_hooks.shrink_stacks();
}

void rho_review(void) {
  review_ratio = current_ratio();
  if (review_ratio < GREATEST_REVIEW_RATIO)
    review_ratio *= 2;
  reviewed_size = resident_size();
  rho_shrink();
}
