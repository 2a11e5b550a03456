// The machine stacks that coroutines run on, called *homes*, and which one a new coroutine gets.
//
// A *private* home has one coroutine from its start to its end, so a switch costs the same at any depth. But it takes
// a few pages and mappings, which a million coroutines cannot have. So the later ones take turns in a few *shared*
// homes, and are copied in and out; see threads.h.
#pragma once

#include "runtime/lua/threads.h"

struct RhoHome {
  RhoValue *base;
  size_t size;
  RhoThread *occupant; // or null
  bool is_private;
  // Of a private one:
  size_t charged;     // the bytes of it that count towards the next major collection
  bool has_pages;     // it has been used since its memory was last given back
  RhoHome *next_free; // while it is free
};

enum { RHO_SHARED_HOME_LIMIT = 8 };
extern RhoHome rho_lua_shared_homes[RHO_SHARED_HOME_LIMIT];
extern size_t rho_lua_shared_home_count;

// Homes will have that many bytes.
void rho_lua_start_homes(size_t size);

// Returns a free private home, or else a shared one, which may be occupied.
RhoHome *rho_lua_choose_home(void);

// Its occupant needs it no more.
void rho_lua_vacate_home(RhoHome *home);

// The bytes of a home from `top` up.
static inline size_t rho_depth_in(const RhoHome *home, uintptr_t top) { return (uintptr_t)home->base - top; }

// For the private home that is in use down to `top`. Gives back what a deep recursion has left below, and starts a
// collection if stacks have grown much, since their coroutines may be garbage.
void rho_lua_tend_home(RhoHome *home, uintptr_t top);
