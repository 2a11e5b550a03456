// Finds where each `goto` and `break` leads, and reports those that Lua forbids.
#pragma once

#include "frontend/languages/lua/ast.h"

// A block that is being checked, and those around it in the same function.
typedef struct LuaOpenBlock LuaOpenBlock;
struct LuaOpenBlock {
  LuaOpenBlock *outer;
  const LuaNode *loop; // whose body it is, or null
  Map labels;          // by name
};

// Fills in the labels of a block before its statements are checked, because a goto may jump forwards.
void front_lua_gather_labels(Compilation *compilation, LuaOpenBlock *block, LuaNodes statements);

// These set the target of a jump that lies in `block`.
void front_lua_resolve_goto(Compilation *compilation, const LuaOpenBlock *block, LuaNode *node);
void front_lua_resolve_break(Compilation *compilation, const LuaOpenBlock *block, LuaNode *node);
