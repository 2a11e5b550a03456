// Puts a body in the order in which it runs.
//
// A procedure that is defined once is made just before the first item that can reach it, and
// one that nothing reaches is never made. A variable that can be reached before its
// definition is *early*, and only then is each read of it checked. The standard library's
// definitions are expanded as they are reached, so the others cost nothing.
#include "frontend/languages/scheme/expander.h"

typedef struct Orderer {
  Expander *expander;
  Body *body;
  Step standard, step; // what is being gathered
  VECTOR(Step) standard_steps, own_steps;
} Orderer;

static void reach(Orderer *orderer, Variable *variable);

static void reach_mentions(Orderer *orderer, Item *item) {
  item->reached = true;
  for_each (mention, item->mentions)
    reach(orderer, mention->variable);
}

static void reach_standard(Orderer *orderer, Item *item) {
  scheme_expand_item(orderer->expander, orderer->body, item);
  reach_mentions(orderer, item);
  if (defines_procedure(item))
    vector_push(orderer->expander->arena, orderer->standard.procedures, item);
  else
    vector_push(orderer->expander->arena, orderer->standard_steps, {.item = item});
  item->done = true;
}

static void make_early(Orderer *orderer, Variable *variable) {
  variable->early = variable->assigned = true;
  if (variable->hidden)
    reach(orderer, variable->hidden);
}

static void reach(Orderer *orderer, Variable *variable) {
  Item *item = variable->item;
  if (variable->is_undefined || variable->early)
    return;
  if (variable->is_standard) {
    if (!item->reached)
      reach_standard(orderer, item);
  } else if (!item->done && (variable->hidden || !defines_procedure(item))) {
    make_early(orderer, variable);
  } else if (!item->reached) {
    vector_push(orderer->expander->arena, orderer->step.procedures, item);
    reach_mentions(orderer, item);
  }
}

static void add_step(Orderer *orderer, Item *item) {
  orderer->step = (Step){.item = item};
  for_each (mention, item->mentions)
    if (mention->is_immediate && !mention->variable->is_standard && mention->variable->item &&
        !mention->variable->item->done && !mention->variable->item->reached)
      make_early(orderer, mention->variable);
  reach_mentions(orderer, item);
  vector_push(orderer->expander->arena, orderer->own_steps, orderer->step);
}

void scheme_order_body(Expander *expander, Body *body) {
  Orderer orderer = {.expander = expander, .body = body};
  for_each (item, body->items) {
    if (!defines_procedure(item))
      add_step(&orderer, item);
    item->done = true;
  }
  if (orderer.standard.procedures.count > 0)
    vector_push(expander->arena, body->steps, orderer.standard);
  for_each (step, orderer.standard_steps)
    vector_push(expander->arena, body->steps, step);
  body->standard_step_count = body->steps.count;
  for_each (step, orderer.own_steps)
    vector_push(expander->arena, body->steps, step);
}
