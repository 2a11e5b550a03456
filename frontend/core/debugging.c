// With -g, tells a debugger where each line starts and what each variable holds.
#include "frontend/core/converter.h"

static RhoLine line_of(const Converter *converter, Position position) {
  return sources_program_line(&converter->module->compilation->sources, position);
}

const IrOrigin *converter_origin(Converter *converter, const Binder *binder) {
  RhoLine line = converter->module->compilation->debugs ? line_of(converter, binder->position) : 0;
  if (!line)
    return NULL;
  IrOrigin *origin =
      arena_new(converter->arena, IrOrigin, binder->name, binder->type, needs_cell(binder), 0, line, 0, UINT32_MAX);
  const CoreFunction *function = converter->source;
  if (function)
    for_each (parameter, function->parameters)
      origin->parameter = parameter == binder ? parameter_index + 1 : origin->parameter;
  bool is_local = !origin->parameter && (!function || binder->owner == function->scope);
  if (is_local && line_of(converter, binder->scope_end) >= line) {
    origin->visible_from = line;
    origin->visible_to = line_of(converter, binder->scope_end);
  }
  return origin;
}

void converter_show(Converter *converter, const Binder *binder, IrValue *held) {
  if (!converter->module->compilation->debugs)
    return;
  IrVariable *variable = map_get(&converter->shown, key_of_pointer(binder));
  const IrOrigin *origin = variable ? variable->origin : converter_origin(converter, binder);
  if (!origin)
    return;
  if (!variable) {
    variable = arena_new(converter->arena, IrVariable, binder->name, (uint32_t)converter->shown.count,
                         captured_type(binder), .origin = origin);
    map_put(converter->arena, &converter->shown, key_of_pointer(binder), variable);
  }
  ir_emit(&converter->builder, OP_SHOW, IR_VALUES(held))->variable = variable;
}

// A sequence leaves its position to its first part, which may know better.
void converter_step(Converter *converter, const Core *node) {
  converter->next_step = node->step ?: converter->next_step;
  if (node->kind == CORE_SEQUENCE || node->kind == CORE_FUNCTIONS)
    return;
  RhoLine line = line_of(converter, converter->next_step);
  converter->next_step = 0;
  IrBuilder *builder = &converter->builder;
  if (!line || (line == builder->line && builder->block == converter->stepped_block))
    return;
  builder->line = line;
  converter->stepped_block = builder->block;
  ir_emit(builder, OP_SHOW, IR_NO_VALUES);
}
