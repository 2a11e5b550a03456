// The table of the shared primitives, and questions about the rows of any table.
#include "frontend/ir/primitives.h"

#include "frontend/ir/primitive_rows.h"

#include <string.h>

const IrPrimitive ir_primitives[] = {
#define PRIMITIVE PRIMITIVE_ROW
#include "runtime/core/contract/primitives.def"
#undef PRIMITIVE
    {0},
};

uint32_t ir_primitive_operand_count(const IrPrimitive *primitive) {
  uint32_t count = 0;
  while (count < PRIMITIVE_PARAMETER_LIMIT && primitive->parameter_types[count] != IR_VOID)
    count++;
  if (primitive->flags & FAILS)
    count--; // the line
  return count;
}

bool ir_primitives_have_same_types(const IrPrimitive *a, const IrPrimitive *b) {
  uint32_t count = ir_primitive_operand_count(a);
  if (a->result != b->result || count != ir_primitive_operand_count(b))
    return false;
  return memcmp(a->parameter_types, b->parameter_types, count * sizeof(IrType)) == 0;
}

const IrPrimitive *ir_find_primitive(const IrPrimitive *table, const char *name) {
  if (!table)
    return NULL;
  for (const IrPrimitive *row = table; row->name; row++)
    if (strcmp(row->name, name) == 0)
      return row;
  return NULL;
}
