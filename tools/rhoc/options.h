// The command line.
#pragma once

#include "frontend/core/language.h"

// In the order in which the compiler reaches them.
typedef enum Product {
  PRODUCT_AST,
  PRODUCT_SCOPES,
  PRODUCT_PICTURE,
  PRODUCT_NOTHING, // --check
  PRODUCT_TRACE,
  PRODUCT_IR,
  PRODUCT_LLVM,
  PRODUCT_BITCODE,
  PRODUCT_ASSEMBLY,
  PRODUCT_OBJECT,
  PRODUCT_EXECUTABLE,
} Product;

typedef struct Options {
  const char *input;        // "-" is standard input
  const char *output;       // null or "-" is standard output
  const Language *language; // null for the IR's text
  Paths folders, modules;
  Product product;
  unsigned level;
  const char *cpu;    // null for the host's
  const char *passes; // separated by commas
  bool times, verifies, debugs, is_static;
  bool interprets;
  bool packs;                                // the object is a unit for other programs to import
  const char *tree_dump, *ir_dump, *depfile; // further files to write, or null
  const char *depfile_target;
  TraceOptions trace;
  char **program_arguments; // for --run, from the program's name on; otherwise null
} Options;

// Exits after --help, --version or a wrong call.
Options parse_options(Arena *arena, char **arguments);
