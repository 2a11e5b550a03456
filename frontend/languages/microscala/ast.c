// Prints MicroScala's syntax tree.
#include "frontend/languages/microscala/ast.h"

#include "frontend/support/tree_writer.h"

#include <assert.h>

const char *scala_type_name(ScalaType type) {
  static const char *const names[] = {[SCALA_INT] = "Int", [SCALA_LIST] = "List[Int]", [SCALA_BOOLEAN] = "Boolean"};
  assert(type != SCALA_UNKNOWN);
  return names[type];
}

// Opens a node whose first part is a word.
static void open_named(TreeWriter *writer, const char *label, const char *word) {
  tree_open(writer, label);
  tree_word(writer, word);
}

static void print_expression(TreeWriter *writer, const ScalaExpression *expression) {
  switch (expression->kind) {
  case SCALA_NUMBER:
    tree_open(writer, "number");
    tree_integer(writer, expression->number);
    break;
  case SCALA_NIL: tree_open(writer, "Nil"); break;
  case SCALA_VARIABLE: open_named(writer, "variable", expression->variable.spelling); break;
  case SCALA_CALL:
    open_named(writer, "call", expression->call.function.spelling);
    for_each (argument, expression->call.arguments)
      print_expression(writer, argument);
    break;
  case SCALA_UNARY:
    open_named(writer, "operation", expression->unary.spelling);
    print_expression(writer, expression->unary.operand);
    break;
  case SCALA_BINARY:
    open_named(writer, "operation", expression->binary.spelling);
    print_expression(writer, expression->binary.left);
    print_expression(writer, expression->binary.right);
    break;
  }
  tree_close(writer);
}

static void print_statement(TreeWriter *writer, const ScalaStatement *statement) {
  switch (statement->kind) {
  case SCALA_BLOCK:
    tree_open(writer, "block");
    for_each (inner, statement->block)
      print_statement(writer, inner);
    break;
  case SCALA_ASSIGN:
    open_named(writer, "assign", statement->assignment.variable.spelling);
    print_expression(writer, statement->assignment.value);
    break;
  case SCALA_IF:
    tree_open(writer, "if");
    print_expression(writer, statement->conditional.condition);
    print_statement(writer, statement->conditional.if_true);
    if (statement->conditional.if_false)
      print_statement(writer, statement->conditional.if_false);
    break;
  case SCALA_WHILE:
    tree_open(writer, "while");
    print_expression(writer, statement->loop.condition);
    print_statement(writer, statement->loop.body);
    break;
  case SCALA_PRINTLN:
    tree_open(writer, "println");
    print_expression(writer, statement->printed);
    break;
  }
  tree_close(writer);
}

static void print_definition(TreeWriter *writer, const ScalaDefinition *definition);

static void print_body(TreeWriter *writer, const ScalaBody *body) {
  tree_open(writer, "block");
  for_each (variable, body->variables)
    print_definition(writer, variable);
  for_each (statement, body->statements)
    print_statement(writer, statement);
  if (body->result) {
    tree_open(writer, "return");
    print_expression(writer, body->result);
    tree_close(writer);
  }
  tree_close(writer);
}

static void print_definition(TreeWriter *writer, const ScalaDefinition *definition) {
  static const char *const labels[] = {[SCALA_PARAMETER] = "parameter", [SCALA_VAR] = "var", [SCALA_FUNCTION] = "def"};
  open_named(writer, labels[definition->kind], definition->name.spelling);
  if (definition->type != SCALA_UNKNOWN)
    tree_word(writer, scala_type_name(definition->type));
  if (definition->kind == SCALA_VAR)
    print_expression(writer, definition->initialiser);
  if (definition->kind == SCALA_FUNCTION) {
    for_each (parameter, definition->function.parameters)
      print_definition(writer, parameter);
    print_body(writer, definition->function.body);
  }
  tree_close(writer);
}

void scala_print(const void *tree, FILE *out) {
  const ScalaObject *object = tree;
  TreeWriter writer = {.out = out};
  open_named(&writer, "object", object->name.spelling);
  for_each (definition, object->definitions)
    print_definition(&writer, definition);
  print_definition(&writer, object->main);
  tree_close(&writer);
}
