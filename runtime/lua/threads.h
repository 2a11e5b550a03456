// The stacks of coroutines.
//
// A stack for each would cost pages and mappings, so they share a few large ones. A coroutine
// always runs at the same place, its *home*. When another needs that, the part that it uses, a
// few hundred bytes as a rule, is copied to the heap. Two that take turns have different homes.
#pragma once

#include "runtime/lua/values.h"

typedef enum RhoStatus { RHO_SUSPENDED, RHO_RUNNING, RHO_NORMAL, RHO_DEAD } RhoStatus;

typedef struct RhoHome RhoHome;

typedef struct RhoThread {
  uint32_t shape, length;
  RhoValue function; // until it starts; after it has failed, its error
  RhoValue saved;    // its stack, while it is not at home
  RhoValue resumer, closing;
  RhoStatus status;
  bool has_failed;
  RhoHome *home; // null until it starts, and after it ends
  RhoValue *stack_top;
  // What else it finds again when it goes on.
  RhoCatch *catcher;
  const RhoCallRecord *latest_call;
  uintptr_t stack_limit;
  unsigned unyieldable;
} RhoThread;

extern RhoThread *rho_lua_running, *rho_lua_main_thread;

void rho_lua_start_threads(void);
RhoThread *rho_lua_new_thread(RhoValue function);

// Goes on in another thread, which gets the values. Returns those with which some thread comes
// back. One that has not started runs `body`, which must end by switching away as RHO_DEAD.
RhoResults rho_lua_switch(RhoThread *to, const RhoValue *values, size_t count, void (*body)(RhoResults arguments));

// Gives up the stack of one that is not running.
void rho_lua_release_stack(RhoThread *thread);

// Moves suspended threads to the heap, where the collector can tell whether they are dead.
void rho_lua_evict_threads(void);

// Where something on a thread's stack is now.
const void *rho_lua_on_stack_of(const RhoThread *thread, const void *address);
