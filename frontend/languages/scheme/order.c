// Puts a body in the order in which it runs.
//
// A procedure that is defined once is made just before the first item that can reach it, and
// one that nothing reaches is never made. A variable that can be reached before its
// definition is *early*, and only then is each read of it checked. The standard library's
// definitions are expanded as they are reached, so the others cost nothing.
//
//   (define (f) (g))        f and g are made together, just before (f)
//   (define (g) x)
//   (f)                     this reaches x, which is therefore early
//   (define x 1)
//
// This does the job of "Fixing Letrec" (Waddell, Sarkar and Dybvig, 2005), by a walk over what each item mentions.
#include "frontend/languages/scheme/expander.h"
#include "frontend/languages/scheme/textbook.h"

typedef struct Orderer {
  Expander *expander;
  Arena *arena;
  Body *body;
  uint32_t part;    // of the item at hand
  Items procedures; // that the item at hand is the first to reach
  Items standard_procedures;
  Items standard_values; // each after those that it needs
  VECTOR(Step) own_steps;
} Orderer;

static void reach(Orderer *orderer, Variable *variable);

static void reach_mentions(Orderer *orderer, Item *item) {
  item->reached = true;
  for_each (mention, item->mentions) {
    assert(mention->kind == NODE_REFERENCE);
    reach(orderer, mention->reference.variable);
  }
}

static void reach_standard(Orderer *orderer, Item *item) {
  assert(!item->reached);
  item->part = orderer->part;
  scheme_expand_item(orderer->expander, orderer->body, item);
  reach_mentions(orderer, item);
  if (defines_procedure(item))
    vector_push(orderer->arena, orderer->standard_procedures, item);
  else
    vector_push(orderer->arena, orderer->standard_values, item);
  item->done = true;
}

static void make_early(Orderer *orderer, Variable *variable) {
  assert(!variable->is_standard);
  variable->early = true;
  variable->assigned = true;
  const Environment *home = variable->item ? variable->item->environment : NULL;
  if (!variable->hidden && home && home->sees_textbook && orderer->expander->is_to_run)
    variable->hidden = scheme_textbook_variable(orderer->expander, variable->name);
  if (variable->hidden)
    reach(orderer, variable->hidden);
}

// A procedure can be made ahead of its place, unless its name has a standard value until then, or a load lies between.
static bool can_be_moved_up(const Orderer *orderer, const Variable *variable) {
  return !variable->hidden && defines_procedure(variable->item) && variable->item->part <= orderer->part;
}

static void reach(Orderer *orderer, Variable *variable) {
  if (variable->is_undefined || variable->early)
    return;
  Item *item = variable->item;
  assert(item);
  if (variable->is_standard) {
    if (!item->reached)
      reach_standard(orderer, item);
  } else if (!item->done && !can_be_moved_up(orderer, variable)) {
    make_early(orderer, variable);
  } else if (!item->reached) {
    vector_push(orderer->arena, orderer->procedures, item);
    reach_mentions(orderer, item);
  }
}

// Whether the variable is read outside any procedure, above its definition. That must fail even for a procedure.
static bool is_premature(const Reference *reference) {
  const Item *definition = reference->variable->item;
  if (!reference->is_immediate || reference->variable->is_standard || !definition)
    return false;
  return !definition->done && !definition->reached;
}

static void add_step(Orderer *orderer, Item *item) {
  orderer->procedures = (Items){0};
  for_each (mention, item->mentions)
    if (is_premature(&mention->reference))
      make_early(orderer, mention->reference.variable);
  reach_mentions(orderer, item);
  vector_push(orderer->arena, orderer->own_steps, {.procedures = orderer->procedures, .item = item});
}

void scheme_order_body(Expander *expander, Body *body) {
  assert(body->steps.count == 0);
  Arena *arena = expander->arena;
  Orderer orderer = {.expander = expander, .arena = arena, .body = body};
  for_each (item, body->items) {
    if (item->part > orderer.part)
      orderer.part = item->part;
    if (!defines_procedure(item))
      add_step(&orderer, item);
    item->done = true;
  }
  if (orderer.standard_procedures.count > 0)
    vector_push(arena, body->steps, {.procedures = orderer.standard_procedures});
  for_each (item, orderer.standard_values)
    vector_push(arena, body->steps, {.item = item});
  body->standard_step_count = body->steps.count;
  for_each (step, orderer.own_steps)
    vector_push(arena, body->steps, step);
}
