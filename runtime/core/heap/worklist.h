// The collector's worklist: marked objects whose fields are still to be looked at. Its room is reserved with the heap,
// so marking cannot run out of memory. An object that does not fit is *deferred*: noted in a bitmap, and fetched later.
#pragma once

#include "runtime/core/heap/blocks.h"

typedef struct RhoWorklist {
  RhoValue *items;
  size_t count, capacity;
} RhoWorklist;

RhoWorklist rho_empty_worklist(void);

RHO_SLOW_PATH void rho_defer(RhoValue object);

// Moves some deferred objects to the items of an empty worklist, and returns how many.
size_t rho_fetch_deferred(RhoValue *items, size_t capacity);

static inline void rho_push_work(RhoWorklist *work, RhoValue object) {
  if (RHO_UNLIKELY(work->count == work->capacity))
    rho_defer(object);
  else
    work->items[work->count++] = object;
}

static inline bool rho_has_work(RhoWorklist *work) {
  if (RHO_UNLIKELY(work->count == 0))
    work->count = rho_fetch_deferred(work->items, work->capacity);
  return work->count > 0;
}
