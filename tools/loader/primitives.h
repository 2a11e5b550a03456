// Makes a PrimitiveCode. A row has its function's name only as a string, so the assembler
// makes the table: `__asm__(START(x)`, the rows, `END(x));` and then DESCRIBE.
#pragma once

#include "runtime/interpreter/interpreter.h"

#define PRIMITIVE(enumerator, Result, function, ...) ".quad " #function "\n"
#define START(table) ".pushsection .data.rel.ro." #table "_functions, \"aw\"\n.balign 8\n" #table "_functions:\n"
#define END(table) #table "_count: .quad (. - " #table "_functions) / 8\n.popsection"

#define DESCRIBE(table, rows) \
  extern void (*const table##_functions[])(void); \
  extern const size_t table##_count; \
  const PrimitiveCode table##_code = {rows, table##_functions, &table##_count}
