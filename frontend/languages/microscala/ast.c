#include "frontend/languages/microscala/ast.h"

#include "frontend/support/tree_writer.h"

const char *scala_type_name(ScalaType type) {
  static const char *const names[] = {"Unit", "Int", "List[Int]", "Boolean"};
  return names[type];
}

static void print_node(TreeWriter *writer, const ScalaNode *node) {
  static const char *const labels[] = {"object", "def", "parameter", "var",     "block",
                                       "assign", "if",  "while",     "println", "return",
                                       "number", "Nil", "variable",  "call",    "operation"};
  tree_open(writer, labels[node->kind]);
  if (node->name)
    tree_word(writer, node->name);
  if (node->type)
    tree_word(writer, scala_type_name(node->type));
  if (node->kind == SCALA_NUMBER)
    tree_integer(writer, node->number);
  for_each (child, node->children)
    print_node(writer, child);
  tree_close(writer);
}

void scala_print(const void *tree, FILE *out) { print_node(&(TreeWriter){out, 0}, tree); }
