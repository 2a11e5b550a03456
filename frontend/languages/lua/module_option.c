// The option --module. It builds files in, and adds a folder that their names count from: a folder that it names, or
// the one that a file is in. A file also has the name that package.path or the compiler's other folders give it.
#include "frontend/languages/lua/gatherer.h"
#include "frontend/support/imports.h"

#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>

// Where a file that --module names counts as mentioned.
enum { START_OF_MAIN_FILE = 1 };

static bool is_folder(const char *path) {
  struct stat status;
  return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static const char *real_path(Arena *arena, const char *path) {
  const char *real = realpath(*path ? path : ".", arena_allocate(arena, PATH_MAX));
  return real ? real : path;
}

// Takes absolute paths of folders. Returns the rest of one below the other as a folder, or null.
static const char *rest_below(Arena *arena, const char *path, const char *root) {
  const char *folder = arena_format(arena, "%s/", path);
  const char *start = arena_format(arena, "%s/", root);
  if (strncmp(folder, start, strlen(start)) != 0)
    return NULL;
  return folder + strlen(start);
}

// A folder of modules, as one where names start and the way down from there.
typedef struct Descent {
  const char *root, *rest;
} Descent;

// Links are followed only if the folder, as it is spelled, lies below no other.
static Descent find_descent(const LuaGatherer *gatherer, const char *folder) {
  Arena *arena = gatherer->arena;
  Paths roots = {0};
  for_each (root, gatherer->program->places.folders)
    vector_push(arena, roots, root);
  vector_push(arena, roots, RHO_LUA_SYSTEM_FOLDER);
  for_each (root, roots) {
    const char *rest = rest_below(arena, front_lua_absolute_path(arena, folder), front_lua_absolute_path(arena, root));
    if (rest)
      return (Descent){root, rest};
  }
  for_each (root, roots) {
    const char *rest = rest_below(arena, real_path(arena, folder), real_path(arena, root));
    if (rest)
      return (Descent){root, rest};
  }
  return (Descent){folder, ""};
}

// One that lies inside another is mostly a package, whose files should not hide other modules by their short names.
static void add_folder(LuaGatherer *gatherer, const char *folder, bool is_inner) {
  LuaSearchPlaces *places = &gatherer->program->places;
  if (is_inner) {
    vector_push(gatherer->arena, places->inner_folders, folder);
    front_lua_add_places(gatherer->arena, &gatherer->in_inner, folder, RHO_LUA_FOLDER_PATH);
  } else {
    vector_push(gatherer->arena, places->outer_folders, folder);
    front_lua_add_places(gatherer->arena, &gatherer->in_outer, folder, RHO_LUA_FOLDER_PATH);
  }
}

static void add_file(LuaGatherer *gatherer, Descent descent, const char *file) {
  Arena *arena = gatherer->arena;
  const char *below = arena_format(arena, "%s%s", descent.rest, file);
  const char *path = arena_format(arena, "%s%s", descent.root, below);
  if (front_lua_is_main_file(gatherer, path))
    return;
  if (!*descent.root)
    path = arena_format(arena, "./%s", path);
  front_lua_build_in(gatherer, front_lua_name_of_file(arena, below), path, START_OF_MAIN_FILE, LUA_NEED_CERTAIN);
}

void front_lua_build_in_given(LuaGatherer *gatherer, const char *path) {
  Arena *arena = gatherer->arena;
  const char *folder = imports_folder_of(arena, path);
  Paths files = {0};
  if (is_folder(path)) {
    if (!string_equal(folder, path))
      folder = arena_format(arena, "%s/", path);
    files = front_lua_files_below(arena, folder);
  } else {
    vector_push(arena, files, path + strlen(folder));
  }
  Descent descent = find_descent(gatherer, folder);
  add_folder(gatherer, arena_format(arena, "%s%s", descent.root, descent.rest), *descent.rest != '\0');
  for_each (file, files)
    add_file(gatherer, descent, file);
}
