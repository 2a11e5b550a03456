// Constant folding. After `local a <const> = 4`, the expression `-(a * 2)` is the literal -8.
#include "frontend/languages/lua/folding.h"

#include <math.h>

enum { INTEGER_BITS = 64 };

static const LuaNode *new_integer(Arena *arena, uint64_t bits) {
  LuaNode *node = front_lua_new_node(arena, LUA_NODE_NUMBER, 0);
  node->number = (RhoLuaNumber){.kind = RHO_LUA_INTEGER, .integer = (int64_t)bits};
  return node;
}

// As in lua5.4, a zero and a NaN are left to run time.
static const LuaNode *new_float(Arena *arena, double real) {
  if (real == 0 || isnan(real))
    return NULL;
  LuaNode *node = front_lua_new_node(arena, LUA_NODE_NUMBER, 0);
  node->number = (RhoLuaNumber){.kind = RHO_LUA_FLOAT, .real = real};
  return node;
}

static double as_float(RhoLuaNumber number) {
  return number.kind == RHO_LUA_FLOAT ? number.real : (double)number.integer;
}

static const LuaNode *fold_floats(Arena *arena, LuaOperator op, double a, double b) {
  switch (op) {
  case LUA_OPERATOR_ADD: return new_float(arena, a + b);
  case LUA_OPERATOR_SUBTRACT: return new_float(arena, a - b);
  case LUA_OPERATOR_MULTIPLY: return new_float(arena, a * b);
  case LUA_OPERATOR_DIVIDE: return b == 0 ? NULL : new_float(arena, a / b);
  case LUA_OPERATOR_NEGATE: return new_float(arena, -a);
  default: return NULL;
  }
}

// Unsigned arithmetic wraps, as Lua's does.
static const LuaNode *fold_integers(Arena *arena, LuaOperator op, uint64_t a, uint64_t b) {
  bool divides_plainly = (int64_t)a >= 0 && (int64_t)b > 0;
  switch (op) {
  case LUA_OPERATOR_ADD: return new_integer(arena, a + b);
  case LUA_OPERATOR_SUBTRACT: return new_integer(arena, a - b);
  case LUA_OPERATOR_MULTIPLY: return new_integer(arena, a * b);
  case LUA_OPERATOR_FLOOR_DIVIDE: return divides_plainly ? new_integer(arena, a / b) : NULL;
  case LUA_OPERATOR_MODULO: return divides_plainly ? new_integer(arena, a % b) : NULL;
  case LUA_OPERATOR_BIT_AND: return new_integer(arena, a & b);
  case LUA_OPERATOR_BIT_OR: return new_integer(arena, a | b);
  case LUA_OPERATOR_BIT_XOR: return new_integer(arena, a ^ b);
  case LUA_OPERATOR_SHIFT_LEFT: return b < INTEGER_BITS ? new_integer(arena, a << b) : NULL;
  case LUA_OPERATOR_SHIFT_RIGHT: return b < INTEGER_BITS ? new_integer(arena, a >> b) : NULL;
  case LUA_OPERATOR_NEGATE: return new_integer(arena, -a);
  case LUA_OPERATOR_COMPLEMENT: return new_integer(arena, ~a);
  default: return fold_floats(arena, op, (double)(int64_t)a, (double)(int64_t)b);
  }
}

// The operands have been folded. A unary operator is given its own twice.
static const LuaNode *fold_operator(Arena *arena, LuaOperator op, const LuaNode *left, const LuaNode *right) {
  if (!left || !right || left->kind != LUA_NODE_NUMBER || right->kind != LUA_NODE_NUMBER)
    return NULL;
  if (left->number.kind == RHO_LUA_INTEGER && right->number.kind == RHO_LUA_INTEGER)
    return fold_integers(arena, op, (uint64_t)left->number.integer, (uint64_t)right->number.integer);
  return fold_floats(arena, op, as_float(left->number), as_float(right->number));
}

// Returns the literal that an expression amounts to, or null.
static const LuaNode *fold(Arena *arena, const LuaNode *node) {
  switch (node->kind) {
  case LUA_NODE_CONSTANT:
  case LUA_NODE_NUMBER:
  case LUA_NODE_STRING: return node;
  case LUA_NODE_PARENTHESES: return fold(arena, node->parentheses.inner);
  case LUA_NODE_NAME:
    if (!front_lua_declaration(node->name.binder)->is_folded)
      return NULL;
    return front_lua_declaration(node->name.binder)->value;
  case LUA_NODE_UNARY: {
    const LuaNode *operand = fold(arena, node->unary.operand);
    return fold_operator(arena, node->unary.op, operand, operand);
  }
  case LUA_NODE_BINARY: {
    const LuaNode *left = fold(arena, node->binary.left);
    const LuaNode *right = fold(arena, node->binary.right);
    return fold_operator(arena, node->binary.op, left, right);
  }
  default: return NULL;
  }
}

void front_lua_fold_constants(const Resolver *resolver) {
  // Binders are in the order of the text, so a constant's value names only those that have been seen to.
  for_each (binder, resolver->binders) {
    if (binder->storage == STORAGE_BUILT_IN)
      continue;
    LuaName *declared = (LuaName *)front_lua_declaration(binder);
    if (!declared->may_be_folded)
      continue;
    const LuaNode *literal = fold(resolver->compilation->arena, declared->value);
    if (literal) {
      declared->value = literal;
      declared->is_folded = true;
    }
  }
}
