// What the parts of SOS's lowering share.
#pragma once

#include "frontend/core/tree.h"
#include "frontend/languages/sos/check.h"

typedef struct SosLowerer {
  CoreBuilder *builder;
  Arena *arena;
  bool disposes; // the program has a `dispose`, so each cell says whether it is alive
} SosLowerer;

// lower.c

// Lowers a phrase of any kind.
Core *sos_lower_node(SosLowerer *lowerer, const SosNode *node);
Cores sos_lower_nodes(SosLowerer *lowerer, SosNodes nodes);

// Runs one phrase and then another, whose value it has.
Core *sos_lower_in_order(SosLowerer *lowerer, const SosNode *first, const SosNode *second);

// Makes a location that can be passed on.
Core *sos_new_cell(SosLowerer *lowerer, Core *contents);

// lower_definitions.c

// The code has no value. It leaves the definition's binders defined.
Core *sos_lower_definition(SosLowerer *lowerer, const SosNode *node);

// For a lambda, a function, a procedure or a class.
CoreFunction *sos_lower_abstraction(SosLowerer *lowerer, const SosNode *node);
