// Fills templates and lists folders.
#include "frontend/languages/lua/module_files.h"

#include "frontend/support/imports.h"
#include "runtime/lua/contract/module_paths.h"

#include <dirent.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

// Names and paths.

static char *with_replaced(Arena *arena, const char *text, char old, char replacement) {
  char *copy = arena_copy(arena, text, strlen(text));
  for (char *found = strchr(copy, old); found; found = strchr(found + 1, old))
    *found = replacement;
  return copy;
}

static bool has_ending(const char *text, const char *ending) {
  return strlen(text) > strlen(ending) && string_equal(text + strlen(text) - strlen(ending), ending);
}

static const char *without_ending(Arena *arena, const char *text, const char *ending) {
  if (!has_ending(text, ending))
    return text;
  return arena_copy(arena, text, strlen(text) - strlen(ending));
}

const char *front_lua_name_of_file(Arena *arena, const char *path) {
  const char *stem = without_ending(arena, path, ".lua");
  return with_replaced(arena, without_ending(arena, stem, "/init"), '/', '.');
}

const char *front_lua_absolute_path(Arena *arena, const char *path) {
  char here[PATH_MAX];
  if (*path == '/' || !getcwd(here, sizeof here))
    here[0] = '\0';
  char *whole = arena_format(arena, "%s/%s", here, path);
  rho_lua_normalise_path(whole);
  return whole;
}

// Places.

void front_lua_add_places(Arena *arena, LuaPlaces *places, const char *folder, const char *templates) {
  for (const char *next = templates; *next; next = rho_lua_next_in_path(next))
    if (*next != ';')
      vector_push(arena, *places, {folder, arena_copy(arena, next, strcspn(next, ";"))});
}

// "lib/?.lua" and "a.b" make "lib/a/b.lua".
static const char *fill_template(Arena *arena, const char *folder, const char *template, const char *name) {
  const char *stem = with_replaced(arena, name, '.', '/');
  TextBuilder path = {0};
  if (*template != '/')
    text_append(arena, &path, text_of(folder));
  for (const char *next = template; *next; next++)
    if (*next == '?')
      text_append(arena, &path, text_of(stem));
    else
      vector_push(arena, path, *next);
  vector_push(arena, path, '\0');
  return path.items;
}

const char *front_lua_file_in(Arena *arena, LuaPlace place, const char *name) {
  // Lua names a module in the current folder "./name.lua".
  bool is_here = !*place.folder && *place.template == '?';
  return imports_if_file(fill_template(arena, is_here ? "./" : place.folder, place.template, name));
}

const char *front_lua_first_file_in(Arena *arena, LuaPlaces places, const char *name) {
  for_each (place, places) {
    const char *path = front_lua_file_in(arena, place, name);
    if (path)
      return path;
  }
  return NULL;
}

// Listing.

// The folders that a listing is inside of. A link that leads back to one is not followed.
typedef struct Ancestor {
  struct stat status;
  const struct Ancestor *parent;
} Ancestor;

typedef struct Listing {
  Arena *arena;
  const char *root;
  Paths files; // from the root
} Listing;

static bool is_among(const Ancestor *ancestor, const struct stat *status) {
  for (; ancestor; ancestor = ancestor->parent)
    if (ancestor->status.st_ino == status->st_ino && ancestor->status.st_dev == status->st_dev)
      return true;
  return false;
}

// Lists the entries of a folder below the root that begin with `start`, and all that is in them.
static void list_folder(Listing *listing, const char *below, const char *start, const Ancestor *parent) {
  Arena *arena = listing->arena;
  const char *folder = arena_format(arena, "%s%s.", listing->root, below);
  Ancestor self = {.parent = parent};
  if (stat(folder, &self.status) != 0 || is_among(parent, &self.status))
    return;
  struct dirent **entries;
  int count = scandir(folder, &entries, NULL, alphasort);
  if (count < 0)
    return;
  for (int i = 0; i < count; i++) {
    const char *entry = entries[i]->d_name;
    if (*entry != '.' && strncmp(entry, start, strlen(start)) == 0) {
      const char *path = arena_format(arena, "%s%s", below, entry);
      if (!imports_if_file(arena_format(arena, "%s%s", listing->root, path)))
        list_folder(listing, arena_format(arena, "%s/", path), "", &self);
      else if (has_ending(entry, ".lua"))
        vector_push(arena, listing->files, path);
    }
    free(entries[i]);
  }
  free((void *)entries);
}

Paths front_lua_files_below(Arena *arena, const char *folder) {
  Listing listing = {.arena = arena, .root = folder};
  list_folder(&listing, "", "", NULL);
  return listing.files;
}

// With "lib/?.lua" and "app.cmd_", the files are those of lib/app/ that begin with "cmd_".
static void list_place(Arena *arena, LuaPlace place, const char *start, Paths *names) {
  const char *mark = strchr(place.template, '?');
  if (!mark)
    return;
  const char *head = arena_copy(arena, place.template, (size_t)(mark - place.template));
  const char *before_name = fill_template(arena, place.folder, head, "");
  const char *beginning = arena_format(arena, "%s%s", before_name, with_replaced(arena, start, '.', '/'));
  Listing listing = {.arena = arena, .root = imports_folder_of(arena, beginning)};
  list_folder(&listing, "", beginning + strlen(listing.root), NULL);
  for_each (file, listing.files) {
    const char *rest = arena_format(arena, "%s%s", listing.root, file) + strlen(before_name);
    if (has_ending(rest, mark + 1))
      vector_push(arena, *names, with_replaced(arena, without_ending(arena, rest, mark + 1), '/', '.'));
  }
}

void front_lua_list_modules(Arena *arena, LuaPlaces places, const char *start, Paths *names) {
  for_each (place, places)
    list_place(arena, place, start, names);
}
