// Liveness by path exploration. From each use of a temporary, a walk goes back to its definition, and notes the
// temporary at the safe points on the way: the instructions that show their frame to the collector.
//
//   %a = ...      %b = ...      use(%a)      safe point      use(%b)
//
// The walk from use(%b) passes the safe point, and that from use(%a) does not. So only %b is live there.
#include "codegen/analysis/liveness.h"

// An instruction's index in its block, or one of these.
enum { AT_PARAMETERS = -1, AT_END = INT32_MAX };

typedef struct Place {
  const IrBlock *block;
  int32_t index;
} Place;

typedef struct SafePoint {
  int32_t index;
  IrValues *live;
} SafePoint;

typedef struct BlockFacts {
  VECTOR(SafePoint) safe_points;
  const IrValue *last_left; // the last temporary for which the walk went on to the predecessors
} BlockFacts;

typedef struct TemporaryFacts {
  int32_t definition_index;
  VECTOR(Place) uses; // and then the ends of the blocks that the walk reaches
} TemporaryFacts;

typedef struct Walk {
  Arena *arena;
  BlockFacts *blocks;
  TemporaryFacts *temporaries;
  IrValues used; // the temporaries of type value that have a use
} Walk;

// Returns the map of the result, with all its lists empty.
static Map find_safe_points(Walk *walk, const IrFunction *function) {
  Map live_at = {0};
  for_each (block, function->blocks)
    for_each (instruction, block->instructions) {
      if (!ir_is_primitive_with(instruction, SEES_FRAME))
        continue;
      SafePoint point = {.index = (int32_t)instruction_index, .live = arena_new(walk->arena, IrValues, .count = 0)};
      vector_push(walk->arena, walk->blocks[block->id].safe_points, point);
      map_put(walk->arena, &live_at, key_of_pointer(instruction), point.live);
    }
  return live_at;
}

static void note_uses(Walk *walk, IrValues values, Place place) {
  for_each (value, values) {
    if (value->kind != VALUE_TEMPORARY || value->type != IR_VALUE)
      continue;
    TemporaryFacts *facts = &walk->temporaries[value->id];
    if (facts->uses.count == 0)
      vector_push(walk->arena, walk->used, value);
    vector_push(walk->arena, facts->uses, place);
  }
}

static void note_definitions_and_uses(Walk *walk, const IrBlock *block) {
  for_each (parameter, block->parameters)
    walk->temporaries[parameter->id].definition_index = AT_PARAMETERS;
  for_each (instruction, block->instructions) {
    Place place = {.block = block, .index = (int32_t)instruction_index};
    for_each (result, instruction->results)
      walk->temporaries[result->id].definition_index = place.index;
    note_uses(walk, instruction->operands, place);
    for_each (edge, instruction->edges)
      note_uses(walk, edge->arguments, place);
  }
}

// Notes the value at the safe points of one block that lie between its definition and the use.
static void mark_live_before(Walk *walk, IrValue *value, Place use) {
  int32_t start = AT_PARAMETERS;
  if (use.block == value->block)
    start = walk->temporaries[value->id].definition_index;
  assert(start < use.index);
  for_each (point, walk->blocks[use.block->id].safe_points) {
    // One temporary is walked at a time, so if it is on the list, it is the last.
    bool is_listed = point.live->count > 0 && vector_last(*point.live) == value;
    if (start < point.index && point.index < use.index && !is_listed)
      vector_push(walk->arena, *point.live, value);
  }
}

static void walk_back(Walk *walk, IrValue *value) {
  TemporaryFacts *facts = &walk->temporaries[value->id];
  for_each (use, facts->uses) {
    mark_live_before(walk, value, use);
    BlockFacts *block = &walk->blocks[use.block->id];
    if (use.block == value->block || block->last_left == value)
      continue;
    block->last_left = value;
    assert(use.block->predecessors.count > 0); // the definition dominates the use
    for_each (predecessor, use.block->predecessors)
      vector_push(walk->arena, facts->uses, {.block = predecessor, .index = AT_END});
  }
}

Map analysis_find_live_values(const IrFunction *function) {
  Arena *arena = function->module->arena;
  Walk walk = {.arena = arena, .blocks = arena_array(arena, BlockFacts, function->blocks.count)};
  Map live_at = find_safe_points(&walk, function);
  if (live_at.count == 0)
    return live_at;
  walk.temporaries = arena_array(arena, TemporaryFacts, function->temporary_count);
  for_each (block, function->blocks)
    note_definitions_and_uses(&walk, block);
  for_each (value, walk.used)
    walk_back(&walk, value);
  return live_at;
}
