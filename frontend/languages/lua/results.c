// An optimistic fixed point. Every candidate is first taken to return one value, and loses that when one of its
// `return`s may give another number. So a recursive function keeps it:
//
//   local function gcd(a, b) if b == 0 then return a else return gcd(b, a % b) end end
#include "frontend/languages/lua/results.h"

#include "frontend/core/captures.h"

#include <assert.h>

const LuaFunction *front_lua_known_callee(const LuaNode *call) {
  assert(front_lua_is_call(call));
  if (call->kind != LUA_NODE_CALL || call->call.callee->kind != LUA_NODE_NAME)
    return NULL;
  const Binder *binder = call->call.callee->name.binder;
  if (!known_function(binder))
    return NULL;
  const LuaNode *value = front_lua_declaration(binder)->value;
  assert(value->kind == LUA_NODE_FUNCTION);
  return value->function->is_variadic ? NULL : value->function;
}

const LuaFunction *front_lua_likely_callee(const LuaNode *call) {
  if (call->kind != LUA_NODE_CALL || call->call.callee->kind != LUA_NODE_NAME)
    return NULL;
  const Binder *binder = call->call.callee->name.binder;
  if (!binder->function || !binder->assigned)
    return NULL;
  const LuaFunction *function = front_lua_declaration(binder)->value->function;
  if (function->is_variadic)
    return NULL;
  LuaNodes arguments = call->call.arguments;
  if (!front_lua_ends_open(arguments))
    return function;
  bool needs_only_first = front_lua_is_call(vector_last(arguments)) && function->parameters.count <= arguments.count;
  return needs_only_first ? function : NULL;
}

bool front_lua_is_multiple(const LuaNode *node) {
  if (!front_lua_is_call(node))
    return node->kind == LUA_NODE_VARARGS;
  const LuaFunction *callee = front_lua_known_callee(node);
  return !callee || !callee->returns_one;
}

bool front_lua_ends_open(LuaNodes expressions) {
  return expressions.count > 0 && front_lua_is_multiple(vector_last(expressions));
}

static bool always_returns(const LuaNode *statement) {
  switch (statement->kind) {
  case LUA_NODE_RETURN: return true;
  case LUA_NODE_BLOCK:
    return statement->block.statements.count > 0 && always_returns(vector_last(statement->block.statements));
  case LUA_NODE_IF:
    if (!statement->conditional.otherwise)
      return false;
    for_each (branch, statement->conditional.branches)
      if (!always_returns(branch.body))
        return false;
    return always_returns(statement->conditional.otherwise);
  default: return false;
  }
}

static bool is_candidate(const LuaFunction *function) {
  assert(function->scope && "the function has been checked");
  const Binder *binder = function->scope->binder;
  return binder && !binder->assigned && always_returns(function->body);
}

static bool has_only_single_returns(const LuaFunction *function) {
  for_each (statement, function->returns) {
    LuaNodes values = statement->returned.values;
    if (values.count != 1 || front_lua_ends_open(values))
      return false;
  }
  return true;
}

bool front_lua_always_returns_one(const LuaFunction *function) {
  return always_returns(function->body) && has_only_single_returns(function);
}

// A local function sees only itself, those before it and those around it, so few rounds are needed.
void front_lua_find_single_results(LuaNodes functions) {
  for_each (node, functions)
    node->function->returns_one = is_candidate(node->function);
  bool changed = true;
  while (changed) {
    changed = false;
    for_each (node, functions)
      if (node->function->returns_one && !has_only_single_returns(node->function)) {
        node->function->returns_one = false;
        changed = true;
      }
  }
}
