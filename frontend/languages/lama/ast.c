#include "frontend/languages/lama/ast.h"

#include "frontend/support/tree_writer.h"

static void print_node(TreeWriter *writer, const LamaNode *node);

static void print_pattern(TreeWriter *writer, const LamaPattern *pattern) {
  static const char *const labels[] = {"any", "named", "integer", "string", "cons", "array", "sexp", "kind"};
  tree_open(writer, labels[pattern->kind]);
  if (pattern->name)
    tree_word(writer, pattern->name);
  if (pattern->kind == LAMA_PATTERN_INTEGER)
    tree_integer(writer, pattern->integer);
  if (pattern->kind == LAMA_PATTERN_STRING)
    tree_string(writer, pattern->string);
  for_each (part, pattern->parts)
    print_pattern(writer, part);
  tree_close(writer);
}

static void print_function(TreeWriter *writer, const LamaFunction *function) {
  tree_open(writer, "parameters");
  for_each (parameter, function->parameters)
    print_pattern(writer, parameter);
  tree_close(writer);
  print_node(writer, function->body);
}

static void print_definition(TreeWriter *writer, const LamaDefinition *definition) {
  tree_open(writer, definition->function ? "fun" : "var");
  tree_word(writer, definition->name);
  if (definition->is_public)
    tree_word(writer, "public");
  if (definition->function)
    print_function(writer, definition->function);
  tree_close(writer);
}

static void print_node(TreeWriter *writer, const LamaNode *node) {
  static const char *const labels[] = {"integer",  "string", "name",  "lambda", "skip",   "scope",
                                       "sequence", "list",   "array", "sexp",   "call",   "element",
                                       "assign",   "if",     "while", "do",     "repeat", "case"};
  tree_open(writer, labels[node->kind]);
  switch (node->kind) {
  case LAMA_INTEGER: tree_integer(writer, node->integer); break;
  case LAMA_STRING: tree_string(writer, node->string); break;
  case LAMA_NAME:
  case LAMA_SEXP: tree_word(writer, node->name); break;
  case LAMA_LAMBDA: print_function(writer, node->function); break;
  case LAMA_SCOPE:
    for_each (definition, node->definitions)
      print_definition(writer, definition);
    break;
  default: break;
  }
  for_each (child, node->children)
    print_node(writer, child);
  if (node->kind == LAMA_CASE)
    for_each (branch, node->branches) {
      tree_open(writer, "branch");
      print_pattern(writer, branch.pattern);
      print_node(writer, branch.body);
      tree_close(writer);
    }
  tree_close(writer);
}

void lama_print(const void *tree, FILE *out) {
  const LamaUnit *unit = vector_last(((const LamaProgram *)tree)->units);
  TreeWriter writer = {out, 0};
  for_each (import, unit->imports) {
    tree_open(&writer, "import");
    tree_word(&writer, import->name);
    tree_close(&writer);
  }
  print_node(&writer, unit->scope);
}
