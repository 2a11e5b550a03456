// Walks package.path over two file systems at once: the disk, and the snapshot of files that the compiler built in.
// The compiler's own places are searched as if they stood around the path that the program started with:
//
//   1. the templates that the program has put in front
//   2. the main file's folder, those of -I, and those of --module that lie outside them
//   3. the rest of package.path
//   4. what was built in from the compiler's LUA_PATH and the system's folders, and from other folders of --module
//
// If the program has replaced its whole path, then 2 follows that, and the compiler's LUA_PATH does not count.
#include "runtime/lua/library/module_search.h"

#include "runtime/core/main.h"
#include "runtime/lua/contract/module_paths.h"
#include "runtime/lua/library/package.h"
#include "runtime/lua/primitives.h"

#include <assert.h>
#include <limits.h>
#include <unistd.h>

// The compiler's places. A folder is empty or ends with a slash.
typedef struct Places {
  RhoValue build_folder;                 // where the compiler ran. Empty if only built-in files can be asked for
  RhoValue folders;                      // an array: the main file's, then those of -I
  RhoValue outer_folders, inner_folders; // arrays: those of --module
  RhoValue templates;                    // the compiler's LUA_PATH, and the system's
} Places;

enum { FIELDS_OF_FILE = 3 };
static_assert(sizeof(RhoModuleFile) == FIELDS_OF_FILE * sizeof(RhoValue), "the compiler writes that many values");

static RHO_ROOT RhoValue places_array = RHO_NIL, files_array;
static RHO_ROOT RhoValue numbers_of_files; // a table, by the key of a file's path

static const RhoFoundModule nothing = {.path = RHO_NIL};

static const Places *places(void) { return (const Places *)rho_fields(places_array); }
static const RhoModuleFile *files(void) { return (const RhoModuleFile *)rho_fields(files_array); }

// Paths.

static const char *join(const char *folder, const char *path) {
  if (*path == '/')
    return path;
  return rho_bytes(rho_lua_format("%s%s", folder, path));
}

// Is nil for a path that no file can have.
static RhoValue key_of(const char *path) {
  char key[PATH_MAX];
  const char *whole = join(rho_bytes(places()->build_folder), path);
  size_t length = strlen(whole);
  if (length >= sizeof key)
    return RHO_NIL;
  memcpy(key, whole, length + 1);
  rho_lua_normalise_path(key);
  return rho_lua_text(key);
}

static const char *current_folder(void) {
  char folder[PATH_MAX];
  if (!getcwd(folder, sizeof folder))
    return "/";
  return rho_bytes(rho_lua_format("%s/", folder));
}

// The rest of `path` after the folder that `file` is in, or null if it does not start so.
static const char *after_folder_of(const char *file, const char *path) {
  const char *slash = strrchr(file, '/');
  if (!slash)
    return NULL;
  size_t length = (size_t)(slash + 1 - file);
  if (strncmp(path, file, length) != 0)
    return NULL;
  return path + length + strspn(path + length, "/");
}

// The rest of a path that was made from arg[0], as it is or made absolute. Otherwise null.
static const char *after_own_folder(const char *path) {
  const char *program = rho_arguments[0];
  if (!program)
    return NULL;
  const char *rest = after_folder_of(program, path);
  if (rest)
    return rest;
  char real[PATH_MAX] = "";
  if (readlink("/proc/self/exe", real, sizeof real - 1) < 0)
    return NULL;
  return after_folder_of(real, path);
}

// Where the first template of `list` stands among the templates, or else their end.
static const char *find_template(const char *templates, const char *list) {
  size_t length = strcspn(list, ";");
  const char *next = templates;
  while (*next && (strcspn(next, ";") != length || strncmp(next, list, length) != 0))
    next = rho_lua_next_in_path(next);
  return next;
}

// The snapshot.

void rho_lua_build_in_files(RhoValue new_files, RhoValue new_places) {
  assert(rho_length(new_places) * sizeof(RhoValue) == sizeof(Places));
  files_array = new_files;
  places_array = new_places;
  numbers_of_files = rho_lua_new_table(0);
  for (uint32_t i = 0; i < rho_length(files_array) / FIELDS_OF_FILE; i++) {
    RhoValue key = key_of(rho_bytes(files()[i].path));
    if (key != RHO_NIL)
      rho_lua_raw_set(numbers_of_files, key, rho_integer(i), 0);
  }
}

// Takes a path as the compiler would have. Returns null if that file is not built in.
static const RhoModuleFile *built_in(const char *folder, const char *path) {
  RhoValue number = rho_lua_raw_get(numbers_of_files, key_of(join(folder, path)));
  if (number == RHO_NIL)
    return NULL;
  return &files()[rho_integer_value(number)];
}

static const char *main_folder(void) { return rho_bytes(rho_fields(places()->folders)[0]); }

// The executable stands for the main file, wherever it has been moved.
static const RhoModuleFile *built_in_at(const char *path) {
  const RhoModuleFile *file = built_in(current_folder(), path);
  if (file)
    return file;
  const char *rest = after_own_folder(path);
  if (!rest)
    return NULL;
  return built_in(main_folder(), rest);
}

// So do the folders above it: for app/bin/tool, the path app/lib/a.lua is ../lib/a.lua from the main file.
static const RhoModuleFile *built_in_above(const char *path) {
  if (!rho_arguments[0])
    return NULL;
  RhoValue program = key_of(join(current_folder(), rho_arguments[0]));
  RhoValue whole = key_of(join(current_folder(), path));
  if (program == RHO_NIL || whole == RHO_NIL)
    return NULL;
  const char *folder = main_folder();
  for (size_t length = rho_length(program); length > 1; length--) {
    if (rho_bytes(program)[length - 1] != '/')
      continue;
    if (strncmp(rho_bytes(program), rho_bytes(whole), length) == 0)
      return built_in(folder, rho_bytes(whole) + length);
    folder = join(folder, "../");
  }
  return NULL;
}

// A relative path also counts from the compiler's folders.
static const RhoModuleFile *built_in_elsewhere(const char *path) {
  const RhoModuleFile *file = NULL;
  for (uint32_t i = 0; !file && i < rho_length(places()->folders); i++)
    file = built_in(rho_bytes(rho_fields(places()->folders)[i]), path);
  if (!file)
    file = built_in("", path);
  return file;
}

static bool is_on_disk(const char *path) { return access(path, R_OK) == 0; }

static bool is_copy_of(const RhoModuleFile *file, const char *path) {
  RhoLuaDigest digest = rho_lua_digest_file(path);
  return strcmp(digest.digits, rho_bytes(file->digest)) == 0;
}

// The search. `stem` is the module's name with slashes for its dots.

static RhoFoundModule try_path(RhoValue path, bool is_programs_own) {
  const RhoModuleFile *file = built_in_at(rho_bytes(path));
  if (file)
    return (RhoFoundModule){path, file};
  file = built_in_elsewhere(rho_bytes(path));
  if (!file && is_programs_own)
    file = built_in_above(rho_bytes(path));
  if (!is_on_disk(rho_bytes(path)))
    return file ? (RhoFoundModule){path, file} : nothing;
  if (file && is_copy_of(file, rho_bytes(path)))
    return (RhoFoundModule){path, file};
  return (RhoFoundModule){.path = path};
}

static RhoValue fill_template(const char *list, const char *stem) {
  return rho_lua_replace_all(rho_bytes(rho_lua_string(list, strcspn(list, ";"))), "?", stem);
}

// Tries the templates that start before `end`.
static RhoFoundModule try_templates(const char *templates, const char *end, const char *initial, const char *stem) {
  RhoFoundModule found = nothing;
  for (const char *next = templates; next < end && found.path == RHO_NIL; next = rho_lua_next_in_path(next)) {
    bool is_programs_own = !*find_template(initial, next);
    found = try_path(fill_template(next, stem), is_programs_own);
  }
  return found;
}

static RhoFoundModule try_built_in(const char *folder, const char *templates, const char *stem) {
  for (const char *next = templates; *next; next = rho_lua_next_in_path(next)) {
    const RhoModuleFile *file = built_in(folder, rho_bytes(fill_template(next, stem)));
    if (file)
      return (RhoFoundModule){file->path, file};
  }
  return nothing;
}

static RhoFoundModule try_built_in_folders(RhoValue folders, const char *stem) {
  RhoFoundModule found = nothing;
  for (uint32_t i = 0; i < rho_length(folders) && found.path == RHO_NIL; i++)
    found = try_built_in(rho_bytes(rho_fields(folders)[i]), RHO_LUA_FOLDER_PATH, stem);
  return found;
}

static RhoFoundModule try_folder_on_disk(const char *given, const char *stem) {
  RhoValue key = key_of(given);
  if (key == RHO_NIL)
    return nothing;
  // Lua names a module in the current folder "./name.lua".
  const char *folder = rho_bytes(rho_lua_format("%s/", rho_bytes(key)));
  if (strcmp(folder, current_folder()) == 0)
    folder = "./";
  for (const char *next = RHO_LUA_FOLDER_PATH; *next; next = rho_lua_next_in_path(next)) {
    const char *path = join(folder, rho_bytes(fill_template(next, stem)));
    if (is_on_disk(path))
      return (RhoFoundModule){.path = rho_lua_text(path)};
  }
  return nothing;
}

static RhoFoundModule try_compilers_folders(const char *stem) {
  RhoValue folders = places()->folders;
  RhoFoundModule found = try_built_in_folders(folders, stem);
  if (found.path == RHO_NIL)
    found = try_built_in_folders(places()->outer_folders, stem);
  for (uint32_t i = 0; i < rho_length(folders) && found.path == RHO_NIL; i++)
    found = try_folder_on_disk(rho_bytes(rho_fields(folders)[i]), stem);
  return found;
}

RhoFoundModule rho_lua_find_module(const char *name, const char *templates, const char *initial) {
  if (places_array == RHO_NIL)
    return (RhoFoundModule){.path = rho_lua_search_path(name, templates, ".", "/").first};
  const char *stem = rho_bytes(rho_lua_replace_all(name, ".", "/"));
  const char *rest = find_template(templates, initial);
  RhoFoundModule found = try_templates(templates, rest, initial, stem);
  if (found.path == RHO_NIL)
    found = try_compilers_folders(stem);
  if (found.path == RHO_NIL)
    found = try_templates(rest, rest + strlen(rest), initial, stem);
  bool keeps_initial_path = *rest || !*initial;
  if (found.path == RHO_NIL && keeps_initial_path)
    found = try_built_in("", rho_bytes(places()->templates), stem);
  if (found.path == RHO_NIL)
    found = try_built_in_folders(places()->inner_folders, stem);
  return found;
}
