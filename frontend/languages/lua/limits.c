// lua5.4 has limits on nesting and on locals, which rhoc has not. They are no reason to refuse a chunk. But if a loaded
// chunk has a syntax error after passing one, lua5.4 would have stopped there, and `load` gives its message.
//
// Of several errors, `load` gives the first in the text. So it is enough to add one.
#include "frontend/languages/lua/grammar.h"
#include "frontend/support/diagnostics.h"

enum { LEVEL_LIMIT = 200, LOCAL_LIMIT = 200 };

bool front_lua_is_loading(const Parser *parser) {
  return sources_locate(&parser->compilation->sources, parser_position(parser)).source->is_string;
}

// Each target of an assignment counts as a level.
static bool has_too_many_levels(const Parser *parser, uint32_t more) {
  return parser->nesting_at_fault + more > LEVEL_LIMIT;
}

void front_lua_blame_levels(Parser *parser, Position position, uint32_t more) {
  if (parser->lost && has_too_many_levels(parser, more) && front_lua_is_loading(parser))
    diagnostics_error(parser->compilation, position, "C stack overflow");
}

// The first name of the function's outermost block that is beyond the limit, or null.
static const LuaNode *excess_local(const LuaFunction *function) {
  uint32_t count = function->parameters.count;
  for_each (statement, function->body->block.statements) {
    if (statement->kind != LUA_NODE_LOCAL)
      continue;
    for_each (name, statement->local.names) {
      count++;
      if (count > LOCAL_LIMIT)
        return name;
    }
  }
  return NULL;
}

void front_lua_blame_locals(Parser *parser, const LuaFunction *function, Position start) {
  if (!parser->lost || !front_lua_is_loading(parser))
    return;
  const LuaNode *excess = excess_local(function);
  if (!excess)
    return;
  const char *place = "main function";
  if (!function->is_chunk)
    place =
        arena_format(parser->arena, "function at line %u", sources_locate(&parser->compilation->sources, start).line);
  diagnostics_error(parser->compilation, excess->position, "too many local variables (limit is %d) in %s", LOCAL_LIMIT,
                    place);
}
