// Tree shaking. A program is compiled whole, so whatever `main` cannot reach can go. As in a mark-and-sweep collector,
// a function that only calls itself is not kept by that call.
#include "codegen/optimise/passes.h"

typedef struct Reach {
  Arena *arena;
  bool *functions, *globals, *data; // by id
  IrFunctions worklist;
} Reach;

// Marking.

static void reach_function(Reach *reach, IrFunction *function) {
  if (reach->functions[function->id])
    return;
  reach->functions[function->id] = true;
  vector_push(reach->arena, reach->worklist, function);
}

static void reach_values(Reach *reach, IrValues values) {
  for_each (value, values) {
    if (value->kind != VALUE_DATA || reach->data[value->data->id])
      continue;
    const IrData *data = value->data;
    reach->data[data->id] = true;
    reach_values(reach, data->fields);
    if (data->function)
      reach_function(reach, data->function);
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

// Sweeping. An id is an index in the module, so what stays is numbered afresh.

static void sweep(IrModule *module, const Reach *reach) {
  assert(reach->functions[module->main->id]);
  vector_filter(function, module->functions, reach->functions[function->id]);
  for_each (function, module->functions)
    function->id = function_index;
  vector_filter(global, module->globals, reach->globals[global->id]);
  for_each (global, module->globals)
    global->id = global_index;
  vector_filter(data, module->data, reach->data[data->id]);
  for_each (data, module->data)
    data->id = data_index;
  // ir_string must not hand out a datum that is gone.
  module->strings = (Map){0};
}

void optimise_drop_unused(IrModule *module) {
  Arena *arena = module->arena;
  Reach reach = {.arena = arena,
                 .functions = arena_array(arena, bool, module->functions.count),
                 .globals = arena_array(arena, bool, module->globals.count),
                 .data = arena_array(arena, bool, module->data.count)};
  reach_function(&reach, module->main);
  for_each (function, reach.worklist)
    for_each (block, function->blocks)
      for_each (instruction, block->instructions)
        reach_instruction(&reach, instruction);
  sweep(module, &reach);
}
