// A piece is a subtree of the dominator tree, less the pieces below it. Control enters it only
// at its root, so each edge between pieces becomes a call, with the values that are still needed.
#include "codegen/llvm/split.h"

#include "codegen/analysis/loops.h"
#include "frontend/ir/builder.h"
#include "frontend/ir/flow.h"

// In instructions. Passing values on may cost GROWTH_LIMIT operands for each.
enum { PIECE_SIZE = 250, LEAST_PIECE_SIZE = 12, GROWTH_LIMIT = 3 };

typedef struct Piece Piece;
typedef VECTOR(Piece *) Pieces;

struct Piece {
  IrBlock *root;
  IrBlocks blocks;
  Pieces callers;
  IrValues needed; // defined in other pieces
  IrFunction *function;
};

typedef struct Splitter {
  Arena *arena;
  IrFunction *function;
  bool *is_root;    // by block
  Piece **piece_of; // by block
  Pieces pieces;
} Splitter;

// Choosing the pieces.

static void cut_long_block(IrFunction *function, IrBlock *block) {
  __typeof__(block->instructions) all = block->instructions;
  block->instructions = (__typeof__(block->instructions)){0};
  for_each (instruction, all) {
    if (block->instructions.count == PIECE_SIZE / 2) {
      IrBlock *next = ir_new_block(function, NULL);
      next->runs_once = block->runs_once;
      ir_emit_jump(&(IrBuilder){function, block, instruction->line}, next, IR_NO_VALUES);
      block = next;
    }
    vector_push(function->module->arena, block->instructions, instruction);
    for_each (result, instruction->results)
      result->block = block;
  }
}

// A subtree that jumps back to above itself is part of a loop, and is cut off only when it is twice as large.
static void choose_roots(Splitter *splitter) {
  IrBlocks blocks = splitter->function->blocks;
  uint32_t *sizes = arena_array(splitter->arena, uint32_t, blocks.count);
  uint32_t *earliest = arena_array(splitter->arena, uint32_t, blocks.count);
  for (uint32_t i = blocks.count; i-- > 0;) {
    const IrBlock *block = blocks.items[i];
    sizes[i] = block->instructions.count;
    earliest[i] = analysis_earliest_header(block);
    for_each (child, block->dominated) {
      uint32_t limit = earliest[child->id] < child->id ? 2 * PIECE_SIZE : PIECE_SIZE;
      splitter->is_root[child->id] = sizes[i] + sizes[child->id] > limit && sizes[child->id] >= LEAST_PIECE_SIZE;
      if (splitter->is_root[child->id])
        continue;
      sizes[i] += sizes[child->id];
      earliest[i] = earliest[child->id] < earliest[i] ? earliest[child->id] : earliest[i];
    }
  }
  splitter->is_root[0] = true;
}

// A block that another piece jumps to must be a root too. Returns whether that was found of any, too late.
static bool assign_blocks(Splitter *splitter) {
  bool is_outdated = false;
  splitter->pieces.count = 0;
  for_each (block, splitter->function->blocks) {
    if (splitter->is_root[block->id])
      vector_push(splitter->arena, splitter->pieces, arena_new(splitter->arena, Piece, .root = block));
    Piece *piece = splitter->piece_of[block->id] =
        splitter->is_root[block->id] ? vector_last(splitter->pieces) : splitter->piece_of[block->dominator->id];
    vector_push(splitter->arena, piece->blocks, block);
    for_each (edge, ir_terminator(block)->edges) {
      const IrBlock *target = edge->target;
      if (splitter->is_root[target->id] || splitter->piece_of[target->dominator->id] == piece)
        continue;
      splitter->is_root[target->id] = true;
      is_outdated |= analysis_is_back_edge(block, edge);
    }
  }
  return is_outdated;
}

// What each piece needs.

typedef struct Use {
  IrValue *value;
  Piece *piece;
} Use;

typedef VECTOR(Use) Uses;

static void note_uses(Splitter *splitter, Uses *uses, IrValues values, Piece *piece) {
  for_each (value, values)
    if (value->kind == VALUE_TEMPORARY && splitter->piece_of[value->block->id] != piece)
      vector_push(splitter->arena, uses[value->id], {value, piece});
}

static Uses *find_uses_and_callers(Splitter *splitter) {
  Uses *uses = arena_array(splitter->arena, Uses, splitter->function->temporary_count);
  for_each (block, splitter->function->blocks) {
    Piece *piece = splitter->piece_of[block->id];
    for_each (instruction, block->instructions)
      note_uses(splitter, uses, instruction->operands, piece);
    for_each (edge, ir_terminator(block)->edges) {
      note_uses(splitter, uses, edge->arguments, piece);
      Piece *callee = splitter->piece_of[edge->target->id];
      if (callee != piece)
        vector_push(splitter->arena, callee->callers, piece);
    }
  }
  return uses;
}

// Walks back from each use of a value to its definition. Returns false when the budget runs out.
static bool find_needs(Splitter *splitter, int64_t budget) {
  Uses *uses = find_uses_and_callers(splitter);
  for (uint32_t id = 0; id < splitter->function->temporary_count && budget >= 0; id++)
    while (uses[id].count > 0) {
      Use use = vector_pop(uses[id]);
      IrValues *needed = &use.piece->needed;
      if (use.piece == splitter->piece_of[use.value->block->id] || (needed->count && vector_last(*needed) == use.value))
        continue;
      vector_push(splitter->arena, *needed, use.value);
      budget -= use.piece->callers.count;
      for_each (caller, use.piece->callers)
        vector_push(splitter->arena, uses[id], {use.value, caller});
    }
  return budget >= 0;
}

// Making the functions.

static void declare_piece(const IrFunction *whole, Piece *piece) {
  IrFunction *function = piece->function = ir_new_function(whole->module, whole->name, whole->result);
  function->source_name = whole->source_name;
  function->line = whole->line;
  function->is_piece = true;
}

// `own` has, by temporary of the whole function, the parameter of this piece that stands for it.
static IrValues own_values(const Splitter *splitter, const Map *own, IrValues values, IrValues result) {
  for_each (value, values)
    vector_push(splitter->function->module->arena, result, (IrValue *)map_get(own, key_of_pointer(value)) ?: value);
  return result;
}

static void call_piece(Splitter *splitter, Piece *caller, const Map *own, const IrBlock *from, IrEdge *edge) {
  const Piece *callee = splitter->piece_of[edge->target->id];
  IrBlock *exit = ir_new_block(caller->function, "next_piece");
  exit->runs_once = from->runs_once;
  IrValues arguments = own_values(splitter, own, callee->needed, edge->arguments);
  ir_emit(&(IrBuilder){caller->function, exit, ir_terminator(from)->line}, OP_TAIL_CALL, arguments)->function =
      callee->function;
  *edge = (IrEdge){exit, .key = edge->key};
}

// A new first block takes the parameters, since edges may lead back to the root.
static void start_piece(Splitter *splitter, Piece *piece, Map *own) {
  IrBlock *start = ir_new_block(piece->function, "start");
  start->runs_once = piece->root->runs_once;
  IrValues arguments = {0};
  for_each (parameter, piece->root->parameters)
    vector_push(splitter->arena, arguments, ir_add_parameter(piece->function, start, parameter->name, parameter->type));
  for_each (value, piece->needed)
    map_put(splitter->arena, own, key_of_pointer(value),
            ir_add_parameter(piece->function, start, value->name, value->type));
  ir_emit_jump(&(IrBuilder){piece->function, start, piece->function->line}, piece->root, arguments);
}

static void fill_piece(Splitter *splitter, Piece *piece) {
  IrFunction *function = piece->function;
  Map own = {0};
  if (function->is_piece)
    start_piece(splitter, piece, &own);
  for_each (block, piece->blocks) {
    vector_push(function->module->arena, function->blocks, block);
    for_each (parameter, block->parameters)
      parameter->id = function->temporary_count++;
    for_each (instruction, block->instructions) {
      instruction->operands = own_values(splitter, &own, instruction->operands, IR_NO_VALUES);
      for_each (result, instruction->results)
        result->id = function->temporary_count++;
    }
    for_each (edge, ir_terminator(block)->edges) {
      edge->arguments = own_values(splitter, &own, edge->arguments, IR_NO_VALUES);
      if (splitter->piece_of[edge->target->id] != piece)
        call_piece(splitter, piece, &own, block, edge);
    }
  }
}

static void split(Splitter *splitter) {
  IrFunction *function = splitter->function;
  for (uint32_t i = function->blocks.count; i-- > 0;)
    if (function->blocks.items[i]->instructions.count > PIECE_SIZE)
      cut_long_block(function, function->blocks.items[i]);
  ir_update_flow(function);
  splitter->is_root = arena_array(splitter->arena, bool, function->blocks.count);
  splitter->piece_of = arena_array(splitter->arena, Piece *, function->blocks.count);
  choose_roots(splitter);
  while (assign_blocks(splitter)) {
  }
  if (!find_needs(splitter, (int64_t)GROWTH_LIMIT * ir_size(function)))
    return;
  for_each (piece, splitter->pieces)
    if (piece_index > 0)
      declare_piece(function, piece);
  splitter->pieces.items[0]->function = function;
  function->blocks.count = function->temporary_count = 0;
  for_each (piece, splitter->pieces)
    fill_piece(splitter, piece);
  for_each (piece, splitter->pieces)
    ir_update_flow(piece->function);
}

void ir_split_long_functions(IrModule *module, uint32_t longest) {
  for (uint32_t i = module->functions.count; i-- > 0;) {
    IrFunction *function = module->functions.items[i];
    if (function->locals.count > 0 || ir_size(function) <= longest)
      continue;
    Arena scratch = {.exhausted = module->arena->exhausted};
    split(&(Splitter){&scratch, .function = function});
    arena_release(&scratch);
  }
}
