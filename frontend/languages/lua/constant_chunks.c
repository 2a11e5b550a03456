// Walks a chunk for calls such as `load "return 1"` and `load("return 1", "=name")`.
#include "frontend/languages/lua/constant_chunks.h"

#include "frontend/languages/lua/modules.h"

// The arguments of `load`.
enum { LOAD_TEXT, LOAD_NAME };

static void add_call(Compilation *compilation, LuaProgram *program, const LuaNode *call) {
  LuaNodes arguments = call->call.arguments;
  if (!text_has_word("load loadstring", front_lua_last_name(call->call.callee)) || arguments.count == 0)
    return;
  const LuaNode *text = arguments.items[LOAD_TEXT];
  if (text->kind != LUA_NODE_STRING)
    return;
  const LuaNode *name = text;
  if (arguments.count > LOAD_NAME && arguments.items[LOAD_NAME]->kind == LUA_NODE_STRING)
    name = arguments.items[LOAD_NAME];
  const LuaProgram *loaded = front_lua_parse_loaded(compilation, text->string.text, name->string.interned, NULL);
  LuaChunk *chunk = front_lua_main_chunk(loaded);
  chunk->loaded_name = name->string.interned;
  vector_push(compilation->arena, program->chunks, chunk);
}

static void visit(Compilation *compilation, LuaProgram *program, const LuaNode *node) {
  if (node->kind == LUA_NODE_CALL)
    add_call(compilation, program, node);
  LuaNodes children = front_lua_children(compilation->arena, node);
  for_each (child, children)
    visit(compilation, program, child);
}

void front_lua_add_constant_chunks(Compilation *compilation, LuaProgram *program, const LuaChunk *chunk) {
  visit(compilation, program, chunk->function);
}
