// Gives a function with a loop a second body, for when the parameters that it computes with are
// numbers. Where arithmetic can be overloaded, one operand of unknown kind would otherwise leave
// every result that depends on it unknown too, and boxed.
#include "codegen/analysis/flow.h"
#include "codegen/optimise/passes.h"
#include "frontend/ir/builder.h"
#include "frontend/ir/clone.h"
#include "frontend/ir/inline.h"

enum { SIZE_LIMIT = 400 };

static bool gains_from_numbers(const IrInstruction *instruction) {
  IrKinds numbers = ir_primitives[PRIMITIVE_IS_NUMBER].kinds;
  for (size_t i = 0; instruction->op == OP_PRIMITIVE && i < SHORTCUT_LIMIT; i++) {
    IrShortcut shortcut = instruction->primitive->shortcuts[i];
    if (shortcut.kinds == numbers && shortcut.second_kinds == numbers)
      return true;
  }
  return false;
}

// Returns, by parameter, whether to test it; or null if nothing would be gained.
static bool *find_tested(const IrFunction *function) {
  bool *tested = arena_array(function->module->arena, bool, ir_parameters(function).count);
  bool has_loop = false;
  bool has_any = false;
  for_each (block, function->blocks) {
    for_each (edge, ir_terminator(block)->edges)
      has_loop |= edge->target->id <= block->id;
    for_each (instruction, block->instructions)
      if (gains_from_numbers(instruction))
        for_each (parameter, ir_parameters(function))
          if (parameter == instruction->operands.items[0] || parameter == instruction->operands.items[1])
            has_any = tested[parameter_index] = true;
  }
  return has_loop && has_any ? tested : NULL;
}

void ir_assume_numbers(IrFunction *function) {
  if (function->locals.count > 0 || ir_size(function) > SIZE_LIMIT)
    return;
  ir_analyse_flow(function);
  const bool *tested = find_tested(function);
  if (!tested)
    return;
  IrFunction body = {.name = function->name, .module = function->module};
  ir_clone_body(&body, function);
  IrBlock *general = ir_split_entry(function);
  IrBlock *numeric = ir_clone_body(function, &body);
  numeric->name = "numeric";
  IrBuilder builder = {function, function->blocks.items[0], function->line};
  IrValues parameters = ir_parameters(function);
  builder.block->instructions.count--;
  IrBlock *otherwise = ir_new_block(function, "general");
  for_each (parameter, parameters)
    if (tested[parameter_index]) {
      IrBlock *next = ir_new_block(function, "number");
      ir_emit_branch(&builder, ir_emit_primitive(&builder, &ir_primitives[PRIMITIVE_IS_NUMBER], IR_VALUES(parameter)),
                     next, otherwise);
      builder.block = next;
    }
  ir_emit_jump(&builder, numeric, parameters);
  builder.block = otherwise;
  ir_emit_jump(&builder, general, parameters);
  ir_simplify(function);
}
