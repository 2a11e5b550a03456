// Finds the ends of live ranges, by path exploration as in liveness.c. A temporary dies at its last use in a block
// that it does not leave, or on an edge to a block that has no need of it:
//
//   branch %c, yes, no      yes: use(%a)      no: return 0
//
// Here %a dies at its use in `yes`, and on entry to `no`.
#include "codegen/analysis/deaths.h"

enum { AT_PARAMETERS = -1 };

// Where a temporary is defined or used.
typedef struct Mention {
  const IrBlock *block;
  int32_t index; // of an instruction, or AT_PARAMETERS
} Mention;

typedef VECTOR(Mention) Mentions;

// One temporary is walked at a time. Each member is the latest of which it was found true.
typedef struct BlockMarks {
  const IrValue *live_in, *live_out, *dead_on_entry;
} BlockMarks;

typedef struct Walk {
  Arena *arena;
  IrValues temporaries;
  Mentions *mentions; // by temporary, in the order of the code
  BlockMarks *marks;
  BlockDeaths *deaths;
  VECTOR(const IrBlock *) live_out; // the blocks that the current temporary leaves
} Walk;

static void note_mentions(Walk *walk, IrValues values, Mention mention) {
  for_each (value, values) {
    if (value->kind != VALUE_TEMPORARY || value->type != IR_VALUE)
      continue;
    if (walk->mentions[value->id].count == 0)
      vector_push(walk->arena, walk->temporaries, value);
    vector_push(walk->arena, walk->mentions[value->id], mention);
  }
}

static void note_block(Walk *walk, const IrBlock *block) {
  walk->deaths[block->id].at = arena_array(walk->arena, IrValues, block->instructions.count);
  note_mentions(walk, block->parameters, (Mention){block, AT_PARAMETERS});
  for_each (instruction, block->instructions) {
    Mention mention = {block, (int32_t)instruction_index};
    note_mentions(walk, instruction->operands, mention);
    note_mentions(walk, instruction->results, mention);
    for_each (edge, instruction->edges)
      note_mentions(walk, edge->arguments, mention);
  }
}

// The value is needed in the block. Unless it is defined there, it leaves each predecessor.
static void mark_needed(Walk *walk, const IrValue *value, const IrBlock *block) {
  if (block == value->block || walk->marks[block->id].live_in == value)
    return;
  walk->marks[block->id].live_in = value;
  for_each (predecessor, block->predecessors)
    if (walk->marks[predecessor->id].live_out != value) {
      walk->marks[predecessor->id].live_out = value;
      vector_push(walk->arena, walk->live_out, predecessor);
    }
}

static void mark_live_range(Walk *walk, const IrValue *value) {
  walk->live_out.count = 0;
  for_each (mention, walk->mentions[value->id])
    mark_needed(walk, value, mention.block);
  for_each (block, walk->live_out) // which grows meanwhile
    mark_needed(walk, value, block);
}

static void find_deaths_in_blocks(Walk *walk, IrValue *value) {
  Mentions mentions = walk->mentions[value->id];
  for_each (mention, mentions) {
    uint32_t next = mention_index + 1;
    bool is_last_in_block = next == mentions.count || mentions.items[next].block != mention.block;
    if (!is_last_in_block || walk->marks[mention.block->id].live_out == value)
      continue;
    BlockDeaths *deaths = &walk->deaths[mention.block->id];
    if (mention.index == AT_PARAMETERS)
      vector_push(walk->arena, deaths->on_entry, value);
    else
      vector_push(walk->arena, deaths->at[mention.index], value);
  }
}

// A parameter gets a new value on entry to its block, so it does not die there.
static void find_deaths_on_edges(Walk *walk, IrValue *value) {
  Mention definition = vector_first(walk->mentions[value->id]);
  assert(definition.block == value->block);
  for_each (block, walk->live_out)
    for_each (edge, vector_last(block->instructions)->edges) {
      BlockMarks *marks = &walk->marks[edge->target->id];
      bool is_replaced = edge->target == definition.block && definition.index == AT_PARAMETERS;
      if (is_replaced || marks->live_in == value || marks->dead_on_entry == value)
        continue;
      marks->dead_on_entry = value;
      vector_push(walk->arena, walk->deaths[edge->target->id].on_entry, value);
    }
}

BlockDeaths *analysis_find_deaths(const IrFunction *function) {
  Arena *arena = function->module->arena;
  Walk walk = {.arena = arena,
               .mentions = arena_array(arena, Mentions, function->temporary_count),
               .marks = arena_array(arena, BlockMarks, function->blocks.count),
               .deaths = arena_array(arena, BlockDeaths, function->blocks.count)};
  for_each (block, function->blocks)
    note_block(&walk, block);
  for_each (value, walk.temporaries) {
    mark_live_range(&walk, value);
    find_deaths_in_blocks(&walk, value);
    find_deaths_on_edges(&walk, value);
  }
  return walk.deaths;
}
