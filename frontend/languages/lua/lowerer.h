// What the files that lower Lua share: lower.c has the program and its functions, and the
// others are named for their part.
#pragma once

#include "frontend/languages/lua/ast.h"

typedef enum LuaPrimitive {
#define PRIMITIVE(enumerator, ...) LUA_PRIMITIVE_##enumerator,
#include "runtime/lua/contract/primitives.def"
#undef PRIMITIVE
} LuaPrimitive;

extern const IrPrimitive front_lua_primitives[];

// The runtime remembers the shape that each constructor makes. Loaded code has only this one, which makes no slots.
enum { LUA_EMPTY_CONSTRUCTOR };

// A variable in scope. Leaving the scope closes it, or lets go of it.
typedef struct LuaLocal {
  Binder *binder;
  bool is_closed;
} LuaLocal;

// The function being lowered.
typedef struct LuaFrame {
  const LuaFunction *function;
  uint32_t first_line;
  Binder *varargs; // an array
  VECTOR(LuaLocal) locals;
} LuaFrame;

typedef struct LuaLowerer {
  CoreBuilder *builder;
  Arena *arena;
  const LuaProgram *program;
  LuaFrame *frame;
  Map field_numbers, targets;
  IrValues field_names;
  uint32_t constructor_count;
} LuaLowerer;

// lower.c

Core *front_lua_word(LuaLowerer *lowerer, RhoValue value);
Core *front_lua_primitive(LuaLowerer *lowerer, Position position, LuaPrimitive primitive, Cores operands);

// Appends a step that computes a value, and returns what reads it again.
Core *front_lua_hold(LuaLowerer *lowerer, Cores *steps, Core *value);
Core *front_lua_then(LuaLowerer *lowerer, Cores steps, Core *last);

// Returns the number of a key that is a constant string, or -1.
int32_t front_lua_field_number(LuaLowerer *lowerer, const LuaNode *key);

// Gives a call or a primitive the note that runtime/lua/values.h describes.
Core *front_lua_noted(LuaLowerer *lowerer, Core *core, const char *operands);
const char *front_lua_describe(LuaLowerer *lowerer, const LuaNode *node); // such as "local 'x'", or ""

CoreFunction *front_lua_lower_function(LuaLowerer *lowerer, const LuaNode *node, const Binder *environment);

// expressions.c

Core *front_lua_lower_value(LuaLowerer *lowerer, const LuaNode *node); // the first, if it has several
Core *front_lua_lower_test(LuaLowerer *lowerer, const LuaNode *node);
Core *front_lua_is_true(LuaLowerer *lowerer, Core *value);

// `key` is the value of the index's key, unless that is a field.
Core *front_lua_lower_store(LuaLowerer *lowerer, const LuaNode *index, Core *object, Core *key, Core *value);

// calls.c

// Appends steps that compute a list of expressions, and returns exactly `count` values.
Cores front_lua_lower_list(LuaLowerer *lowerer, Cores *steps, LuaNodes expressions, uint32_t count);

// Gives an array of the values of an expression that may have several.
Core *front_lua_lower_all(LuaLowerer *lowerer, const LuaNode *node);

Core *front_lua_lower_call(LuaLowerer *lowerer, const LuaNode *node); // for its first result
Core *front_lua_lower_return(LuaLowerer *lowerer, const LuaNode *list);

// Makes a call define so many results, and appends what reads them to `values`.
Core *front_lua_receive(LuaLowerer *lowerer, Core *call, uint32_t count, Cores *values);

// constructors.c

Core *front_lua_lower_table(LuaLowerer *lowerer, const LuaNode *node);

// statements.c

Core *front_lua_lower_body(LuaLowerer *lowerer, const LuaNode *function);

// What must happen when the locals from `first` on go out of scope.
Core *front_lua_leave_scopes(LuaLowerer *lowerer, uint32_t first, Position position);
bool front_lua_has_pending_close(const LuaLowerer *lowerer);
