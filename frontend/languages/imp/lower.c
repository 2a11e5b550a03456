#include "frontend/languages/imp/lower.h"

#include "frontend/languages/imp/check.h"
#include "frontend/languages/imp/parser.h"

typedef struct Lowerer {
  CoreBuilder *builder;
  bool in_function;
  Map flags; // by implicit variable: a bool that says whether it has a value. LLVM removes most.
} Lowerer;

static Binder *flag_of(Lowerer *lowerer, const Binder *variable) {
  Binder *flag = map_get(&lowerer->flags, key_of_pointer(variable));
  if (!flag) {
    flag = core_temporary(lowerer->builder, "assigned", IR_BOOL);
    map_put(lowerer->builder->arena, &lowerer->flags, key_of_pointer(variable), flag);
  }
  return flag;
}

static Core *lower_variable(Lowerer *lowerer, const ImpNode *node) {
  CoreBuilder *builder = lowerer->builder;
  Core *value = core_variable(builder, node->binder);
  if (!imp_is_implicit(node->binder))
    return value;
  Core *failure = core_fail(builder, node->position,
                            arena_format(builder->arena, "'%s' is read before it has a value", node->name));
  return core_if(builder, IR_I64, core_variable(builder, flag_of(lowerer, node->binder)), value, failure);
}

static Core *lower_assignment(Lowerer *lowerer, const ImpNode *node, Core *value) {
  CoreBuilder *builder = lowerer->builder;
  Core *store = core_assign(builder, node->position, node->binder, value);
  if (!imp_is_implicit(node->binder))
    return store;
  return core_sequence(builder, CORES(store, core_assign(builder, 0, flag_of(lowerer, node->binder),
                                                         core_number(builder, IR_BOOL, true))));
}

static Core *lower_case(CoreBuilder *builder, const ImpNode *node, Cores parts) {
  CoreCases cases = {0};
  Map seen = {0};
  for (uint32_t i = 1; i < parts.count; i += 2) {
    int64_t key = node->children.items[i]->number;
    if (!map_get(&seen, (uint64_t)key))
      vector_push(builder->arena, cases, {key, parts.items[i + 1]});
    map_put(builder->arena, &seen, (uint64_t)key, parts.items[i]);
  }
  Binder *tested = core_temporary(builder, NULL, IR_I64);
  Core *failure =
      core_shared(builder, node->position, PRIMITIVE_FAIL_WITH_NUMBER,
                  CORES(core_string(builder, text_of("no case for the value ")), core_variable(builder, tested)));
  return core_sequence(builder, CORES(core_define(builder, tested, parts.items[0]),
                                      core_switch(builder, IR_VOID, core_variable(builder, tested), cases, failure)));
}

// The counter is compared before it grows, so a bound of the largest number still ends the loop.
static Core *lower_counting_loop(CoreBuilder *builder, const ImpNode *node, Cores parts) {
  Binder *bound = core_temporary(builder, "bound", IR_I64);
  Core *counter = core_variable(builder, node->binder);
  Core *below = core_operation(builder, OP_LESS, counter, core_variable(builder, bound));
  Core *step =
      core_assign(builder, 0, node->binder, core_operation(builder, OP_ADD, counter, core_number(builder, IR_I64, 1)));
  Core *loop = core_while(builder, below, core_sequence(builder, CORES(parts.items[2], step)));
  if (node->kind == IMP_FOR_UP_TO) {
    Core *starts = core_operation(builder, OP_LESS_EQUAL, counter, core_variable(builder, bound));
    loop = core_if(builder, IR_VOID, starts,
                   core_while(builder, core_sequence(builder, CORES(parts.items[2], below)), step), NULL);
  }
  return core_sequence(builder, CORES(core_define(builder, node->binder, parts.items[0]),
                                      core_define(builder, bound, parts.items[1]), loop));
}

static Core *lower_node(Lowerer *lowerer, const ImpNode *node) {
  CoreBuilder *builder = lowerer->builder;
  Cores parts = {0};
  for_each (child, node->children)
    vector_push(builder->arena, parts, core_step(child->position, lower_node(lowerer, child)));
  Core **part = parts.items;
  switch (node->kind) {
  case IMP_ASSIGN: return lower_assignment(lowerer, node, part[0]);
  case IMP_RETURN: return core_return(builder, lowerer->in_function ? part[0] : core_print_line(builder, "", part[0]));
  case IMP_LET: return core_sequence(builder, CORES(core_define(builder, node->binder, part[0]), part[1]));
  case IMP_IF: return core_if(builder, IR_VOID, part[0], part[1], parts.count > 2 ? part[2] : NULL);
  case IMP_WHILE: return core_while(builder, part[0], part[1]);
  case IMP_CASE: return lower_case(builder, node, parts);
  case IMP_FOR_UP_TO:
  case IMP_FOR_BELOW: return lower_counting_loop(builder, node, parts);
  case IMP_FOR_WHILE:
    return core_sequence(builder, CORES(core_define(builder, node->binder, part[0]),
                                        core_while(builder, part[1], core_sequence(builder, CORES(part[3], part[2])))));
  case IMP_NUMBER: return core_number(builder, IR_I64, node->number);
  case IMP_VARIABLE: return lower_variable(lowerer, node);
  case IMP_CALL: return core_call(builder, node->position, IR_I64, core_variable(builder, node->binder), parts);
  case IMP_TRUTH: return core_number(builder, IR_BOOL, node->number);
  case IMP_ARITHMETIC:
  case IMP_COMPARISON: return core_operation(builder, (IrOp)node->number, part[0], part[1]);
  case IMP_NOT: return core_not(builder, part[0]);
  case IMP_AND: return core_and(builder, part[0], part[1]);
  case IMP_OR: return core_or(builder, part[0], part[1]);
  default: return core_sequence(builder, parts);
  }
}

static void lower_function(Lowerer *lowerer, const ImpNode *function) {
  Binders parameters = {function->scope->binders.items, function->children.count - 1, 0};
  Core *body = core_sequence(lowerer->builder, CORES(core_step(vector_last(function->children)->position,
                                                               lower_node(lowerer, vector_last(function->children))),
                                                     core_nothing(lowerer->builder)));
  core_function(lowerer->builder, function->binder->function, parameters, IR_I64, body);
}

static Core *lower(CoreBuilder *builder, void *tree) {
  const ImpNode *program = tree;
  Lowerer lowerer = {.builder = builder};
  Cores steps = {0};
  for_each (child, program->children)
    if ((lowerer.in_function = child->kind == IMP_FUNCTION))
      lower_function(&lowerer, child);
    else
      vector_push(builder->arena, steps, core_step(child->position, lower_node(&lowerer, child)));
  Binders variables = resolver_binders_by_name(builder->arena, program->scope->binders);
  for_each (variable, variables) {
    Core *line = core_print_line(builder, arena_format(builder->arena, "%s = ", variable->name),
                                 core_variable(builder, variable));
    vector_push(builder->arena, steps,
                core_if(builder, IR_VOID, core_variable(builder, flag_of(&lowerer, variable)), line, NULL));
  }
  return core_sequence(builder, steps);
}

const Language imp_language = {"imp", "imp", NULL, imp_parse, imp_print, imp_check, .lower = lower};
