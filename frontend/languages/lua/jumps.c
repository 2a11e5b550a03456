// A label is visible in all of its block, but a goto must not enter the scope of a local:
//
//   goto done; local x; ::done:: print(x)    is an error
//   goto done; local x; ::done::             is not, because the scope of x ends before the last labels
#include "frontend/languages/lua/jumps.h"

#include "frontend/support/diagnostics.h"

#include <assert.h>

typedef struct Label {
  const LuaNode *node;
  const LuaNode *latest_local; // the last `local` of its block in whose scope it is, or null
} Label;

static const Label *find_label(const LuaOpenBlock *block, Name name) {
  for (; block; block = block->outer) {
    const Label *label = map_get(&block->labels, key_of_pointer(name));
    if (label)
      return label;
  }
  return NULL;
}

static void add_label(Compilation *compilation, LuaOpenBlock *block, const LuaNode *node, const LuaNode *latest_local) {
  assert(node->kind == LUA_NODE_LABEL);
  Name name = node->label.name;
  const Label *other = find_label(block, name);
  if (other && other->node->position < node->position) {
    uint32_t line = sources_locate(&compilation->sources, other->node->position).line;
    diagnostics_error(compilation, node->position, "label '%s' already defined on line %u", name, line);
  }
  Label *label = arena_new(compilation->arena, Label, .node = node, .latest_local = latest_local);
  map_put(compilation->arena, &block->labels, key_of_pointer(name), label);
}

void front_lua_gather_labels(Compilation *compilation, LuaOpenBlock *block, LuaNodes statements) {
  // The condition of a `repeat` sees the block's locals, so there their scope does not end early.
  bool is_repeated = block->loop && block->loop->kind == LUA_NODE_REPEAT;
  uint32_t scope_end = is_repeated ? statements.count : front_lua_count_before_last_labels(statements);
  const LuaNode *latest_local = NULL;
  for_each (statement, statements) {
    if (statement_index == scope_end)
      latest_local = NULL;
    if (statement->kind == LUA_NODE_LOCAL)
      latest_local = statement;
    else if (statement->kind == LUA_NODE_LABEL)
      add_label(compilation, block, statement, latest_local);
  }
}

void front_lua_resolve_goto(Compilation *compilation, const LuaOpenBlock *block, LuaNode *node) {
  assert(node->kind == LUA_NODE_GOTO);
  const Label *label = find_label(block, node->jump.label);
  if (!label) {
    diagnostics_error(compilation, node->position, "no visible label '%s' for goto", node->jump.label);
    return;
  }
  node->jump.target = label->node;
  const LuaNode *local = label->latest_local;
  if (local && local->position > node->position)
    diagnostics_error(compilation, node->position, "this goto jumps into the scope of local '%s'",
                      vector_first(local->local.names)->name.spelling);
}

void front_lua_resolve_break(Compilation *compilation, const LuaOpenBlock *block, LuaNode *node) {
  assert(node->kind == LUA_NODE_BREAK);
  while (block && !block->loop)
    block = block->outer;
  if (block)
    node->jump.target = block->loop;
  else
    diagnostics_error(compilation, node->position, "break outside a loop");
}
