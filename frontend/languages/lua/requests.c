// Walks a chunk for calls of `require`, and for templates of paths.
#include "frontend/languages/lua/requests.h"

static void note_template(LuaRequests *requests, const char *template) {
  if (!strchr(template, '?'))
    return;
  // One that starts with a slash is mostly joined to a folder's name.
  if (*template == '/')
    vector_push(requests->arena, requests->templates, template + 1);
  if (strncmp(template, "/?", strlen("/?")) != 0 && strncmp(template, "/..", strlen("/..")) != 0)
    vector_push(requests->arena, requests->templates, template);
}

static void note_templates(LuaRequests *requests, const char *text) {
  while (strstr(text, "?") && strstr(text, ".lua")) {
    size_t length = strcspn(text, ";");
    note_template(requests, arena_copy(requests->arena, text, length));
    text += length;
    if (*text == ';')
      text++;
  }
}

static void note_call(LuaRequests *requests, const LuaNode *node, bool is_optional) {
  const LuaNode *callee = node->call.callee;
  LuaNodes arguments = node->call.arguments;
  // `pcall(f, a)` calls `f(a)`.
  if (string_equal(front_lua_last_name(callee), "pcall") && arguments.count > 0) {
    callee = vector_first(arguments);
    arguments = (LuaNodes){.items = arguments.items + 1, .count = arguments.count - 1};
    is_optional = true;
  }
  if (!string_equal(front_lua_last_name(callee), "require") || arguments.count == 0)
    return;
  const LuaNode *name = vector_first(arguments);
  if (name->kind == LUA_NODE_STRING)
    vector_push(requests->arena, requests->modules, {name->string.interned, name->position, is_optional});
}

static bool may_skip_children(const LuaNode *node) {
  if (node->kind == LUA_NODE_FUNCTION)
    return !node->function->is_chunk;
  return node->kind == LUA_NODE_IF || front_lua_is_binary(node, LUA_OPERATOR_AND) ||
         front_lua_is_binary(node, LUA_OPERATOR_OR);
}

static void visit(LuaRequests *requests, const LuaNode *node, bool is_optional) {
  if (node->kind == LUA_NODE_STRING)
    note_templates(requests, node->string.interned);
  if (node->kind == LUA_NODE_STRING && string_equal(node->string.interned, "rho.ffi"))
    requests->names_ffi = true;
  if (node->kind == LUA_NODE_CALL)
    note_call(requests, node, is_optional);
  LuaNodes children = front_lua_children(requests->arena, node);
  for_each (child, children)
    visit(requests, child, is_optional || may_skip_children(node));
}

void front_lua_find_requests(LuaRequests *requests, const LuaChunk *chunk) {
  visit(requests, chunk->function, chunk->is_optional || chunk->is_loaded);
}
