// Walks back from each use of a temporary to its definition, and notes it at the points on the way.
#include "codegen/analysis/liveness.h"

// An instruction's index in its block. A block's parameters are at -1.
typedef struct Place {
  const IrBlock *block;
  int64_t index;
} Place;

typedef VECTOR(Place) Places;

typedef struct Walk {
  Arena *arena;
  Places *points, *uses; // by block, and by temporary
  int64_t *definitions;  // by temporary
  const IrValue **left;  // by block: the last temporary for which the walk went on from its start
  Map live;
} Walk;

static void note_uses(Walk *walk, IrValues *used, IrValues values, Place place) {
  for_each (value, values) {
    if (value->kind != VALUE_TEMPORARY || value->type != IR_VALUE)
      continue;
    if (walk->uses[value->id].count == 0)
      vector_push(walk->arena, *used, value);
    vector_push(walk->arena, walk->uses[value->id], place);
  }
}

static void walk_back(Walk *walk, IrValue *value) {
  Places *pending = &walk->uses[value->id];
  for_each (use, *pending) {
    bool is_defined_here = use.block == value->block;
    for_each (point, walk->points[use.block->id]) {
      IrValues *live = map_get(&walk->live, key_of_pointer(use.block->instructions.items[point.index]));
      if (point.index < use.index && !(is_defined_here && point.index <= walk->definitions[value->id]) &&
          !(live->count && vector_last(*live) == value))
        vector_push(walk->arena, *live, value);
    }
    if (!is_defined_here && walk->left[use.block->id] != value)
      for_each (predecessor, use.block->predecessors)
        vector_push(walk->arena, *pending, {predecessor, INT64_MAX});
    walk->left[use.block->id] = value;
  }
}

static bool sees_frame(const IrInstruction *instruction) {
  return instruction->op == OP_PRIMITIVE && (instruction->primitive->flags & SEES_FRAME);
}

Map ir_find_live_values(const IrFunction *function) {
  Arena *arena = function->module->arena;
  Walk walk = {arena, .points = arena_array(arena, Places, function->blocks.count)};
  for_each (block, function->blocks)
    for_each (instruction, block->instructions)
      if (sees_frame(instruction)) {
        vector_push(arena, walk.points[block->id], {block, instruction_index});
        map_put(arena, &walk.live, key_of_pointer(instruction), arena_new(arena, IrValues, 0));
      }
  if (walk.live.count == 0)
    return walk.live;
  walk.uses = arena_array(arena, Places, function->temporary_count);
  walk.definitions = arena_array(arena, int64_t, function->temporary_count);
  walk.left = arena_array(arena, const IrValue *, function->blocks.count);
  IrValues used = {0};
  for_each (block, function->blocks) {
    for_each (parameter, block->parameters)
      walk.definitions[parameter->id] = -1;
    for_each (instruction, block->instructions) {
      for_each (result, instruction->results)
        walk.definitions[result->id] = instruction_index;
      note_uses(&walk, &used, instruction->operands, (Place){block, instruction_index});
      for_each (edge, instruction->edges)
        note_uses(&walk, &used, edge->arguments, (Place){block, instruction_index});
    }
  }
  for_each (value, used)
    walk_back(&walk, value);
  return walk.live;
}
