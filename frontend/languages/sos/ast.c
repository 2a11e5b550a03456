#include "frontend/languages/sos/ast.h"

#include "frontend/support/tree_writer.h"

SosMode sos_mode_of(SosMechanism mechanism) {
  return mechanism == SOS_LOC ? SOS_BY_LOCATION : mechanism == SOS_NAMED ? SOS_BY_NAME : SOS_BY_VALUE;
}

static const char *label_of(const SosNode *node) {
  static const char *const mechanisms[] = {"const", "var", "loc", "name"};
  static const char *const labels[] = {
      "number", "truth",  "name",        "select", "call",       "not",          "binary",  "conditional", "let",
      "lambda", "result", "place",       "thunk",  "nil",        "assign",       "read",    "write",       "dispose",
      "if",     "while",  "composition", "block",  "empty",      "simple",       "alias",   "function",    "procedure",
      "class",  "module", "open",        "rec",    "sequential", "simultaneous", "private", "initial",     "formals"};
  return node->kind == SOS_FORMAL ? mechanisms[node->mechanism] : labels[node->kind];
}

static void print_node(TreeWriter *writer, const SosNode *node) {
  tree_open(writer, label_of(node));
  if (node->kind == SOS_NUMBER)
    tree_integer(writer, node->number);
  else if (node->name)
    tree_word(writer, node->name);
  for_each (part, node->children)
    print_node(writer, part);
  tree_close(writer);
}

void sos_print(const void *tree, FILE *out) { print_node(&(TreeWriter){out, 0}, tree); }
