#include "frontend/languages/imp/ast.h"

#include "frontend/support/tree_writer.h"

static const char *const labels[] = {[IMP_PROGRAM] = "program",
                                     [IMP_FUNCTION] = "function",
                                     [IMP_PARAMETER] = "parameter",
                                     [IMP_BLOCK] = "block",
                                     [IMP_ASSIGN] = "assign",
                                     [IMP_RETURN] = "return",
                                     [IMP_LET] = "let",
                                     [IMP_IF] = "if",
                                     [IMP_WHILE] = "while",
                                     [IMP_CASE] = "case",
                                     [IMP_FOR_UP_TO] = "for-up-to",
                                     [IMP_FOR_BELOW] = "for-below",
                                     [IMP_FOR_WHILE] = "for-while",
                                     [IMP_NUMBER] = "number",
                                     [IMP_VARIABLE] = "variable",
                                     [IMP_CALL] = "call",
                                     [IMP_TRUTH] = "truth"};

static void print_node(TreeWriter *writer, const ImpNode *node) {
  bool is_operator = node->kind >= IMP_ARITHMETIC && node->kind != IMP_TRUTH;
  tree_open(writer, is_operator ? node->name : labels[node->kind]);
  if (node->kind == IMP_NUMBER)
    tree_integer(writer, node->number);
  else if (node->name && !is_operator)
    tree_word(writer, node->name);
  for_each (child, node->children)
    print_node(writer, child);
  tree_close(writer);
}

void imp_print(const void *tree, FILE *out) { print_node(&(TreeWriter){out, 0}, tree); }
