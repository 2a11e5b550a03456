// Prints a syntax tree as nested parentheses, one inner node a line.
#pragma once

#include "frontend/support/text.h"

typedef struct TreeWriter {
  FILE *out;
  unsigned depth;
} TreeWriter;

// A node is opened with its label, given leaves and inner nodes, and closed.
void tree_open(TreeWriter *writer, const char *label);
void tree_word(TreeWriter *writer, const char *word);
void tree_integer(TreeWriter *writer, int64_t integer);
void tree_string(TreeWriter *writer, Text string);
void tree_close(TreeWriter *writer);
