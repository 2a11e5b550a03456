#include "frontend/core/converter.h"

// Where a function finds a variable, or the cell that holds it.
typedef struct Place {
  enum { IN_TEMPORARY, IN_VARIABLE, IN_CLOSURE } kind;
  union {
    IrValue *value;
    IrVariable *variable;
    uint32_t field;
  };
} Place;

static Place *set_place(Converter *converter, Map *places, const Binder *binder, Place place) {
  Place *kept = arena_copy(converter->arena, &place, sizeof place);
  map_put(converter->arena, places, key_of_pointer(binder), kept);
  return kept;
}

// A global that no other function uses is as good as a local of `main`, except to a debugger.
static bool is_shared_global(const Converter *converter, const Binder *binder) {
  return binder->storage == STORAGE_GLOBAL && (binder->captured || converter->module->compilation->debugs);
}

static const Place *place_of(Converter *converter, const Binder *binder) {
  bool global = is_shared_global(converter, binder);
  Map *places = global ? &converter->globals : &converter->places;
  const Place *place = map_get(places, key_of_pointer(binder));
  if (place)
    return place;
  IrVariable *variable = global ? ir_new_global(converter->module, binder->name, binder->type)
                                : ir_new_local(converter->builder.function, binder->name, captured_type(binder));
  variable->set_first = global && binder->set_first;
  variable->origin = global ? converter_origin(converter, binder) : NULL;
  return set_place(converter, places, binder, (Place){IN_VARIABLE, .variable = variable});
}

// Returns what a closure would capture for the variable: its value, or its cell.
static IrValue *load(Converter *converter, const Binder *binder) {
  const Place *place = place_of(converter, binder);
  if (place->kind == IN_TEMPORARY)
    return place->value;
  if (place->kind == IN_VARIABLE)
    return ir_emit_get(&converter->builder, place->variable);
  IrValue *value = ir_emit_field(&converter->builder, converter->closure, place->field, captured_type(binder));
  value->name = binder->name;
  return value;
}

// The opposite of `load`, for a variable that this function defines or is passed.
static void bind(Converter *converter, const Binder *binder, IrValue *value) {
  if (value->kind == VALUE_TEMPORARY && !value->name)
    value->name = binder->name;
  if (!is_shared_global(converter, binder))
    converter_show(converter, binder, value);
  if (is_shared_global(converter, binder) || (binder->assigned && !needs_cell(binder)))
    ir_emit_set(&converter->builder, place_of(converter, binder)->variable, value);
  else
    set_place(converter, &converter->places, binder, (Place){IN_TEMPORARY, .value = value});
}

IrValue *converter_read(Converter *converter, Binder *binder) {
  if (captures_is_made_on_mention(converter->plan, binder))
    return converter_make_closure(converter, binder->function);
  IrValue *held = load(converter, binder);
  return needs_cell(binder) ? ir_emit_field(&converter->builder, held, 0, binder->type) : held;
}

void converter_define(Converter *converter, Binder *binder, IrValue *value) {
  bind(converter, binder, needs_cell(binder) ? ir_emit_object(&converter->builder, RHO_CELL, IR_VALUES(value)) : value);
}

void converter_assign(Converter *converter, Binder *binder, IrValue *value) {
  const Place *place = place_of(converter, binder);
  if (needs_cell(binder))
    ir_emit_set_field(&converter->builder, load(converter, binder), 0, value);
  else if (place->kind == IN_CLOSURE)
    ir_emit_set_field(&converter->builder, converter->closure, place->field, value);
  else
    ir_emit_set(&converter->builder, place->variable, value);
  if (!needs_cell(binder) && !is_shared_global(converter, binder))
    converter_show(converter, binder, value);
}

// Functions.

static Binders captures_of(const Converter *converter, const FunctionScope *function) {
  return converter->plan[function->id].binders;
}

static bool is_lifted(const Converter *converter, const FunctionScope *function) {
  return converter->plan[function->id].lifted;
}

static IrFunction *declare_function(Converter *converter, const FunctionScope *function, const char *name, bool entry) {
  const CoreFunction *code = function->code;
  IrFunction *declared = ir_new_function(converter->module, name, code->result);
  declared->line =
      sources_program_line(&converter->module->compilation->sources, function->position) ?: IR_CALLERS_LINE;
  declared->source_name = function->name;
  declared->once = entry && code->once;
  declared->note = code->note;
  declared->lenient = entry && code->lenient;
  declared->is_entry = entry;
  declared->gathers = entry && code->gathers;
  IrBlock *start = ir_new_block(declared, "start");
  if (entry || !is_lifted(converter, function))
    ir_add_parameter(declared, start, "closure", IR_VALUE);
  else
    for_each (binder, captures_of(converter, function))
      ir_add_parameter(declared, start, binder->name, captured_type(binder));
  for_each (binder, code->parameters)
    ir_add_parameter(declared, start, binder->name, binder->type);
  return declared;
}

IrFunction *converter_direct_function(Converter *converter, const FunctionScope *function) {
  Compiled *compiled = &converter->compiled[function->id];
  if (!compiled->direct) {
    compiled->direct = declare_function(converter, function, function->name, false);
    vector_push(converter->arena, converter->pending, {function->code, compiled->direct});
  }
  return compiled->direct;
}

// The entry of a function that is also called by name only passes the call on.
static void forward_entry(Converter *converter, const FunctionScope *function, IrFunction *entry, IrFunction *direct) {
  IrBuilder builder = {entry, entry->blocks.items[0], entry->line};
  IrValues parameters = ir_parameters(entry);
  IrValues arguments = {0};
  bool lifted = is_lifted(converter, function);
  if (lifted)
    for_each (binder, captures_of(converter, function))
      vector_push(converter->arena, arguments,
                  ir_emit_field(&builder, parameters.items[0], binder_index + 1, captured_type(binder)));
  for (uint32_t i = lifted; i < parameters.count; i++)
    vector_push(converter->arena, arguments, parameters.items[i]);
  ir_emit(&builder, OP_TAIL_CALL, arguments)->function = direct;
}

static IrFunction *entry_of(Converter *converter, const FunctionScope *function) {
  Compiled *compiled = &converter->compiled[function->id];
  if (compiled->entry)
    return compiled->entry;
  if (function->binder && known_function(function->binder)) {
    IrFunction *direct = converter_direct_function(converter, function);
    const char *name = arena_format(converter->arena, "%s.entry", function->name);
    compiled->entry = declare_function(converter, function, name, true);
    compiled->entry->source_name = NULL;
    forward_entry(converter, function, compiled->entry, direct);
  } else {
    compiled->entry = declare_function(converter, function, function->name, true);
    vector_push(converter->arena, converter->pending, {function->code, compiled->entry});
  }
  return compiled->entry;
}

void converter_begin_function(Converter *converter, PendingBody body) {
  const FunctionScope *function = body.source->scope;
  IrValue **parameter = ir_parameters(body.target).items;
  converter->builder = (IrBuilder){body.target, body.target->blocks.items[0], body.target->line};
  converter->places = converter->shown = (Map){0};
  converter->source = body.source;
  if (is_lifted(converter, function)) {
    for_each (binder, captures_of(converter, function))
      bind(converter, binder, *parameter++);
  } else {
    converter->closure = *parameter++;
    for_each (binder, captures_of(converter, function))
      set_place(converter, &converter->places, binder, (Place){IN_CLOSURE, .field = binder_index + 1});
    for_each (binder, captures_of(converter, function))
      if (converter->module->compilation->debugs)
        converter_show(converter, binder, load(converter, binder));
    if (function->binder && known_function(function->binder))
      set_place(converter, &converter->places, function->binder, (Place){IN_TEMPORARY, .value = converter->closure});
  }
  for_each (binder, body.source->parameters)
    converter_define(converter, binder, *parameter++);
}

static IrValues load_captures(Converter *converter, const FunctionScope *function) {
  IrValues values = {0};
  for_each (binder, captures_of(converter, function))
    vector_push(converter->arena, values, load(converter, binder));
  return values;
}

IrValues converter_environment(Converter *converter, const FunctionScope *function) {
  if (is_lifted(converter, function))
    return load_captures(converter, function);
  IrValues values = {0};
  vector_push(converter->arena, values, converter_read(converter, function->binder));
  return values;
}

IrValue *converter_make_closure(Converter *converter, const FunctionScope *function) {
  IrFunction *entry = entry_of(converter, function);
  if (captures_of(converter, function).count > 0 || (function->has_identity && !is_lifted(converter, function))) {
    IrInstruction *closure = ir_emit(&converter->builder, OP_CLOSURE, load_captures(converter, function));
    closure->function = entry;
    return ir_add_result(&converter->builder, closure, IR_VALUE);
  }
  Compiled *compiled = &converter->compiled[function->id];
  if (!compiled->closure) {
    const char *name = arena_format(converter->arena, "%s.closure", function->name);
    compiled->closure = ir_new_data(converter->module, name, RHO_CLOSURE);
    compiled->closure->function = entry;
  }
  return ir_data_value(converter->module, compiled->closure);
}

// Fills the fields of a function's closure that name closures made after it.
static void tie_knot(Converter *converter, const FunctionScope *function, const Map *made_later) {
  for_each (binder, captures_of(converter, function))
    if (!needs_cell(binder) && map_get(made_later, key_of_pointer(binder)))
      ir_emit_set_field(&converter->builder, converter_read(converter, function->binder), binder_index + 1,
                        load(converter, binder));
}

void converter_define_functions(Converter *converter, CoreFunctions functions) {
  Binders held = {0};
  for_each (function, functions)
    if (!captures_is_made_on_mention(converter->plan, function->scope->binder))
      vector_push(converter->arena, held, function->scope->binder);
  for_each (binder, held)
    converter_define(converter, binder, ir_zero(converter->module, IR_VALUE));
  for_each (binder, held) {
    IrValue *closure = converter_make_closure(converter, binder->function);
    (binder->assigned ? converter_assign : converter_define)(converter, binder, closure);
  }
  Map made_later = {0};
  while (held.count > 0) {
    Binder *binder = vector_pop(held);
    tie_knot(converter, binder->function, &made_later);
    map_put(converter->arena, &made_later, key_of_pointer(binder), binder);
  }
}
