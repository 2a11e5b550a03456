#include "codegen/bytecode/registers.h"

// A temporary that other blocks use has FOREVER as its number of uses.
enum { FOREVER = INT32_MAX };

typedef struct Assigner {
  Arena *arena;
  Registers registers;
  int32_t *uses_left; // by temporary
  VECTOR(uint32_t) free;
} Assigner;

static void count_uses(Assigner *assigner, const IrBlock *block, IrValues values) {
  for_each (value, values)
    if (value->kind == VALUE_TEMPORARY) {
      int32_t *uses = &assigner->uses_left[value->id];
      *uses = value->block == block && *uses != FOREVER ? *uses + 1 : FOREVER;
    }
}

static void release_after_use(Assigner *assigner, IrValues values) {
  for_each (value, values)
    if (value->kind == VALUE_TEMPORARY && assigner->uses_left[value->id] != FOREVER &&
        --assigner->uses_left[value->id] == 0)
      vector_push(assigner->arena, assigner->free, assigner->registers.of_temporary[value->id]);
}

static void define(Assigner *assigner, IrValues values) {
  for_each (value, values) {
    bool may_share = assigner->uses_left[value->id] != FOREVER && assigner->free.count > 0;
    assigner->registers.of_temporary[value->id] = may_share ? vector_pop(assigner->free) : assigner->registers.count++;
  }
  for_each (value, values)
    if (assigner->uses_left[value->id] == 0)
      vector_push(assigner->arena, assigner->free, assigner->registers.of_temporary[value->id]);
}

Registers assign_registers(const IrFunction *function) {
  Arena *arena = function->module->arena;
  Assigner assigner = {arena,
                       {.of_temporary = arena_array(arena, uint32_t, function->temporary_count)},
                       .uses_left = arena_array(arena, int32_t, function->temporary_count)};
  for_each (block, function->blocks)
    for_each (instruction, block->instructions) {
      count_uses(&assigner, block, instruction->operands);
      for_each (edge, instruction->edges)
        count_uses(&assigner, block, edge->arguments);
    }
  // A jump reads all its arguments before it sets any parameter, and a step its operands before its results.
  for_each (block, function->blocks) {
    define(&assigner, block->parameters);
    for_each (instruction, block->instructions) {
      release_after_use(&assigner, instruction->operands);
      define(&assigner, instruction->results);
      for_each (edge, instruction->edges)
        release_after_use(&assigner, edge->arguments);
    }
  }
  assigner.registers.first_local = assigner.registers.count;
  assigner.registers.count += function->locals.count;
  return assigner.registers;
}
