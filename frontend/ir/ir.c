#include "frontend/ir/ir.h"

const IrOpInfo ir_ops[OP_COUNT] = {
#define OP(enumerator, name, subject, signature, flags) {name, SUBJECT_##subject, signature, flags},
#include "frontend/ir/ops.def"
#undef OP
};

const char *ir_type_name(IrType type) {
  static const char *const names[IR_TYPE_COUNT] = {"void", "bool", "i32", "i64", "f64", "value", "many"};
  return names[type];
}

IrType ir_type_of_letter(char letter) {
  static const char letters[] = "bildv";
  const char *found = letter ? strchr(letters, letter) : NULL;
  return found ? (IrType)(IR_BOOL + (found - letters)) : IR_VOID;
}

IrModule *ir_new_module(Compilation *compilation) {
  return arena_new(compilation->arena, IrModule, .compilation = compilation, .arena = compilation->arena);
}

static Name unique_name(IrModule *module, const char *wanted) {
  Name name = intern(module->compilation, wanted);
  uint32_t *uses = map_get(&module->name_uses, key_of_pointer(name));
  while (map_get(&module->name_uses, key_of_pointer(name)))
    name = intern(module->compilation, arena_format(module->arena, "%s.%u", wanted, ++*uses));
  map_put(module->arena, &module->name_uses, key_of_pointer(name), arena_new(module->arena, uint32_t, 1));
  return name;
}

IrFunction *ir_new_function(IrModule *module, const char *name, IrType result) {
  IrFunction *function = arena_new(module->arena, IrFunction, .name = unique_name(module, name),
                                   .id = module->functions.count, .module = module, .result = result);
  vector_push(module->arena, module->functions, function);
  return function;
}

IrVariable *ir_new_global(IrModule *module, const char *name, IrType type) {
  IrVariable *global =
      arena_new(module->arena, IrVariable, unique_name(module, name), module->globals.count, type, .global = true);
  vector_push(module->arena, module->globals, global);
  return global;
}

IrData *ir_new_data(IrModule *module, const char *name, uint32_t shape) {
  IrData *data =
      arena_new(module->arena, IrData, .name = unique_name(module, name), .id = module->data.count, .shape = shape);
  vector_push(module->arena, module->data, data);
  return data;
}

IrBlock *ir_new_block(IrFunction *function, const char *name) {
  Arena *arena = function->module->arena;
  IrBlock *block = arena_new(arena, IrBlock, .name = name, .id = function->blocks.count);
  vector_push(arena, function->blocks, block);
  return block;
}

IrVariable *ir_new_local(IrFunction *function, Name name, IrType type) {
  Arena *arena = function->module->arena;
  IrVariable *local = arena_new(arena, IrVariable, name, function->locals.count, type, .global = false);
  vector_push(arena, function->locals, local);
  return local;
}

IrValue *ir_new_temporary(IrFunction *function, Name name, IrType type) {
  return arena_new(function->module->arena, IrValue, .kind = VALUE_TEMPORARY, .type = type,
                   .id = function->temporary_count++, .name = name);
}

IrValue *ir_add_parameter(IrFunction *function, IrBlock *block, Name name, IrType type) {
  IrValue *parameter = ir_new_temporary(function, name, type);
  parameter->block = block;
  vector_push(function->module->arena, block->parameters, parameter);
  return parameter;
}

IrValue *ir_constant(IrModule *module, IrType type, int64_t bits) {
  return arena_new(module->arena, IrValue, .kind = VALUE_CONSTANT, .type = type, .bits = bits);
}

IrValue *ir_integer(IrModule *module, int64_t number) {
  return ir_constant(module, IR_VALUE, (int64_t)rho_integer(number));
}

IrValue *ir_double(IrModule *module, double number) {
  int64_t bits;
  memcpy(&bits, &number, sizeof bits);
  return ir_constant(module, IR_F64, bits);
}

IrValue *ir_zero(IrModule *module, IrType type) {
  return type == IR_VALUE ? ir_integer(module, 0) : ir_constant(module, type, 0);
}

IrValue *ir_data_value(IrModule *module, IrData *data) {
  return arena_new(module->arena, IrValue, .kind = VALUE_DATA, .type = IR_VALUE, .data = data);
}

IrValue *ir_constant_object(IrModule *module, const char *name, uint32_t shape, IrValues fields) {
  IrData *data = ir_new_data(module, name, shape);
  data->fields = fields;
  return ir_data_value(module, data);
}

IrValue *ir_string(IrModule *module, Text bytes) {
  Name interned = names_intern(module->arena, &module->compilation->names, bytes);
  IrData *data = map_get(&module->strings, key_of_pointer(interned));
  if (!data) {
    data = ir_new_data(module, "text", RHO_STRING);
    data->bytes = (Text){interned, bytes.length};
    map_put(module->arena, &module->strings, key_of_pointer(interned), data);
  }
  return ir_data_value(module, data);
}

bool ir_same_value(const IrValue *a, const IrValue *b) {
  if (a->kind != b->kind || a->kind == VALUE_TEMPORARY)
    return a == b;
  return a->kind == VALUE_DATA ? a->data == b->data : a->bits == b->bits;
}

bool ir_has_effect(const IrInstruction *instruction) {
  if (instruction->op == OP_PRIMITIVE)
    return instruction->primitive->flags & (WRITES | FAILS);
  return ir_ops[instruction->op].flags & (OP_HAS_EFFECT | OP_ENDS_BLOCK);
}

bool ir_reenters(const IrModule *module) {
  for_each (function, module->functions)
    for_each (block, function->blocks)
      for_each (instruction, block->instructions)
        if (instruction->op == OP_PRIMITIVE && (instruction->primitive->flags & REENTERS))
          return true;
  return false;
}

IrValue *ir_resolve(IrValue *value) {
  IrValue *end = value;
  while (end->kind == VALUE_TEMPORARY && end->replacement)
    end = end->replacement;
  // Shortens the chain for the next caller.
  while (value != end) {
    IrValue *next = value->replacement;
    value->replacement = end;
    value = next;
  }
  return end;
}

static void resolve_all(IrValues values) {
  for_each (value, values)
    values.items[value_index] = ir_resolve(value);
}

void ir_apply_replacements(IrFunction *function) {
  for_each (block, function->blocks)
    for_each (instruction, block->instructions) {
      resolve_all(instruction->operands);
      for_each (edge, instruction->edges)
        resolve_all(edge->arguments);
    }
}
