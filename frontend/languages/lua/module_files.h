// Looks on the disk for the files of modules.
#pragma once

#include "frontend/support/compilation.h"

// A template, such as "lib/?.lua". It counts from the folder, which is empty or ends with a slash.
typedef struct LuaPlace {
  const char *folder, *template;
} LuaPlace;

typedef VECTOR(LuaPlace) LuaPlaces;

// Adds each of a list of templates with ';' between them.
void front_lua_add_places(Arena *arena, LuaPlaces *places, const char *folder, const char *templates);

// The path of a module's file in that place, or in the first of those that has one. Otherwise null.
const char *front_lua_file_in(Arena *arena, LuaPlace place, const char *name);
const char *front_lua_first_file_in(Arena *arena, LuaPlaces places, const char *name);

// Adds the name of each module in those places that starts so.
void front_lua_list_modules(Arena *arena, LuaPlaces places, const char *start, Paths *names);

// The paths, from a folder, of the files below it that end in ".lua". The folder is empty or ends with a slash.
Paths front_lua_files_below(Arena *arena, const char *folder);

// "a/b.lua" and "a/b/init.lua" give "a.b".
const char *front_lua_name_of_file(Arena *arena, const char *path);

// The path from the root, without "." and "..". Symbolic links are not followed.
const char *front_lua_absolute_path(Arena *arena, const char *path);
