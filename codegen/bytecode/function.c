// Translates one function into steps. Most instructions become one step, with registers for temporaries:
//
//   %sum = add %a, 1         ADD   register 0, constant 0 -> register 1
//   jump next(%sum)          JUMP  register 1 -> register 2, to offset 40
//
// A jump may lead to a block that comes later, so its target is filled in at the end (backpatching).
#include "codegen/analysis/liveness.h"
#include "codegen/bytecode/clearing.h"
#include "codegen/bytecode/translator.h"
#include "frontend/ir/flow.h"

#include <assert.h>

// A word that is to hold the offset of a block.
typedef struct Patch {
  uint32_t word;
  const IrBlock *target;
} Patch;

typedef struct Emitter {
  Arena *arena;
  Translator *translator;
  Registers registers;
  Map live_values; // see analysis_find_live_values
  VECTOR(Patch) patches;
} Emitter;

// Operands.

static RhoOperand new_constant(Emitter *emitter, RhoModuleConstant constant) {
  uint32_t index = emitter->translator->constants.count;
  vector_push(emitter->arena, emitter->translator->constants, constant);
  return (RhoOperand){.index = index, .is_constant = true};
}

static RhoOperand function_operand(Emitter *emitter, const IrFunction *function) {
  return new_constant(emitter, (RhoModuleConstant){RHO_CONSTANT_FUNCTION, .index = function->id});
}

static RhoOperand primitive_operand(Emitter *emitter, const IrPrimitive *primitive) {
  uint32_t index = emitter->translator->primitives.count;
  vector_push(emitter->arena, emitter->translator->primitives, primitive);
  return new_constant(emitter, (RhoModuleConstant){RHO_CONSTANT_PRIMITIVE, .index = index});
}

static RhoOperand value_operand(Emitter *emitter, const IrValue *value) {
  if (value->kind == VALUE_TEMPORARY)
    return (RhoOperand){.index = emitter->registers.of_temporary[value->id]};
  return new_constant(emitter, bytecode_constant(value));
}

// Words.

static uint32_t next_offset(const Emitter *emitter) { return emitter->translator->words.count; }

static void emit_word(Emitter *emitter, uint32_t word) {
  vector_push(emitter->arena, emitter->translator->words, word);
}

static inline void emit_record(Emitter *emitter, const void *record, size_t size) {
  for (size_t done = 0; done < size; done += sizeof(uint32_t)) {
    uint32_t word;
    memcpy(&word, (const char *)record + done, sizeof word);
    emit_word(emitter, word);
  }
}

static void emit_header(Emitter *emitter, const RhoStep *step) { emit_record(emitter, step, sizeof *step); }

static void emit_operand(Emitter *emitter, RhoOperand operand) { emit_record(emitter, &operand, sizeof operand); }

static void emit_destination(Emitter *emitter, uint32_t index, IrType type) {
  assert(index < emitter->registers.count);
  RhoDestination destination = {.index = index, .type = bytecode_word_type(type)};
  emit_record(emitter, &destination, sizeof destination);
}

static void emit_operands(Emitter *emitter, IrValues values) {
  for_each (value, values)
    emit_operand(emitter, value_operand(emitter, value));
}

static void emit_results(Emitter *emitter, IrValues values) {
  for_each (value, values)
    emit_destination(emitter, emitter->registers.of_temporary[value->id], value->type);
}

static void emit_step(Emitter *emitter, RhoStep *step, IrValues operands, IrValues results) {
  step->operand_count = operands.count;
  step->result_count = results.count;
  emit_header(emitter, step);
  emit_operands(emitter, operands);
  emit_results(emitter, results);
}

// Control.

static void patch_later(Emitter *emitter, uint32_t word, const IrBlock *target) {
  vector_push(emitter->arena, emitter->patches, {word, target});
}

static void emit_jump(Emitter *emitter, const IrEdge *edge) {
  assert(edge->arguments.count == edge->target->parameters.count);
  patch_later(emitter, next_offset(emitter) + offsetof(RhoStep, target) / sizeof(uint32_t), edge->target);
  emit_step(emitter, &(RhoStep){.opcode = RHO_STEP_JUMP}, edge->arguments, edge->target->parameters);
}

// A switch cannot pass arguments, so an edge that has some goes by way of a jump.
static void emit_targets(Emitter *emitter, const IrInstruction *choice) {
  uint32_t first_target = next_offset(emitter);
  for (uint32_t i = 0; i < choice->edges.count; i++)
    emit_word(emitter, 0);
  for_each (edge, choice->edges) {
    uint32_t word = first_target + edge_index;
    if (edge->arguments.count == 0) {
      patch_later(emitter, word, edge->target);
    } else {
      emitter->translator->words.items[word] = next_offset(emitter);
      emit_jump(emitter, edge);
    }
  }
}

// A branch is a switch whose one key is `false`.
static void emit_switch(Emitter *emitter, const IrInstruction *choice) {
  assert(choice->operands.count == 1);
  const IrValue *tested = vector_last(choice->operands);
  uint32_t count = choice->edges.count;
  emit_header(emitter, &(RhoStep){.opcode = RHO_STEP_SWITCH, .operand_count = count, .result_count = count});
  emit_operand(emitter, value_operand(emitter, tested));
  for (uint32_t i = 1; i < count; i++) {
    int64_t key = choice->op == OP_BRANCH ? false : choice->edges.items[i]->key;
    emit_operand(emitter, new_constant(emitter, bytecode_word_constant(tested->type, key)));
  }
  emit_targets(emitter, choice);
}

// Variables. A global is the field of its cell, and a local has a register.

static void emit_global_access(Emitter *emitter, RhoOpcode opcode, const IrInstruction *access) {
  const IrVariable *global = access->variable;
  emit_header(emitter, &(RhoStep){.opcode = opcode,
                                  .type = bytecode_word_type(global->type),
                                  .operand_count = 1 + access->operands.count,
                                  .result_count = access->results.count});
  emit_operand(emitter, new_constant(emitter, (RhoModuleConstant){RHO_CONSTANT_GLOBAL, .index = global->id}));
  emit_operands(emitter, access->operands);
  emit_results(emitter, access->results);
}

static uint32_t register_of_local(const Emitter *emitter, const IrVariable *local) {
  assert(!local->global);
  return emitter->registers.first_local + local->id;
}

// A move is a jump to the next step, with one operand and one result.
static void emit_move(Emitter *emitter, RhoOperand from, uint32_t to, IrType type) {
  uint32_t next = next_offset(emitter) + RHO_STEP_WORDS + 2;
  emit_header(emitter, &(RhoStep){.opcode = RHO_STEP_JUMP, .operand_count = 1, .result_count = 1, .target = next});
  emit_operand(emitter, from);
  emit_destination(emitter, to, type);
  assert(next_offset(emitter) == next);
}

static void emit_set_local(Emitter *emitter, const IrVariable *local, const IrValue *value) {
  emit_move(emitter, value_operand(emitter, value), register_of_local(emitter, local), local->type);
}

static void emit_get(Emitter *emitter, const IrInstruction *get) {
  if (get->variable->global) {
    emit_global_access(emitter, RHO_STEP_FIELD, get);
    return;
  }
  const IrValue *result = vector_last(get->results);
  RhoOperand local = {.index = register_of_local(emitter, get->variable)};
  emit_move(emitter, local, emitter->registers.of_temporary[result->id], result->type);
}

static void emit_set(Emitter *emitter, const IrInstruction *set) {
  if (set->variable->global)
    emit_global_access(emitter, RHO_STEP_SET_FIELD, set);
  else
    emit_set_local(emitter, set->variable, vector_last(set->operands));
}

// The fields of an activation record are registers.

static void emit_activation(Emitter *emitter, const IrInstruction *object) {
  RhoStep step = {.opcode = RHO_STEP_ACTIVATION,
                  .activation = {.header = ACTIVATION_REGISTER, .length = object->operands.count}};
  emit_step(emitter, &step, (IrValues){0}, object->results);
}

static void emit_slot_access(Emitter *emitter, const IrInstruction *access) {
  RhoOperand from = {.index = FIRST_SLOT_REGISTER + access->number};
  uint32_t to = FIRST_SLOT_REGISTER + access->number;
  if (access->op == OP_FIELD)
    to = emitter->registers.of_temporary[ir_only_result(access)->id];
  else
    from = value_operand(emitter, vector_last(access->operands));
  if (from.is_constant || from.index != to)
    emit_move(emitter, from, to, IR_VALUE);
}

// Operations.

static RhoLine line_of(Emitter *emitter, const IrInstruction *instruction) {
  return bytecode_site(emitter->translator, instruction->line, instruction->note);
}

static uint32_t count_values(IrValues operands) {
  uint32_t count = 0;
  for_each (operand, operands)
    if (operand->type == IR_VALUE)
      count++;
  return count;
}

// The operands are the values that are still needed, and those include all slots.
static void emit_primitive_with_frame(Emitter *emitter, RhoStep step, const IrInstruction *instruction) {
  const IrValues *live = map_get(&emitter->live_values, key_of_pointer(instruction));
  assert(live && instruction->operands.count == 0);
  const IrInstruction *activation = emitter->registers.activation;
  uint32_t slot_count = activation ? activation->operands.count : 0;
  step.opcode = RHO_STEP_PRIMITIVE_WITH_FRAME;
  step.operand_count = live->count + slot_count;
  step.result_count = instruction->results.count;
  emit_header(emitter, &step);
  emit_operands(emitter, *live);
  for (uint32_t i = 0; i < slot_count; i++)
    emit_operand(emitter, (RhoOperand){.index = FIRST_SLOT_REGISTER + i});
  emit_results(emitter, instruction->results);
}

// All interpreted closures have the same code. So has_code_of is asked about nil, and every guess counts as wrong.
static IrValues primitive_operands(Emitter *emitter, const IrInstruction *instruction) {
  if (!ir_is_primitive(instruction, PRIMITIVE_HAS_CODE_OF))
    return instruction->operands;
  IrModule *module = (IrModule *)emitter->translator->module;
  IrValues operands = {0};
  vector_push(module->arena, operands, ir_constant(module, IR_VALUE, RHO_NIL));
  vector_push(module->arena, operands, vector_last(instruction->operands));
  return operands;
}

static void emit_primitive(Emitter *emitter, const IrInstruction *instruction) {
  const IrPrimitive *primitive = instruction->primitive;
  RhoStep step = {.opcode = RHO_STEP_PRIMITIVE, .type = bytecode_word_type(primitive->result)};
  step.primitive.code = primitive_operand(emitter, primitive);
  if (primitive->flags & FAILS) {
    step.takes_line = true;
    step.line = line_of(emitter, instruction);
  }
  IrValues operands = primitive_operands(emitter, instruction);
  for_each (operand, operands)
    if (operand->type == IR_F64)
      step.primitive.double_operands |= 1U << operand_index;
  if (primitive->flags & WATCHES)
    step.opcode = RHO_STEP_WATCH;
  if (ir_is_primitive(instruction, PRIMITIVE_CALL_WITH_EXIT))
    step.opcode = RHO_STEP_CALL_WITH_EXIT;
  if (primitive->flags & SEES_FRAME)
    emit_primitive_with_frame(emitter, step, instruction);
  else
    emit_step(emitter, &step, operands, instruction->results);
}

// A call or a return.
static void emit_transfer(Emitter *emitter, RhoOpcode opcode, const IrInstruction *instruction) {
  RhoStep step = {.opcode = opcode,
                  .spreads = instruction->spreads,
                  .gathers = instruction->gathers,
                  .is_recorded = ir_is_recorded(emitter->translator->module, instruction),
                  .records_callee =
                      ir_is_call(instruction) && ir_recorded_callee(emitter->translator->module, instruction),
                  .line = line_of(emitter, instruction)};
  if (opcode == RHO_STEP_CALL || opcode == RHO_STEP_TAIL_CALL)
    step.callee = function_operand(emitter, instruction->function);
  emit_step(emitter, &step, instruction->operands, instruction->results);
}

static void emit_operation(Emitter *emitter, RhoOpcode opcode, const IrInstruction *instruction) {
  IrValues operands = instruction->operands;
  RhoStep step = {.opcode = opcode};
  if (operands.count > 0)
    step.type = bytecode_word_type(vector_last(operands)->type);
  if (opcode == RHO_STEP_OBJECT) {
    step.object.shape = instruction->number;
    step.object.value_count = count_values(operands);
  } else if (opcode == RHO_STEP_CLOSURE) {
    step.closure.function = function_operand(emitter, instruction->function);
    step.closure.value_count = count_values(operands);
  } else if (opcode == RHO_STEP_FIELD || opcode == RHO_STEP_SET_FIELD) {
    step.field = instruction->number;
  }
  emit_step(emitter, &step, operands, instruction->results);
}

static void emit_instruction(Emitter *emitter, const IrInstruction *instruction) {
  switch (instruction->op) {
  case OP_ADD: emit_operation(emitter, RHO_STEP_ADD, instruction); break;
  case OP_SUBTRACT: emit_operation(emitter, RHO_STEP_SUBTRACT, instruction); break;
  case OP_MULTIPLY: emit_operation(emitter, RHO_STEP_MULTIPLY, instruction); break;
  case OP_AND: emit_operation(emitter, RHO_STEP_AND, instruction); break;
  case OP_OR: emit_operation(emitter, RHO_STEP_OR, instruction); break;
  case OP_XOR: emit_operation(emitter, RHO_STEP_XOR, instruction); break;
  case OP_EQUAL: emit_operation(emitter, RHO_STEP_EQUAL, instruction); break;
  case OP_NOT_EQUAL: emit_operation(emitter, RHO_STEP_NOT_EQUAL, instruction); break;
  case OP_LESS: emit_operation(emitter, RHO_STEP_LESS, instruction); break;
  case OP_LESS_EQUAL: emit_operation(emitter, RHO_STEP_LESS_EQUAL, instruction); break;
  case OP_GREATER: emit_operation(emitter, RHO_STEP_GREATER, instruction); break;
  case OP_GREATER_EQUAL: emit_operation(emitter, RHO_STEP_GREATER_EQUAL, instruction); break;
  case OP_GET: emit_get(emitter, instruction); break;
  case OP_SET: emit_set(emitter, instruction); break;
  case OP_SHOW: break; // only a debugger needs it
  case OP_OBJECT: emit_operation(emitter, RHO_STEP_OBJECT, instruction); break;
  case OP_CLOSURE: emit_operation(emitter, RHO_STEP_CLOSURE, instruction); break;
  case OP_FIELD: emit_operation(emitter, RHO_STEP_FIELD, instruction); break;
  case OP_SET_FIELD: emit_operation(emitter, RHO_STEP_SET_FIELD, instruction); break;
  case OP_PRIMITIVE: emit_primitive(emitter, instruction); break;
  case OP_CALL: emit_transfer(emitter, RHO_STEP_CALL, instruction); break;
  case OP_APPLY: emit_transfer(emitter, RHO_STEP_APPLY, instruction); break;
  case OP_TAIL_CALL: emit_transfer(emitter, RHO_STEP_TAIL_CALL, instruction); break;
  case OP_TAIL_APPLY: emit_transfer(emitter, RHO_STEP_TAIL_APPLY, instruction); break;
  case OP_RETURN: emit_transfer(emitter, RHO_STEP_RETURN, instruction); break;
  case OP_JUMP: emit_jump(emitter, vector_last(instruction->edges)); break;
  case OP_BRANCH:
  case OP_SWITCH: emit_switch(emitter, instruction); break;
  case OP_UNREACHABLE: emit_operation(emitter, RHO_STEP_UNREACHABLE, instruction); break;
  case OP_COUNT: assert(!"not an operation"); break;
  }
}

// Functions.

static void emit_clear(Emitter *emitter, RegisterSet stale) {
  emit_header(emitter, &(RhoStep){.opcode = RHO_STEP_CLEAR, .operand_count = stale.count});
  for_each (index, stale)
    emit_operand(emitter, (RhoOperand){.index = index});
}

static void emit_block(Emitter *emitter, const IrBlock *block, const BlockClearing *clearing) {
  if (clearing->clears_on_entry)
    emit_clear(emitter, clearing->on_entry);
  for_each (instruction, block->instructions) {
    if (instruction == emitter->registers.activation)
      emit_activation(emitter, instruction);
    else if (bytecode_accesses_slot(&emitter->registers, instruction))
      emit_slot_access(emitter, instruction);
    else
      emit_instruction(emitter, instruction);
    if (bytecode_is_waiting_call(instruction))
      emit_clear(emitter, clearing->in_call[instruction_index]);
  }
}

static void emit_body(Emitter *emitter, const IrFunction *function) {
  emit_step(emitter, &(RhoStep){.opcode = RHO_STEP_PARAMETERS}, (IrValues){0}, ir_parameters(function));
  for_each (local, function->locals)
    emit_set_local(emitter, local, ir_zero(function->module, local->type));
  uint32_t *offsets = arena_array(emitter->arena, uint32_t, function->blocks.count);
  const BlockClearing *clearing = bytecode_plan_clearing(function, &emitter->registers);
  for_each (block, function->blocks) {
    offsets[block->id] = next_offset(emitter);
    emit_block(emitter, block, &clearing[block->id]);
  }
  for_each (patch, emitter->patches)
    emitter->translator->words.items[patch.word] = offsets[patch.target->id];
}

// What follows a dot was added to the source's name, unless the dot comes first.
static size_t source_name_length(Name name) { return 1 + strcspn(name + 1, "."); }

RhoModuleFunction bytecode_translate_function(Translator *translator, IrFunction *function) {
  Arena *arena = translator->arena;
  ir_update_flow(function);
  Emitter emitter = {.arena = arena,
                     .translator = translator,
                     .registers = bytecode_assign_registers(function),
                     .live_values = analysis_find_live_values(function)};
  translator->words.count = 0;
  translator->constants.count = 0;
  emit_body(&emitter, function);

  size_t words_size = translator->words.count * sizeof(uint32_t);
  size_t constants_size = translator->constants.count * sizeof(RhoModuleConstant);
  return (RhoModuleFunction){
      .name = function->name,
      .name_length = source_name_length(function->name),
      .line = bytecode_site(translator, function->line, function->note),
      .convention = {.is_entry = function->is_entry, .is_lenient = function->lenient, .gathers = function->gathers},
      .register_count = emitter.registers.count,
      .constants = arena_copy(arena, translator->constants.items, constants_size),
      .constant_count = translator->constants.count,
      .words = arena_copy(arena, translator->words.items, words_size),
      .word_count = translator->words.count};
}
