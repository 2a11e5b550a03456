// Finds what a program's text shows: the code that it asks for, and what it may do when it runs.
#pragma once

#include "frontend/languages/lua/ast.h"

// A call of `load` with a constant string.
typedef struct LuaRequest {
  const LuaNode *text;
  const LuaNode *chunk_name; // that `load` is given, or null
  bool is_optional;          // the call may not run, or its error is caught
} LuaRequest;

typedef struct LuaSurvey {
  Compilation *compilation;
  Arena *arena;
  LuaProgram *program;
  VECTOR(LuaRequest) requests; // of the latest chunk
  Map constants;               // by a local's name: the latest string that such a local was declared as
  Map settled;                 // the callees whose argument is built in
  bool names_loader, passes_globals;
  bool raises_results, returns_level; // as in `error(f())`, and in `return message, 2`
} LuaSurvey;

void front_lua_survey(LuaSurvey *survey, const LuaChunk *chunk);

// Completes the program's flags, after its last chunk.
void front_lua_conclude(const LuaSurvey *survey);
