// Code versioning, with side exits. A double plus a number of unknown kind is a double, unless that number is complex.
// So in a program that can make complex numbers, few results are known to be doubles, and the rest would stay boxed.
//
// This pass infers the kinds once more, as if no number were complex. A function that would gain gets a general copy
// of its body. The original tests each assumption, and if one is wrong it goes on at the same point of the copy:
//
//   %sum = add(1.0, %x)      becomes      if is_complex(%x) then jump to #general
//                                         %sum = add(1.0, %x)                         a double
//
// No edge leads back, so the original keeps what it learns. Only the tests decide what later passes may rely on.
#include "codegen/analysis/kinds.h"
#include "codegen/optimise/passes.h"
#include "frontend/ir/clone.h"
#include "frontend/ir/edit.h"
#include "frontend/ir/flow.h"

// In instructions.
enum { SIZE_LIMIT = 2000 };

typedef struct Guard {
  IrValue *value;
  bool wants_double; // or else anything but a complex number
  IrBlock *guarded;  // the block that starts just after the test
} Guard;
typedef VECTOR(Guard) Guards;

// Choosing the guards.

typedef struct Plan {
  Arena *arena;
  Map suspects;        // the set of values that may be complex
  Map sure_primitives; // from an instruction to the best primitive that needs no assumption
  Map computed;        // the set of results that are doubles once their operands are guarded
  Map guards;          // from an instruction to the Guards that go before it
} Plan;

static void note_suspects(const KindInference *inference, Plan *plan, IrValues values) {
  for_each (value, values)
    if (value->type == IR_VALUE && (analysis_kinds_of(inference, value) & KIND_COMPLEX))
      map_put(plan->arena, &plan->suspects, key_of_pointer(value), value);
}

static void note_what_is_sure(KindInference *inference, IrInstruction *instruction, void *context) {
  Plan *plan = context;
  note_suspects(inference, plan, instruction->operands);
  for_each (edge, instruction->edges)
    note_suspects(inference, plan, edge->arguments);
  if (instruction->op == OP_PRIMITIVE)
    map_put(plan->arena, &plan->sure_primitives, key_of_pointer(instruction),
            (void *)analysis_best_primitive(inference, instruction));
}

// Whether the guards before its definition, or on the edges to its block, make it a double.
static bool is_guarded_already(const Plan *plan, const IrValue *value) {
  if (value->definition)
    return map_get(&plan->computed, key_of_pointer(value)) != NULL;
  return value->block->predecessors.count > 0;
}

static void add_guard(Plan *plan, const IrInstruction *user, Guard guard) {
  if (!map_get(&plan->suspects, key_of_pointer(guard.value)))
    return;
  if (guard.wants_double && is_guarded_already(plan, guard.value))
    return;
  Guards *guards = map_get(&plan->guards, key_of_pointer(user));
  if (!guards) {
    guards = arena_array(plan->arena, Guards, 1);
    map_put(plan->arena, &plan->guards, key_of_pointer(user), guards);
  }
  vector_push(plan->arena, *guards, guard);
}

static bool seems_double(const KindInference *inference, const IrValue *value) {
  return ir_kinds_within(analysis_kinds_of(inference, value), KIND_DOUBLE);
}

static void choose_guards(KindInference *inference, IrInstruction *instruction, void *context) {
  Plan *plan = context;
  for_each (edge, instruction->edges)
    for_each (argument, edge->arguments)
      if (seems_double(inference, argument))
        add_guard(plan, instruction, (Guard){argument, .wants_double = true});
  if (instruction->op != OP_PRIMITIVE)
    return;
  if (ir_is_primitive_with(instruction, TESTS_KIND) && seems_double(inference, ir_first_operand(instruction)))
    add_guard(plan, instruction, (Guard){ir_first_operand(instruction), .wants_double = true});
  const IrPrimitive *hoped = analysis_best_primitive(inference, instruction);
  if (hoped == map_get(&plan->sure_primitives, key_of_pointer(instruction)))
    return;
  for_each (operand, instruction->operands)
    add_guard(plan, instruction, (Guard){operand, .wants_double = seems_double(inference, operand)});
  if (hoped->result == IR_F64)
    for_each (result, instruction->results)
      map_put(plan->arena, &plan->computed, key_of_pointer(result), result);
}

// Sharing values between the two bodies. A temporary and its copy go through one local, so that either body can read
// what the other has defined. SSA construction then removes the locals again.

// `locals` is by temporary.
static void pair_values(IrFunction *function, IrVariable **locals, IrValues originals, IrValues copies) {
  assert(originals.count == copies.count);
  for_each (original, originals) {
    IrVariable *local = ir_new_local(function, original->name, original->type);
    locals[original->id] = local;
    locals[copies.items[original_index]->id] = local;
  }
}

static void pair_blocks(IrFunction *function, IrVariable **locals, const IrBlock *original, const IrBlock *copy) {
  pair_values(function, locals, original->parameters, copy->parameters);
  for_each (instruction, original->instructions)
    pair_values(function, locals, instruction->results, copy->instructions.items[instruction_index]->results);
}

static void set_locals(IrBuilder *builder, IrVariable **locals, IrValues defined) {
  for_each (value, defined)
    ir_emit_set(builder, locals[value->id], value);
}

static void get_locals(IrBuilder *builder, IrVariable **locals, IrValues used) {
  for_each (value, used)
    if (value->kind == VALUE_TEMPORARY && value->block != builder->block)
      used.items[value_index] = ir_emit_get(builder, locals[value->id]);
}

static void pass_through_locals(IrFunction *function, IrVariable **locals, IrBlock *block) {
  IrBuilder builder = {.function = function, .block = block};
  IrInstructions instructions = ir_take_instructions(block);
  set_locals(&builder, locals, block->parameters);
  for_each (instruction, instructions) {
    get_locals(&builder, locals, instruction->operands);
    for_each (edge, instruction->edges)
      get_locals(&builder, locals, edge->arguments);
    ir_append_instruction(function, block, instruction);
    set_locals(&builder, locals, instruction->results);
  }
}

// Adding the guards.

// Ends a block with a jump wherever a guard is to go.
static Guards split_at_guards(const Plan *plan, IrFunction *function) {
  Guards placed = {0};
  uint32_t block_count = function->blocks.count;
  for (uint32_t id = 0; id < block_count; id++) {
    IrBlock *block = function->blocks.items[id];
    for (uint32_t end = block->instructions.count; end > 0; end--) {
      const IrInstruction *user = block->instructions.items[end - 1];
      const Guards *guards = map_get(&plan->guards, key_of_pointer(user));
      if (!guards)
        continue;
      IrBuilder builder = {.function = function, .block = block, .line = user->line};
      for_each (guard, *guards) {
        guard.guarded = ir_split_block(function, block, end - 1, "real");
        ir_emit_jump(&builder, guard.guarded, IR_NO_VALUES);
        vector_push(plan->arena, placed, guard);
      }
    }
  }
  return placed;
}

static void emit_guard(IrFunction *function, IrVariable **locals, Guard guard, IrBlock *general) {
  assert(guard.guarded->predecessors.count == 1);
  IrBuilder builder = ir_reopen_block(function, vector_last(guard.guarded->predecessors));
  IrValue *value = ir_emit_get(&builder, locals[guard.value->id]);
  if (guard.wants_double) {
    IrValue *is_double = ir_emit_primitive(&builder, &ir_primitives[PRIMITIVE_IS_DOUBLE], IR_VALUES(value));
    ir_emit_branch(&builder, is_double, guard.guarded, general);
  } else {
    IrValue *is_complex = ir_emit_primitive(&builder, &ir_primitives[PRIMITIVE_IS_COMPLEX], IR_VALUES(value));
    ir_emit_branch(&builder, is_complex, general, guard.guarded);
  }
}

static void add_general_copy(const Plan *plan, IrFunction *function) {
  if (function->locals.count > 0 || ir_size(function) > SIZE_LIMIT)
    return;
  Guards guards = split_at_guards(plan, function);
  if (guards.count == 0)
    return;
  ir_update_flow(function);
  uint32_t block_count = function->blocks.count;
  ir_clone_body(function, ir_snapshot(function));
  IrBlock **copies = function->blocks.items + block_count;
  IrVariable **locals = arena_array(plan->arena, IrVariable *, function->temporary_count);
  for (uint32_t id = 0; id < block_count; id++)
    pair_blocks(function, locals, function->blocks.items[id], copies[id]);
  for_each (block, function->blocks)
    pass_through_locals(function, locals, block);
  for_each (guard, guards) {
    IrBlock *general = copies[guard.guarded->id];
    general->name = "general";
    emit_guard(function, locals, guard, general);
  }
  optimise_construct_ssa(function);
  optimise_simplify(function);
}

void optimise_assume_reals(IrModule *module) {
  if (!analysis_makes_complex(module))
    return;
  ir_update_module_flow(module);
  Plan plan = {.arena = module->arena};
  analysis_visit_with_kinds(analysis_infer_kinds(module), note_what_is_sure, &plan);
  analysis_visit_with_kinds(analysis_infer_kinds_among(module, KIND_ANY & ~KIND_COMPLEX), choose_guards, &plan);
  for_each (function, module->functions)
    add_general_copy(&plan, function);
  // Many a guard repeats an earlier one.
  optimise_remove_checks(module);
  for_each (function, module->functions)
    optimise_simplify(function);
}
