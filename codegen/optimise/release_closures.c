// Lets a running function's closure die. A capture that is read late keeps the closure alive until then, and with it
// all the other captures:
//
//   %list = field 1(%closure)      becomes      %count = field 2(%closure)
//   call @walk(%list)                           %list = field 1(%closure)
//   %count = field 2(%closure)                  call @walk(%list)
//
// Now what `walk` has passed of the list can be freed. A read is *late* if a call or a loop may come before it.
#include "codegen/optimise/passes.h"
#include "frontend/ir/edit.h"
#include "frontend/ir/flow.h"

typedef struct Reads {
  const IrValue *closure;
  IrInstructions all, late;
  bool has_other_use; // which needs the closure itself, or may change it
} Reads;

static bool is_among(const IrValue *value, IrValues values) {
  for_each (other, values)
    if (other == value)
      return true;
  return false;
}

static void note_use(Arena *arena, Reads *reads, IrInstruction *instruction, bool is_late) {
  for_each (edge, instruction->edges)
    if (is_among(reads->closure, edge->arguments))
      reads->has_other_use = true;
  if (!is_among(reads->closure, instruction->operands))
    return;
  if (instruction->op != OP_FIELD) {
    reads->has_other_use = true;
    return;
  }
  vector_push(arena, reads->all, instruction);
  if (is_late)
    vector_push(arena, reads->late, instruction);
}

static Reads find_reads(const IrFunction *function) {
  Arena *arena = function->module->arena;
  Reads reads = {.closure = vector_first(ir_parameters(function))};
  bool *ends_late = arena_array(arena, bool, function->blocks.count);
  for_each (block, function->blocks) {
    bool is_late = false;
    for_each (predecessor, block->predecessors)
      if (predecessor->id >= block->id || ends_late[predecessor->id])
        is_late = true;
    for_each (instruction, block->instructions) {
      note_use(arena, &reads, instruction, is_late);
      if (ir_is_call(instruction))
        is_late = true;
    }
    ends_late[block->id] = is_late;
  }
  return reads;
}

static bool reads_several_fields(const Reads *reads) {
  for_each (read, reads->all)
    if (read->number != vector_first(reads->all)->number)
      return true;
  return false;
}

// Reads each late field once, before all else.
static void read_at_start(IrFunction *function, const Reads *reads) {
  IrBuilder builder = {.function = function, .block = vector_first(function->blocks), .line = function->line};
  IrInstructions others = ir_take_instructions(builder.block);
  Map early = {0};
  for_each (read, reads->late) {
    IrValue *result = ir_only_result(read);
    IrValue *value = map_get(&early, read->number);
    if (!value) {
      value = ir_emit_field(&builder, vector_first(read->operands), read->number, result->type);
      value->name = result->name;
      map_put(function->module->arena, &early, read->number, value);
    }
    ir_replace_uses(result, value);
    ir_remove_instruction(read);
  }
  for_each (instruction, others)
    ir_append_instruction(function, builder.block, instruction);
  ir_apply_edits(function);
}

void optimise_release_closures(IrFunction *function) {
  if (!function->has_private_closure)
    return;
  ir_update_flow(function);
  Reads reads = find_reads(function);
  if (!reads.has_other_use && reads.late.count > 0 && reads_several_fields(&reads))
    read_at_start(function, &reads);
}
