#include "frontend/core/captures.h"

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
  VECTOR(Capture) found;
} Planner;

static bool is_local(const Binder *binder) {
  return binder->storage == STORAGE_LOCAL || binder->storage == STORAGE_COPIED;
}

bool captures_is_made_on_mention(const Captures *plan, const Binder *binder) {
  const FunctionScope *function = known_function(binder);
  return function && (plan[function->id].lifted || binder->storage == STORAGE_COPIED);
}

// Returns, by function, whether it needs a local variable from outside, however indirectly.
static const bool *find_open_functions(Planner *planner) {
  bool *open = arena_array(planner->arena, bool, planner->resolver->functions.count);
  Functions pending = {0};
  for_each (function, planner->resolver->functions)
    for_each (binder, function->free)
      if (known_function(binder))
        vector_push(planner->arena, planner->mentioners[binder->function->id], function);
      else if (is_local(binder))
        vector_push(planner->arena, pending, function);
  for_each (function, planner->resolver->functions)
    if (function->has_identity && function->binder && function->binder->escapes)
      vector_push(planner->arena, pending, function);
  for_each (function, pending) {
    if (!open[function->id])
      for_each (mentioner, planner->mentioners[function->id])
        vector_push(planner->arena, pending, mentioner);
    open[function->id] = true;
  }
  return open;
}

// An escaping function needs a closure that lasts: for its identity if a variable holds
// it, or for what it assigns to its copies.
static bool can_lift(const FunctionScope *function, bool open) {
  const Binder *binder = function->binder;
  if (!binder || !known_function(binder))
    return false;
  return !open || !binder->escapes || (binder->storage == STORAGE_COPIED && !function->assigns_copies);
}

static void capture(Planner *planner, const FunctionScope *function, Binder *binder) {
  Map *captured = &planner->captured[function->id];
  bool itself = known_function(binder) == function;
  if (!is_local(binder) || itself || map_get(captured, key_of_pointer(binder)))
    return;
  map_put(planner->arena, captured, key_of_pointer(binder), binder);
  vector_push(planner->arena, planner->found, {function, binder});
}

static void find_captures(Planner *planner) {
  for_each (function, planner->resolver->functions)
    for_each (binder, function->free)
      if (!captures_is_made_on_mention(planner->plan, binder))
        capture(planner, function, binder);
  for_each (found, planner->found)
    if (found.function->binder && captures_is_made_on_mention(planner->plan, found.function->binder))
      for_each (mentioner, planner->mentioners[found.function->id])
        capture(planner, mentioner, found.binder);
}

static void list_captures(Planner *planner, bool values) {
  for_each (found, planner->found)
    if ((captured_type(found.binder) == IR_VALUE) == values)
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
  const bool *open = find_open_functions(&planner);
  for_each (function, resolver->functions)
    planner.plan[function->id].lifted = can_lift(function, open[function->id]);
  find_captures(&planner);
  list_captures(&planner, true);
  list_captures(&planner, false);
  return planner.plan;
}
