#include "frontend/ir/primitives.h"

#include <string.h>

const IrPrimitive ir_primitives[] = {
#define PRIMITIVE PRIMITIVE_ROW
#include "runtime/core/contract/primitives.def"
#undef PRIMITIVE
    {0},
};

IrType ir_primitive_result(const IrPrimitive *primitive) {
  return ir_type_of_letter(strchr(primitive->signature, ':')[1]);
}

const IrPrimitive *ir_find_primitive(const IrPrimitive *table, const char *name) {
  for (; table && table->name; table++)
    if (strcmp(table->name, name) == 0)
      return table;
  return NULL;
}
