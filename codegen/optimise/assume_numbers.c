// Code versioning. A function with a loop gets a second body, for when the parameters that it computes with
// are numbers:
//
//   f(x) = BODY      becomes      f(x) = if is_number(x) then BODY else BODY
//
// The copies are alike until kinds are inferred, and the first learns from the test. Where arithmetic can be
// overloaded, one operand of unknown kind would otherwise leave every result that depends on it unknown too, and boxed.
#include "codegen/analysis/loops.h"
#include "codegen/optimise/passes.h"
#include "frontend/ir/clone.h"
#include "frontend/ir/edit.h"
#include "frontend/ir/flow.h"

// In instructions.
enum { SIZE_LIMIT = 400 };

// Whether it has a shortcut for two numbers.
static bool gains_from_numbers(const IrInstruction *instruction) {
  if (instruction->op != OP_PRIMITIVE)
    return false;
  IrKinds numbers = ir_primitives[PRIMITIVE_IS_NUMBER].kinds;
  for (size_t i = 0; i < SHORTCUT_LIMIT; i++) {
    IrShortcut shortcut = instruction->primitive->shortcuts[i];
    if (shortcut.kinds == numbers && shortcut.second_kinds == numbers)
      return true;
  }
  return false;
}

static bool computes_with(const IrFunction *function, const IrValue *parameter) {
  for_each (block, function->blocks)
    for_each (instruction, block->instructions) {
      if (!gains_from_numbers(instruction))
        continue;
      if (ir_first_operand(instruction) == parameter || ir_second_operand(instruction) == parameter)
        return true;
    }
  return false;
}

typedef VECTOR(uint32_t) Indices;

static Indices find_parameters_to_test(const IrFunction *function) {
  Indices tested = {0};
  IrValues parameters = ir_parameters(function);
  for_each (parameter, parameters)
    if (computes_with(function, parameter))
      vector_push(function->module->arena, tested, parameter_index);
  return tested;
}

// The first block only jumps to the general body. It now goes to `numeric` if all the tests pass.
static void add_tests(IrFunction *function, Indices tested, IrBlock *numeric) {
  IrBlock *first = ir_first_block(function);
  IrBlock *general = ir_split_edge(function, first, ir_jump_edge(ir_terminator(first)), "general");
  IrBuilder builder = ir_reopen_block(function, first);
  for_each (index, tested) {
    IrValue *parameter = first->parameters.items[index];
    assert(parameter->type == IR_VALUE);
    IrValue *is_number = ir_emit_primitive(&builder, &ir_primitives[PRIMITIVE_IS_NUMBER], IR_VALUES(parameter));
    IrBlock *next = ir_new_block(function, "number");
    ir_emit_branch(&builder, is_number, next, general);
    builder.block = next;
  }
  ir_emit_jump(&builder, numeric, first->parameters);
}

void optimise_assume_numbers(IrFunction *function) {
  if (function->locals.count > 0 || ir_size(function) > SIZE_LIMIT)
    return;
  ir_update_flow(function);
  if (!analysis_has_loop(function))
    return;
  Indices tested = find_parameters_to_test(function);
  if (tested.count == 0)
    return;
  const IrFunction *body = ir_snapshot(function);
  ir_split_first_block(function);
  IrBlock *numeric = ir_clone_body(function, body);
  numeric->name = "numeric";
  add_tests(function, tested, numeric);
  optimise_simplify(function);
}
