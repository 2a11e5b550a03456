// The layout of --emit=ast.
#include "frontend/support/tree_writer.h"

#include <assert.h>
#include <inttypes.h>

// Deeper nodes are not indented further, which keeps the output linear in the tree.
enum { DEEPEST_INDENT = 40 };

void tree_open(TreeWriter *writer, const char *label) {
  if (writer->depth > 0) {
    unsigned indent = writer->depth < DEEPEST_INDENT ? writer->depth : DEEPEST_INDENT;
    fprintf(writer->out, "\n%*s", 2 * (int)indent, "");
  }
  fprintf(writer->out, "(%s", label);
  writer->depth++;
}

void tree_word(TreeWriter *writer, const char *word) { fprintf(writer->out, " %s", word); }

void tree_integer(TreeWriter *writer, int64_t integer) { fprintf(writer->out, " %" PRId64, integer); }

void tree_string(TreeWriter *writer, Text string) {
  fputc(' ', writer->out);
  text_print_quoted(writer->out, string);
}

void tree_close(TreeWriter *writer) {
  assert(writer->depth > 0);
  writer->depth--;
  fputc(')', writer->out);
  if (writer->depth == 0)
    fputc('\n', writer->out);
}
