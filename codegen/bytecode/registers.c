// Local register allocation. A temporary that is used only in its own block gives up its register at its last use:
//
//   %a = add %x, 1       takes register 5
//   %b = add %a, %a      frees register 5, and takes it again
//
// Any other temporary has a register to itself.
#include "codegen/bytecode/registers.h"

#include <assert.h>

typedef struct Usage {
  bool leaves_block;
  uint32_t uses_left;
} Usage;

typedef struct Assigner {
  Arena *arena;
  Registers registers;
  Usage *usage; // by temporary
  VECTOR(uint32_t) free;
} Assigner;

static void count_uses(Assigner *assigner, const IrBlock *block, IrValues values) {
  for_each (value, values) {
    if (value->kind != VALUE_TEMPORARY)
      continue;
    assigner->usage[value->id].uses_left++;
    if (value->block != block)
      assigner->usage[value->id].leaves_block = true;
  }
}

static void release_if_dead(Assigner *assigner, const IrValue *temporary) {
  Usage usage = assigner->usage[temporary->id];
  if (usage.uses_left == 0 && !usage.leaves_block)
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
    assigner->registers.of_temporary[value->id] = take_register(assigner, value);
  for_each (value, values)
    release_if_dead(assigner, value);
}

static void count_uses_in_block(Assigner *assigner, const IrBlock *block) {
  for_each (instruction, block->instructions) {
    count_uses(assigner, block, instruction->operands);
    for_each (edge, instruction->edges)
      count_uses(assigner, block, edge->arguments);
  }
}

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
  for_each (block, function->blocks)
    assign_in_block(&assigner, block);
  assigner.registers.first_local = assigner.registers.count;
  assigner.registers.count += function->locals.count;
  return assigner.registers;
}
