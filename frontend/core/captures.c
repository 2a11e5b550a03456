// The analysis before closure conversion: finds what each function captures, and chooses between two methods.
//
// Lambda lifting. A function that is only called by name takes its captures as extra parameters, and no closure is
// made. Here g becomes g(n, x), and the call becomes g(n, 1):
//
//     fun f(n) { fun g(x) { n + x }  g(1) }
//
// Flat closures. A function that escapes as a value gets an object that holds its code and a copy of each capture.
// Here f returns the object [code of g, n]:
//
//     fun f(n) { fun g(x) { n + x }  g }
//
// Whoever calls a lifted function must have its captures at hand. So h captures n below, although it mentions only g:
//
//     fun f(n) { fun g(x) { n + x }  fun h() { g(1) }  h }
//
// Functions can mention each other in cycles, so such facts are spread with a worklist until nothing changes.
// closures.c carries the plan out, together with assignment conversion for captures that are assigned.
#include "frontend/core/captures.h"

#include <assert.h>

typedef VECTOR(const FunctionScope *) Functions;

typedef struct Capture {
  const FunctionScope *function;
  Binder *binder;
} Capture;

typedef struct Planner {
  Arena *arena;
  const Resolver *resolver;
  Captures *plan;
  Functions *mentioners; // by function: those in which its name is free
  Map *captured;         // by function: the set of its captures
  VECTOR(Capture) found; // of all functions; also the worklist
} Planner;

bool captures_is_made_on_mention(const Captures *plan, const Binder *binder) {
  const FunctionScope *function = known_function(binder);
  if (!function)
    return false;
  return plan[function->id].lifted || binder->storage == STORAGE_COPIED;
}

static void find_mentioners(Planner *planner) {
  for_each (function, planner->resolver->functions)
    for_each (binder, function->free)
      if (known_function(binder))
        vector_push(planner->arena, planner->mentioners[binder->function->id], function);
}

// A function is *open* if its closure can differ from one run of its definition to the next. It is so by itself if it
// uses a local variable from outside, or if it escapes and the language can tell its closures apart.
static bool is_open_by_itself(const FunctionScope *function) {
  for_each (binder, function->free)
    if (resolver_is_local(binder) && !known_function(binder))
      return true;
  return function->has_identity && function->binder && function->binder->escapes;
}

// Returns, by function, whether it is open: by itself, or because it mentions one that is.
static const bool *find_open_functions(Planner *planner) {
  bool *open = arena_array(planner->arena, bool, planner->resolver->functions.count);
  Functions worklist = {0};
  for_each (function, planner->resolver->functions)
    if (is_open_by_itself(function))
      vector_push(planner->arena, worklist, function);
  for_each (function, worklist) {
    if (open[function->id])
      continue;
    open[function->id] = true;
    for_each (mentioner, planner->mentioners[function->id])
      vector_push(planner->arena, worklist, mentioner);
  }
  return open;
}

static bool can_lift(const FunctionScope *function, bool open) {
  const Binder *binder = function->binder;
  if (!binder || !known_function(binder))
    return false;
  if (!open || !binder->escapes)
    return true;
  // A lifted function that escapes gets a new closure at each mention. That will not do if its variable is shared, and
  // so must hold one closure, or if it assigns to copied variables, which last only in its closure.
  return binder->storage == STORAGE_COPIED && !function->assigns_copies;
}

static void capture(Planner *planner, const FunctionScope *function, Binder *binder) {
  assert(!captures_is_made_on_mention(planner->plan, binder));
  Map *captured = &planner->captured[function->id];
  bool is_itself = known_function(binder) == function;
  if (!resolver_is_local(binder) || is_itself || map_get(captured, key_of_pointer(binder)))
    return;
  map_put(planner->arena, captured, key_of_pointer(binder), binder);
  vector_push(planner->arena, planner->found, {.function = function, .binder = binder});
}

static void capture_free_variables(Planner *planner) {
  for_each (function, planner->resolver->functions)
    for_each (binder, function->free)
      if (!captures_is_made_on_mention(planner->plan, binder))
        capture(planner, function, binder);
}

// What this adds to `found` is visited too, so a capture travels along any chain of mentions.
static void pass_captures_to_mentioners(Planner *planner) {
  for_each (found, planner->found) {
    const Binder *name = found.function->binder;
    if (!name || !captures_is_made_on_mention(planner->plan, name))
      continue;
    for_each (mentioner, planner->mentioners[found.function->id])
      capture(planner, mentioner, found.binder);
  }
}

// In an object, the fields that the collector follows come before raw numbers.
static void list_captures(Planner *planner) {
  for_each (found, planner->found)
    if (captured_type(found.binder) == IR_VALUE)
      vector_push(planner->arena, planner->plan[found.function->id].binders, found.binder);
  for_each (found, planner->found)
    if (captured_type(found.binder) != IR_VALUE)
      vector_push(planner->arena, planner->plan[found.function->id].binders, found.binder);
}

const Captures *captures_plan(const Resolver *resolver) {
  Arena *arena = resolver->compilation->arena;
  uint32_t count = resolver->functions.count;
  Planner planner = {.arena = arena,
                     .resolver = resolver,
                     .plan = arena_array(arena, Captures, count),
                     .mentioners = arena_array(arena, Functions, count),
                     .captured = arena_array(arena, Map, count)};
  find_mentioners(&planner);
  const bool *open = find_open_functions(&planner);
  for_each (function, resolver->functions)
    planner.plan[function->id].lifted = !resolver->keeps_closures && can_lift(function, open[function->id]);
  capture_free_variables(&planner);
  pass_captures_to_mentioners(&planner);
  list_captures(&planner);
  return planner.plan;
}
