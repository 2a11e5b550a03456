// Prints Lama's syntax tree, for `--emit=ast`.
#include "frontend/languages/lama/ast.h"

#include "frontend/support/tree_writer.h"

#include <assert.h>

static const char *const pattern_labels[] = {
    [LAMA_PATTERN_ANY] = "any",       [LAMA_PATTERN_NAMED] = "named", [LAMA_PATTERN_INTEGER] = "integer",
    [LAMA_PATTERN_STRING] = "string", [LAMA_PATTERN_CONS] = "cons",   [LAMA_PATTERN_ARRAY] = "array",
    [LAMA_PATTERN_SEXP] = "sexp",     [LAMA_PATTERN_KIND] = "kind",
};

static const char *const node_labels[] = {
    [LAMA_INTEGER] = "integer", [LAMA_STRING] = "string", [LAMA_NAME] = "name",         [LAMA_LAMBDA] = "lambda",
    [LAMA_SKIP] = "skip",       [LAMA_SCOPE] = "scope",   [LAMA_SEQUENCE] = "sequence", [LAMA_LIST] = "list",
    [LAMA_ARRAY] = "array",     [LAMA_SEXP] = "sexp",     [LAMA_CALL] = "call",         [LAMA_ELEMENT] = "element",
    [LAMA_ASSIGN] = "assign",   [LAMA_IF] = "if",         [LAMA_WHILE] = "while",       [LAMA_DO] = "do",
    [LAMA_REPEAT] = "repeat",   [LAMA_CASE] = "case",
};

static void print_node(TreeWriter *writer, const LamaNode *node);

static void print_nodes(TreeWriter *writer, LamaNodes nodes) {
  for_each (node, nodes)
    print_node(writer, node);
}

static void print_pattern(TreeWriter *writer, const LamaPattern *pattern) {
  tree_open(writer, pattern_labels[pattern->kind]);
  switch (pattern->kind) {
  case LAMA_PATTERN_NAMED:
    tree_word(writer, pattern->named.name);
    print_pattern(writer, pattern->named.inner);
    break;
  case LAMA_PATTERN_INTEGER: tree_integer(writer, pattern->integer); break;
  case LAMA_PATTERN_STRING: tree_string(writer, pattern->string); break;
  case LAMA_PATTERN_SEXP: tree_word(writer, pattern->constructor); break;
  case LAMA_PATTERN_KIND: tree_word(writer, pattern->kind_name); break;
  case LAMA_PATTERN_ANY:
  case LAMA_PATTERN_CONS:
  case LAMA_PATTERN_ARRAY: break;
  }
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

static void print_branch(TreeWriter *writer, LamaBranch branch) {
  tree_open(writer, "branch");
  print_pattern(writer, branch.pattern);
  print_node(writer, branch.body);
  tree_close(writer);
}

// Prints the parts of a node in the order of the source.
static void print_parts(TreeWriter *writer, const LamaNode *node) {
  switch (node->kind) {
  case LAMA_INTEGER: tree_integer(writer, node->integer); break;
  case LAMA_STRING: tree_string(writer, node->string); break;
  case LAMA_NAME: tree_word(writer, node->name.spelling); break;
  case LAMA_LAMBDA: print_function(writer, node->function); break;
  case LAMA_SKIP: break;
  case LAMA_SCOPE:
    for_each (definition, node->scope.definitions)
      print_definition(writer, definition);
    print_node(writer, node->scope.body);
    break;
  case LAMA_SEQUENCE: print_nodes(writer, node->steps); break;
  case LAMA_LIST:
  case LAMA_ARRAY: print_nodes(writer, node->elements); break;
  case LAMA_SEXP:
    tree_word(writer, node->sexp.constructor);
    print_nodes(writer, node->sexp.arguments);
    break;
  case LAMA_CALL:
    print_node(writer, node->call.callee);
    print_nodes(writer, node->call.arguments);
    break;
  case LAMA_ELEMENT:
    print_node(writer, node->element.container);
    print_node(writer, node->element.index);
    break;
  case LAMA_ASSIGN:
    print_node(writer, node->assign.target);
    print_node(writer, node->assign.value);
    break;
  case LAMA_IF:
    print_node(writer, node->conditional.condition);
    print_node(writer, node->conditional.if_true);
    if (node->conditional.if_false)
      print_node(writer, node->conditional.if_false);
    break;
  case LAMA_WHILE:
    print_node(writer, node->loop.condition);
    print_node(writer, node->loop.body);
    break;
  case LAMA_DO:
  case LAMA_REPEAT:
    print_node(writer, node->loop.body);
    print_node(writer, node->loop.condition);
    break;
  case LAMA_CASE:
    print_node(writer, node->match.subject);
    for_each (branch, node->match.branches)
      print_branch(writer, branch);
    break;
  }
}

static void print_node(TreeWriter *writer, const LamaNode *node) {
  assert(node->kind < COUNT_OF(node_labels) && node_labels[node->kind]);
  tree_open(writer, node_labels[node->kind]);
  print_parts(writer, node);
  tree_close(writer);
}

void lama_print(const void *tree, FILE *out) {
  const LamaProgram *program = tree;
  assert(program->units.count > 0);
  const LamaUnit *unit = vector_last(program->units);
  TreeWriter writer = {.out = out};
  for_each (import, unit->imports) {
    tree_open(&writer, "import");
    tree_word(&writer, import->name);
    tree_close(&writer);
  }
  print_node(&writer, unit->top_level);
}
