// A program is compiled whole, so whatever `main` cannot reach can go.
#include "codegen/optimise/passes.h"

typedef struct Reach {
  IrModule *module;
  bool *functions, *globals, *data; // by id
  VECTOR(IrFunction *) pending;
} Reach;

static void reach_function(Reach *reach, IrFunction *function) {
  if (!reach->functions[function->id])
    vector_push(reach->module->arena, reach->pending, function);
  reach->functions[function->id] = true;
}

static void reach_values(Reach *reach, IrValues values) {
  for_each (value, values) {
    if (value->kind != VALUE_DATA || reach->data[value->data->id])
      continue;
    reach->data[value->data->id] = true;
    reach_values(reach, value->data->fields);
    if (value->data->function)
      reach_function(reach, value->data->function);
  }
}

static void reach_instruction(Reach *reach, const IrInstruction *instruction) {
  IrSubject subject = ir_ops[instruction->op].subject;
  if (subject == SUBJECT_FUNCTION)
    reach_function(reach, instruction->function);
  if (subject == SUBJECT_VARIABLE && instruction->variable->global)
    reach->globals[instruction->variable->id] = true;
  reach_values(reach, instruction->operands);
  for_each (edge, instruction->edges)
    reach_values(reach, edge->arguments);
}

#define KEEP_REACHED(vector, reached) \
  ({ \
    vector_filter(item, vector, (reached)[item->id]); \
    for_each (item, vector) \
      item->id = item_index; \
  })

void ir_drop_unused(IrModule *module) {
  Reach reach = {.module = module,
                 .functions = arena_array(module->arena, bool, module->functions.count),
                 .globals = arena_array(module->arena, bool, module->globals.count),
                 .data = arena_array(module->arena, bool, module->data.count)};
  reach_function(&reach, module->main);
  for_each (function, reach.pending)
    for_each (block, function->blocks)
      for_each (instruction, block->instructions)
        reach_instruction(&reach, instruction);
  KEEP_REACHED(module->functions, reach.functions);
  KEEP_REACHED(module->globals, reach.globals);
  KEEP_REACHED(module->data, reach.data);
  module->strings = (Map){0};
}
