#include "frontend/languages/lua/ast.h"

#include "frontend/core/captures.h"
#include "frontend/support/tree_writer.h"

const char *front_lua_last_name(const LuaNode *node) {
  if (node->kind == LUA_NAME)
    return node->name;
  const LuaNode *key = node->kind == LUA_INDEX || node->kind == LUA_METHOD ? vector_last(node->children) : NULL;
  return key && key->name && key->kind == LUA_STRING ? key->name : "";
}

const LuaNode *front_lua_known_callee(const LuaNode *call) {
  const LuaNode *callee = lua_child(call, 0);
  if (call->kind != LUA_CALL || callee->kind != LUA_NAME || !known_function(callee->binder))
    return NULL;
  const LuaNode *function = lua_declaration(callee->binder)->value;
  return function->function->is_variadic ? NULL : function;
}

bool front_lua_is_multiple(const LuaNode *node) {
  if (!lua_is_call(node))
    return node->kind == LUA_VARARGS;
  const LuaNode *callee = front_lua_known_callee(node);
  return !callee || !callee->function->returns_one;
}

static void print_node(TreeWriter *writer, const LuaNode *node) {
#define LUA_KIND_NAME(enumerator, name) name,
  static const char *const labels[] = {LUA_KINDS(LUA_KIND_NAME)};
  char number[32];
  tree_open(writer, labels[node->kind]);
  if (node->kind == LUA_STRING)
    tree_string(writer, node->string);
  else if (node->name)
    tree_word(writer, node->name);
  if (node->kind == LUA_NUMBER && node->number.kind == RHO_LUA_INTEGER)
    tree_integer(writer, node->number.integer);
  else if (node->kind == LUA_NUMBER && snprintf(number, sizeof number, "%#.17g", node->number.real) > 0)
    tree_word(writer, number);
  if (node->kind == LUA_NAME && node->attribute != LUA_PLAIN)
    tree_word(writer, node->attribute == LUA_CONST ? "<const>" : "<close>");
  if (node->kind == LUA_FUNCTION && node->function->is_variadic)
    tree_word(writer, "...");
  for_each (child, node->children)
    print_node(writer, child);
  tree_close(writer);
}

void front_lua_print(const void *program, FILE *out) {
  print_node(&(TreeWriter){out, 0}, lua_child(((const LuaProgram *)program)->chunks.items[0]->function, 1));
}
