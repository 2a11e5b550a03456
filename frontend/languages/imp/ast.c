// Prints Imp's syntax tree. `x := y + 1;` is (assign x (+ (variable y) (number 1))).
#include "frontend/languages/imp/ast.h"

#include "frontend/support/tree_writer.h"

static void print_statement(TreeWriter *writer, const ImpStatement *statement);

// Opens a node whose first part is a word.
static void open_named(TreeWriter *writer, const char *label, const char *word) {
  tree_open(writer, label);
  tree_word(writer, word);
}

static void open_number(TreeWriter *writer, int64_t number) {
  tree_open(writer, "number");
  tree_integer(writer, number);
}

static void print_expression(TreeWriter *writer, const ImpExpression *expression) {
  switch (expression->kind) {
  case IMP_NUMBER: open_number(writer, expression->number); break;
  case IMP_TRUTH: open_named(writer, "truth", expression->truth ? "true" : "false"); break;
  case IMP_VARIABLE: open_named(writer, "variable", expression->variable.spelling); break;
  case IMP_CALL:
    open_named(writer, "call", expression->call.function.spelling);
    for_each (argument, expression->call.arguments)
      print_expression(writer, argument);
    break;
  case IMP_NOT:
    tree_open(writer, "!");
    print_expression(writer, expression->negated);
    break;
  case IMP_ARITHMETIC:
  case IMP_COMPARISON:
  case IMP_AND:
  case IMP_OR:
    tree_open(writer, expression->binary.spelling);
    print_expression(writer, expression->binary.left);
    print_expression(writer, expression->binary.right);
    break;
  }
  tree_close(writer);
}

static void print_block(TreeWriter *writer, const ImpBlock *block) {
  tree_open(writer, "block");
  for_each (statement, block->statements)
    print_statement(writer, statement);
  tree_close(writer);
}

static void open_binding(TreeWriter *writer, const char *label, const ImpBinding *binding) {
  open_named(writer, label, binding->variable.spelling);
  print_expression(writer, binding->value);
}

static void print_branch(TreeWriter *writer, ImpBranch branch) {
  open_number(writer, branch.key);
  tree_close(writer);
  print_block(writer, branch.body);
}

static void print_statement(TreeWriter *writer, const ImpStatement *statement) {
  switch (statement->kind) {
  case IMP_ASSIGN: open_binding(writer, "assign", &statement->assignment); break;
  case IMP_RETURN:
    tree_open(writer, "return");
    print_expression(writer, statement->returned);
    break;
  case IMP_LET:
    open_binding(writer, "let", &statement->let.binding);
    print_block(writer, statement->let.body);
    break;
  case IMP_IF:
    tree_open(writer, "if");
    print_expression(writer, statement->conditional.condition);
    print_block(writer, statement->conditional.if_true);
    if (statement->conditional.if_false)
      print_block(writer, statement->conditional.if_false);
    break;
  case IMP_CASE:
    tree_open(writer, "case");
    print_expression(writer, statement->selection.tested);
    for_each (branch, statement->selection.branches)
      print_branch(writer, branch);
    break;
  case IMP_WHILE:
    tree_open(writer, "while");
    print_expression(writer, statement->while_loop.condition);
    print_block(writer, statement->while_loop.body);
    break;
  case IMP_COUNTING_FOR: {
    const char *label = statement->counting_for.includes_bound ? "for-up-to" : "for-below";
    open_binding(writer, label, &statement->counting_for.counter);
    print_expression(writer, statement->counting_for.bound);
    print_block(writer, statement->counting_for.body);
    break;
  }
  case IMP_GENERAL_FOR:
    open_binding(writer, "for-while", &statement->general_for.counter);
    print_expression(writer, statement->general_for.condition);
    print_statement(writer, statement->general_for.step);
    print_block(writer, statement->general_for.body);
    break;
  }
  tree_close(writer);
}

static void print_function(TreeWriter *writer, const ImpFunction *function) {
  open_named(writer, "function", function->name.spelling);
  for_each (parameter, function->parameters) {
    open_named(writer, "parameter", parameter->spelling);
    tree_close(writer);
  }
  print_block(writer, function->body);
  tree_close(writer);
}

void imp_print(const void *tree, FILE *out) {
  const ImpProgram *program = tree;
  TreeWriter writer = {.out = out};
  tree_open(&writer, "program");
  for_each (function, program->functions)
    print_function(&writer, function);
  print_block(&writer, program->body);
  tree_close(&writer);
}
