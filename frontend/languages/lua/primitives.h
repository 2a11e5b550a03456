// The compiler's table of Lua's primitives, made from runtime/lua/contract/primitives.def.
#pragma once

#include "frontend/ir/primitives.h"

typedef enum LuaPrimitive {
#define PRIMITIVE(enumerator, ...) LUA_PRIMITIVE_##enumerator,
#include "runtime/lua/contract/primitives.def"
#undef PRIMITIVE
} LuaPrimitive;

extern const IrPrimitive front_lua_primitives[];
