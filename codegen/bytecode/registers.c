// Local register allocation. A temporary that is used only in its own block gives up its register at its last use:
//
//   %a = add %x, 1       takes register 5
//   %b = add %a, %a      frees register 5, and takes it again
//
// Any other temporary has a register to itself.
//
// The fields of an activation record are registers too, called slots. Reading or setting one is a move, which
// coalescing makes needless by giving the temporary the slot's own register. So these three become one step:
//
//   %n = field 3(%activation);  %m = add %n, 1;  set_field 3(%activation, %m)
#include "codegen/bytecode/registers.h"

#include <assert.h>

typedef struct Usage {
  bool leaves_block;
  uint32_t uses_left;
  uint32_t last_use; // an index in its block, unless it leaves that
  bool is_in_slot;
} Usage;

typedef struct Assigner {
  Arena *arena;
  Registers registers;
  Usage *usage; // by temporary
  VECTOR(uint32_t) free;
  const IrInstruction **coalesced_with; // by slot: the latest instruction that has a result in it
} Assigner;

static void count_uses(Assigner *assigner, const IrBlock *block, uint32_t index, IrValues values) {
  for_each (value, values) {
    if (value->kind != VALUE_TEMPORARY)
      continue;
    assigner->usage[value->id].uses_left++;
    assigner->usage[value->id].last_use = index;
    if (value->block != block)
      assigner->usage[value->id].leaves_block = true;
  }
}

static void release_if_dead(Assigner *assigner, const IrValue *temporary) {
  Usage usage = assigner->usage[temporary->id];
  if (usage.uses_left == 0 && !usage.leaves_block && !usage.is_in_slot)
    vector_push(assigner->arena, assigner->free, assigner->registers.of_temporary[temporary->id]);
}

static void use(Assigner *assigner, IrValues values) {
  for_each (value, values) {
    if (value->kind != VALUE_TEMPORARY)
      continue;
    assert(assigner->usage[value->id].uses_left > 0);
    assigner->usage[value->id].uses_left--;
    release_if_dead(assigner, value);
  }
}

static uint32_t take_register(Assigner *assigner, const IrValue *temporary) {
  assert(temporary->kind == VALUE_TEMPORARY);
  if (!assigner->usage[temporary->id].leaves_block && assigner->free.count > 0)
    return vector_pop(assigner->free);
  return assigner->registers.count++;
}

// The values are set together, so even one that is never used must not share with another of them.
static void define(Assigner *assigner, IrValues values) {
  for_each (value, values)
    if (!assigner->usage[value->id].is_in_slot)
      assigner->registers.of_temporary[value->id] = take_register(assigner, value);
  for_each (value, values)
    release_if_dead(assigner, value);
}

static void count_uses_in_block(Assigner *assigner, const IrBlock *block) {
  for_each (instruction, block->instructions) {
    count_uses(assigner, block, instruction_index, instruction->operands);
    for_each (edge, instruction->edges)
      count_uses(assigner, block, instruction_index, edge->arguments);
  }
}

// Slots.

// How far a slot's value may be used from where it is read. Looking further would take quadratic time.
enum { COALESCING_DISTANCE = 32 };

static bool is_vacant(const IrValue *value) { return value->kind == VALUE_CONSTANT && value->bits == RHO_VACANT; }

// Only one that is made first, and vacant, can do without a step that fills it.
static const IrInstruction *find_activation(const IrFunction *function) {
  const IrInstruction *first = vector_first(vector_first(function->blocks)->instructions);
  if (first->op != OP_OBJECT || first->number != RHO_ACTIVATION)
    return NULL;
  for_each (field, first->operands)
    if (!is_vacant(field))
      return NULL;
  return first;
}

bool bytecode_accesses_slot(const Registers *registers, const IrInstruction *instruction) {
  if (!registers->activation || (instruction->op != OP_FIELD && instruction->op != OP_SET_FIELD))
    return false;
  bool is_within = instruction->number < registers->activation->operands.count;
  return is_within && vector_first(instruction->operands) == ir_only_result(registers->activation);
}

static bool sets_slot(const Assigner *assigner, const IrInstruction *instruction) {
  return instruction->op == OP_SET_FIELD && bytecode_accesses_slot(&assigner->registers, instruction);
}

static void put_in_slot(Assigner *assigner, const IrValue *temporary, uint32_t slot) {
  assigner->usage[temporary->id].is_in_slot = true;
  assigner->registers.of_temporary[temporary->id] = FIRST_SLOT_REGISTER + slot;
}

// The slot must keep its value until the last use. A call may change any slot.
static void coalesce_read(Assigner *assigner, const IrBlock *block, uint32_t index) {
  const IrInstruction *read = block->instructions.items[index];
  const IrValue *value = ir_only_result(read);
  Usage usage = assigner->usage[value->id];
  if (usage.leaves_block || usage.is_in_slot || usage.last_use > index + COALESCING_DISTANCE)
    return;
  for (uint32_t i = index + 1; i < usage.last_use; i++) {
    const IrInstruction *between = block->instructions.items[i];
    if (ir_is_call(between) || (sets_slot(assigner, between) && between->number == read->number))
      return;
  }
  put_in_slot(assigner, value, read->number);
}

static bool is_among(const IrValue *value, IrValues values) {
  for_each (other, values)
    if (other == value)
      return true;
  return false;
}

// Values go straight to their slots, if storing them there is the next thing that happens, and their only use.
static void coalesce_stores(Assigner *assigner, const IrBlock *block, uint32_t index, IrValues values) {
  const IrInstruction *definition = block->instructions.items[index];
  for (uint32_t i = index + 1; sets_slot(assigner, block->instructions.items[i]); i++) {
    const IrInstruction *store = block->instructions.items[i];
    const IrValue *value = vector_last(store->operands);
    if (!is_among(value, values) || assigner->usage[value->id].uses_left > 1)
      return;
    if (assigner->coalesced_with[store->number] == definition)
      return;
    assigner->coalesced_with[store->number] = definition;
    put_in_slot(assigner, value, store->number);
  }
}

static void assign_slots(Assigner *assigner, const IrFunction *function) {
  const IrInstruction *activation = assigner->registers.activation;
  assigner->registers.count = FIRST_SLOT_REGISTER + activation->operands.count;
  assigner->coalesced_with = arena_array(assigner->arena, const IrInstruction *, activation->operands.count);
  // Parameters are stored just after the record is made.
  coalesce_stores(assigner, vector_first(function->blocks), 0, ir_parameters(function));
  for_each (block, function->blocks)
    for_each (instruction, block->instructions) {
      if (instruction != activation && instruction->results.count > 0)
        coalesce_stores(assigner, block, instruction_index, instruction->results);
      if (instruction->op == OP_FIELD && bytecode_accesses_slot(&assigner->registers, instruction))
        coalesce_read(assigner, block, instruction_index);
    }
}

// Other registers.

// A jump reads all its arguments before it sets any parameter, and a step its operands before its results.
static void assign_in_block(Assigner *assigner, const IrBlock *block) {
  define(assigner, block->parameters);
  for_each (instruction, block->instructions) {
    use(assigner, instruction->operands);
    define(assigner, instruction->results);
    for_each (edge, instruction->edges)
      use(assigner, edge->arguments);
  }
}

Registers bytecode_assign_registers(const IrFunction *function) {
  Arena *arena = function->module->arena;
  Assigner assigner = {.arena = arena,
                       .registers.of_temporary = arena_array(arena, uint32_t, function->temporary_count),
                       .usage = arena_array(arena, Usage, function->temporary_count)};
  for_each (block, function->blocks)
    count_uses_in_block(&assigner, block);
  assigner.registers.activation = find_activation(function);
  if (assigner.registers.activation)
    assign_slots(&assigner, function);
  for_each (block, function->blocks)
    assign_in_block(&assigner, block);
  assigner.registers.first_local = assigner.registers.count;
  assigner.registers.count += function->locals.count;
  return assigner.registers;
}
