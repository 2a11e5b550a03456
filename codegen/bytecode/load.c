// Translates a module into the form of code.h.
#include "codegen/analysis/flow.h"
#include "codegen/analysis/liveness.h"
#include "codegen/bytecode/registers.h"
#include "codegen/optimise/passes.h"
#include "runtime/core/heap/heap.h"
#include "runtime/core/primitives.h"
#include "runtime/interpreter/contract/code.h"
#include "runtime/interpreter/interpreter.h"
#include "runtime/interpreter/places.h"

// A word of the steps that is to hold the offset of a block.
typedef struct Fixup {
  uint32_t word;
  const IrBlock *target;
} Fixup;

typedef struct Loader {
  Arena *arena;
  const IrModule *module;
  LoadOptions options;
  RhoValue unit;
  uint32_t unit_used;
  RhoValue *functions, *data, *globals; // by id
  Places *places;
  const char **paths; // by file, once it has a place
  Map sites;          // by note, and then by line
  // The function being translated.
  Registers registers;
  Map live_values;
  VECTOR(uint32_t) words;
  VECTOR(RhoValue) constants;
  VECTOR(Fixup) fixups;
} Loader;

static RHO_ROOT RhoValue permanent_units = RHO_NIL;

static RhoValue keep(Loader *loader, RhoValue value) {
  rho_store(loader->unit, &rho_fields(loader->unit)[loader->unit_used++], value);
  return value;
}

static RhoValue word_of(const Loader *loader, const IrValue *value) {
  if (value->kind == VALUE_DATA)
    return loader->data[value->data->id];
  return (RhoValue)(value->type == IR_I32 ? (int32_t)value->bits : value->bits);
}

// Objects.

static RhoValue closure_without_captures(RhoValue function) {
  RhoValue closure = rho_new_object(RHO_CLOSURE, 2, 2);
  rho_fields(closure)[0] = (RhoValue)interpret;
  rho_fields(closure)[1] = function;
  return closure;
}

static RhoValue make_data(const Loader *loader, const IrData *data) {
  if (data->function)
    return closure_without_captures(loader->functions[data->function->id]);
  if (data->shape == RHO_STRING)
    return rho_new_string(data->bytes.bytes, data->bytes.length);
  RhoValue object = rho_new_object(data->shape, data->fields.count, data->fields.count);
  for_each (field, data->fields)
    rho_fields(object)[field_index] = word_of(loader, field);
  return object;
}

// A global is a cell. The collector looks into it only if it holds a value.
static RhoValue make_global(const IrVariable *global) {
  RhoValue cell = rho_new_object(RHO_CELL, global->type == IR_VALUE, 1);
  rho_fields(cell)[0] = global->type == IR_VALUE ? rho_integer(0) : 0;
  return cell;
}

static void make_objects(Loader *loader) {
  const IrModule *module = loader->module;
  for_each (function, module->functions)
    loader->functions[function->id] =
        keep(loader, rho_new_array(FUNCTION_SIZE, loader->unit)) | loader->options.is_permanent;
  for_each (data, module->data)
    loader->data[data->id] = keep(loader, make_data(loader, data));
  for_each (global, module->globals)
    loader->globals[global->id] = keep(loader, make_global(global));
}

// Steps.

static RhoLine site_of(Loader *loader, RhoLine line, Name note) {
  if (line == IR_CALLERS_LINE || (!line && !note) || loader->module->files.count == 0)
    return line == IR_CALLERS_LINE ? line : 0;
  Map *by_line = map_get(&loader->sites, key_of_pointer(note));
  if (!by_line)
    map_put(loader->arena, &loader->sites, key_of_pointer(note), by_line = arena_new(loader->arena, Map, 0));
  RhoLine *site = map_get(by_line, line);
  if (site)
    return *site;
  const IrSourceFile *file = loader->module->files.items;
  RhoPlace place = {.line = line, .note = note ?: ""};
  for (; file < &vector_last(loader->module->files) && place.line > file->line_count; file++)
    place.line -= file->line_count;
  const char **path = &loader->paths[file - loader->module->files.items];
  place.path = *path = *path ?: places_add_path(loader->places, file->path);
  map_put(loader->arena, by_line, line, site = arena_new(loader->arena, RhoLine, places_add(loader->places, place)));
  return *site;
}

static Operand constant(Loader *loader, RhoValue word) {
  vector_push(loader->arena, loader->constants, word);
  return ~(Operand)(loader->constants.count - 1);
}

static void add_word(Loader *loader, uint32_t word) { vector_push(loader->arena, loader->words, word); }

static void add_operands(Loader *loader, IrValues values) {
  for_each (value, values)
    add_word(loader, value->kind == VALUE_TEMPORARY ? loader->registers.of_temporary[value->id]
                                                    : (uint32_t)constant(loader, word_of(loader, value)));
}

static void add_results(Loader *loader, IrValues values) {
  for_each (value, values)
    add_word(loader, loader->registers.of_temporary[value->id] << RESULT_SHIFT | value->type);
}

static void add_header(Loader *loader, const Step *step) {
  uint32_t words[sizeof(Step) / sizeof(uint32_t)];
  memcpy(words, step, sizeof words);
  for (size_t i = 0; i < COUNT_OF(words); i++)
    add_word(loader, words[i]);
}

static void add_step(Loader *loader, Step *step, IrValues operands, IrValues results) {
  step->operand_count = operands.count;
  step->result_count = results.count;
  add_header(loader, step);
  add_operands(loader, operands);
  add_results(loader, results);
}

static void add_jump(Loader *loader, const IrEdge *edge) {
  vector_push(loader->arena, loader->fixups,
              {loader->words.count + offsetof(Step, subject) / sizeof(uint32_t), edge->target});
  add_step(loader, &(Step){.op = OP_JUMP}, edge->arguments, edge->target->parameters);
}

// Both are a switch, whose further operands are its keys. An edge with arguments goes by way of a jump.
static void add_choice(Loader *loader, const IrInstruction *choice) {
  uint32_t count = choice->edges.count;
  const IrValue *tested = choice->operands.items[0];
  add_header(loader, &(Step){.op = OP_SWITCH, .operand_count = count, .result_count = count});
  add_operands(loader, choice->operands);
  for (uint32_t i = 1; i < count; i++) {
    int64_t key = choice->op == OP_BRANCH ? false : choice->edges.items[i]->key;
    add_word(loader, (uint32_t)constant(loader, (RhoValue)(tested->type == IR_I32 ? (int32_t)key : key)));
  }
  uint32_t targets = loader->words.count;
  for (uint32_t i = 0; i < count; i++)
    add_word(loader, 0);
  for_each (edge, choice->edges) {
    loader->words.items[targets + edge_index] = loader->words.count;
    if (edge->arguments.count > 0)
      add_jump(loader, edge);
    else
      vector_push(loader->arena, loader->fixups, {targets + edge_index, edge->target});
  }
}

// A local is moved by a jump to the next step. A global is the field of its cell.
static void add_variable_access(Loader *loader, const IrInstruction *access) {
  const IrVariable *variable = access->variable;
  bool gets = access->op == OP_GET;
  if (variable->global) {
    add_header(loader, &(Step){gets ? OP_FIELD : OP_SET_FIELD, variable->type, .operand_count = 1 + !gets,
                               .result_count = gets});
    add_word(loader, (uint32_t)constant(loader, loader->globals[variable->id]));
    add_operands(loader, access->operands);
    add_results(loader, access->results);
    return;
  }
  uint32_t place = loader->registers.first_local + variable->id;
  add_header(loader, &(Step){OP_JUMP, .operand_count = 1, .result_count = 1,
                             .subject = (int32_t)(loader->words.count + sizeof(Step) / sizeof(uint32_t) + 2)});
  add_operands(loader, access->operands);
  add_word(loader, gets ? place : place << RESULT_SHIFT | variable->type);
  add_results(loader, access->results);
}

static RhoValue code_of_primitive(const Loader *loader, const IrPrimitive *primitive) {
  const PrimitiveCode *const *table = loader->options.tables;
  while ((uintptr_t)primitive - (uintptr_t)(*table)->rows >= *(*table)->count * sizeof *primitive)
    table++;
  return (RhoValue)(*table)->functions[primitive - (*table)->rows];
}

// One that sees the frame gets the live values as further operands.
static IrValues describe_primitive(Loader *loader, const IrInstruction *instruction, Step *step) {
  const IrPrimitive *primitive = instruction->primitive;
  step->flags = (uint8_t)primitive->flags;
  step->type = (uint8_t)primitive->result;
  step->subject = constant(loader, code_of_primitive(loader, primitive));
  for_each (operand, instruction->operands)
    step->detail |= (uint32_t)(operand->type == IR_F64) << operand_index;
  return primitive->flags & SEES_FRAME ? *(const IrValues *)map_get(&loader->live_values, key_of_pointer(instruction))
                                       : instruction->operands;
}

static void add_operation(Loader *loader, const IrInstruction *instruction) {
  IrValues operands = instruction->operands;
  IrOp op = instruction->op;
  bool has_line = op == OP_PRIMITIVE ? instruction->primitive->flags & FAILS : op >= OP_CALL && op <= OP_RETURN;
  Step step = {op,
               operands.count ? vector_last(operands)->type : IR_VOID,
               instruction->spreads,
               instruction->gathers,
               ir_is_recorded(loader->module, instruction),
               .line = has_line ? site_of(loader, instruction->line, instruction->note) : 0};
  if (op == OP_PRIMITIVE)
    operands = describe_primitive(loader, instruction, &step);
  else if (ir_ops[op].subject == SUBJECT_FUNCTION)
    step.subject = constant(loader, loader->functions[instruction->function->id]);
  else if (ir_ops[op].subject == SUBJECT_NUMBER)
    step.subject = (int32_t)instruction->number;
  if (op == OP_OBJECT || op == OP_CLOSURE)
    for_each (field, operands)
      step.detail += field->type == IR_VALUE;
  add_step(loader, &step, operands, instruction->results);
}

static void add_instruction(Loader *loader, const IrInstruction *instruction) {
  switch (instruction->op) {
  case OP_SHOW: break;
  case OP_GET:
  case OP_SET: add_variable_access(loader, instruction); break;
  case OP_JUMP: add_jump(loader, instruction->edges.items[0]); break;
  case OP_BRANCH:
  case OP_SWITCH: add_choice(loader, instruction); break;
  default: add_operation(loader, instruction); break;
  }
}

// Functions.

static void add_body(Loader *loader, const IrFunction *function) {
  add_step(loader, &(Step){.op = OP_UNREACHABLE}, (IrValues){0}, ir_parameters(function));
  for_each (local, function->locals) {
    IrValue *zero = ir_zero(function->module, local->type);
    add_variable_access(loader, &(IrInstruction){OP_SET, .operands = {&zero, 1, 0}, .variable = local});
  }
  uint32_t *offsets = arena_array(loader->arena, uint32_t, function->blocks.count);
  for_each (block, function->blocks) {
    offsets[block->id] = loader->words.count;
    for_each (instruction, block->instructions)
      add_instruction(loader, instruction);
  }
  for_each (fixup, loader->fixups)
    loader->words.items[fixup.word] = offsets[fixup.target->id];
}

static void translate(Loader *loader, IrFunction *function) {
  ir_analyse_flow(function);
  loader->registers = assign_registers(function);
  loader->live_values = ir_find_live_values(function);
  loader->words.count = loader->constants.count = loader->fixups.count = 0;
  add_body(loader, function);
  // What follows a dot was added to the source's name.
  RhoValue name = keep(loader, rho_new_string(function->name, strcspn(function->name + 1, ".") + 1));
  size_t constants_size = loader->constants.count * sizeof(RhoValue);
  size_t steps_size = loader->words.count * sizeof(uint32_t);
  RhoValue string = rho_new_string(NULL, sizeof(Code) + constants_size + steps_size);
  Code *code = (Code *)rho_bytes(string);
  *code = (Code){loader->registers.count,
                 loader->constants.count,
                 site_of(loader, function->line, function->note),
                 function->result,
                 function->is_entry,
                 function->lenient,
                 function->gathers,
                 name};
  for_each (word, loader->constants)
    code->constants[word_index] = word;
  memcpy(code->constants + code->constant_count, loader->words.items, steps_size);
  RhoValue object = loader->functions[function->id] & ~(RhoValue)1;
  rho_store(object, &rho_fields(object)[FUNCTION_CODE], string);
}

static RhoLine site_of_closure(RhoValue closure) {
  return rho_fields(closure)[0] == (RhoValue)interpret ? code_of_function(function_of_closure(closure))->site : 0;
}

RhoValue interpreter_load(IrModule *module, LoadOptions options) {
  Arena *arena = module->arena;
  size_t size = 1 + 2 * (size_t)module->functions.count + module->data.count + module->globals.count;
  Loader loader = {arena,
                   module,
                   options,
                   rho_new_array(size, RHO_NIL),
                   .functions = arena_array(arena, RhoValue, module->functions.count),
                   .data = arena_array(arena, RhoValue, module->data.count),
                   .globals = arena_array(arena, RhoValue, module->globals.count)};
  loader.paths = arena_array(arena, const char *, module->files.count);
  loader.places = places_new(loader.unit);
  rho_interpreter = interpret;
  rho_error_style.loaded_site = site_of_closure;
  if (options.is_permanent)
    permanent_units = rho_new_pair(loader.unit, permanent_units);
  keep(&loader, options.kept ?: RHO_NIL);
  make_objects(&loader);
  for_each (function, module->functions)
    translate(&loader, function);
  return closure_without_captures(loader.functions[module->main->id]);
}

void interpreter_prepare(IrModule *module) {
  for_each (function, module->functions) {
    ir_construct_ssa(function);
    ir_simplify(function);
    ir_find_tail_calls(function);
  }
}
