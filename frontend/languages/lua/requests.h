// Finds the modules that a chunk asks for. These are guesses: they decide what is built in, and never what a name
// means.
#pragma once

#include "frontend/languages/lua/ast.h"

// A call of `require`.
typedef struct LuaModuleRequest {
  Name name;
  Position position;
  bool is_optional; // the call may not run, or its error is caught
} LuaModuleRequest;

typedef struct LuaRequests {
  Compilation *compilation;
  Arena *arena;
  VECTOR(LuaModuleRequest) modules;
  Paths templates; // such as "lib/?.lua"
  bool names_ffi;  // a string is "rho.ffi"
} LuaRequests;

// Adds those of a chunk whose names are not resolved yet.
void front_lua_find_requests(LuaRequests *requests, const LuaChunk *chunk);
