// What the files that gather a program's modules share.
#pragma once

#include "frontend/languages/lua/module_files.h"
#include "frontend/languages/lua/requests.h"

typedef struct LuaGatherer {
  Compilation *compilation;
  Arena *arena;
  LuaProgram *program;
  LuaRequests requests;
  Map files;    // the absolute paths of those that are built in
  Map packages; // the first parts of the names of modules that are built in: "a" for "a.b"
  // Where modules are looked for.
  LuaPlaces in_folders;         // the main file's folder, and those of -I
  LuaPlaces in_outer, in_inner; // the folders of --module, as in LuaSearchPlaces
  LuaPlaces in_own;             // the program's own templates
  LuaPlaces in_system;          // LUA_PATH, and the system's folders
} LuaGatherer;

// How sure it is that a module will be required.
typedef enum LuaNeed {
  LUA_NEED_CERTAIN,  // so a syntax error in it is an error
  LUA_NEED_OPTIONAL, // it is a warning
  LUA_NEED_GUESSED,  // nothing is said about the module
} LuaNeed;

// modules.c. Builds a file in, unless it is already.
void front_lua_build_in(LuaGatherer *gatherer, const char *name, const char *path, Position mention, LuaNeed need);
bool front_lua_is_built_in(const LuaGatherer *gatherer, const char *path);
bool front_lua_is_main_file(const LuaGatherer *gatherer, const char *path);

// module_option.c. Builds in the file or the folder that --module names.
void front_lua_build_in_given(LuaGatherer *gatherer, const char *path);

// module_choice.c. Builds in what the chunks ask for, and what that asks for in turn.
void front_lua_build_in_requested(LuaGatherer *gatherer);
