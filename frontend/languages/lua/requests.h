// Finds the modules that a chunk asks for. These are guesses: they decide what is built in, and never what a name
// means.
#pragma once

#include "frontend/languages/lua/ast.h"

// What the text shows of a string. For `"app." .. name .. "_spec"` that is the start "app." and the end "_spec".
typedef struct LuaOutline {
  const char *start, *end;
  bool is_whole; // then each of the two is all of it
} LuaOutline;

// A call of `require`.
typedef struct LuaModuleRequest {
  LuaOutline name;
  const LuaChunk *chunk;
  Position position;
  bool is_optional; // the call may not run, or its error is caught
} LuaModuleRequest;

// A string such as "lib/?.lua", which may be put on package.path.
typedef struct LuaTemplate {
  const char *text;
  const LuaChunk *chunk;
} LuaTemplate;

// Those of all chunks so far.
typedef struct LuaRequests {
  Compilation *compilation;
  VECTOR(LuaModuleRequest) calls;
  VECTOR(LuaTemplate) templates;
  VECTOR(LuaOutline) strings; // that have the form of a module's name, or of the start of one
  Map supplied;               // the names that are put in package.preload or package.loaded
  bool names_ffi;             // a string is "rho.ffi"
  bool sets_path;             // package.path is assigned
} LuaRequests;

// Adds those of a chunk whose names are not resolved yet.
void front_lua_find_requests(LuaRequests *requests, const LuaChunk *chunk);
