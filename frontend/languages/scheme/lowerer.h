// What the two files of lowering share.
#pragma once

#include "frontend/languages/scheme/constants.h"

typedef struct Lowerer {
  CoreBuilder *builder;
  Arena *arena;
  const Program *program;
  Constants constants;
  Map loops;      // by their variables
  Name procedure; // the one being lowered, for error messages; "" at the top level
} Lowerer;

static inline Core *word(Lowerer *lowerer, RhoValue value) {
  return core_constant(lowerer->builder, ir_constant(lowerer->builder->module, IR_VALUE, (int64_t)value));
}

static inline Core *then_unspecified(Lowerer *lowerer, Core *effect) {
  return core_sequence(lowerer->builder, CORES(effect, word(lowerer, RHO_UNSPECIFIED)));
}

static inline Core *own_primitive(Lowerer *lowerer, Position position, SchemePrimitive which, Cores operands) {
  return core_primitive(lowerer->builder, position, &scheme_primitives[which], operands);
}

// lower.c

// Each result is a Scheme value.
Core *scheme_lower_node(Lowerer *lowerer, const Node *node);
Cores scheme_lower_nodes(Lowerer *lowerer, Nodes nodes);

// Gives a call or a primitive the names that its errors mention, and returns it. `callee` may be "".
Core *scheme_with_note(Lowerer *lowerer, Core *core, const char *callee);

// lower_procedures.c

// Adds the procedure's functions. The last is the one that its closure runs.
void scheme_lower_functions(Lowerer *lowerer, const Node *node, CoreFunctions *functions);
Core *scheme_lower_procedure(Lowerer *lowerer, const Node *node);
Core *scheme_lower_call(Lowerer *lowerer, const Node *node);
Core *scheme_lower_loop(Lowerer *lowerer, const Node *node);
