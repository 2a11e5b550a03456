// Makes a row of the table for each of Lua's primitives.
#include "frontend/languages/lua/primitives.h"

#include "frontend/ir/primitive_rows.h"

const IrPrimitive front_lua_primitives[] = {
#define PRIMITIVE PRIMITIVE_ROW
#include "runtime/lua/contract/primitives.def"
#undef PRIMITIVE
    {0},
};
