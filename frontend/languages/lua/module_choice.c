// Chooses the files to build in. It is generous, because a needless file costs only space: which file a name means is
// decided when the program runs (runtime/lua/library/module_search.c), and what is missing then is loaded.
#include "frontend/languages/lua/c_modules.h"
#include "frontend/languages/lua/constant_chunks.h"
#include "frontend/languages/lua/gatherer.h"
#include "frontend/support/diagnostics.h"
#include "frontend/support/imports.h"

// How far the work has come. All these lists grow on the way.
typedef struct Progress {
  uint32_t chunks, templates, calls, strings;
} Progress;

static bool is_standard(const char *name) {
  return text_has_word("rho.ffi _G package string table math utf8 io os coroutine debug", name);
}

// Templates.

static void add_own_place(LuaGatherer *gatherer, const char *folder, const char *template) {
  for_each (place, gatherer->in_own)
    if (string_equal(place.folder, folder) && string_equal(place.template, template))
      return;
  vector_push(gatherer->arena, gatherer->in_own, {folder, template});
}

// What starts with a slash or "%s" is mostly joined to a folder, such as that of the script or of the module.
static void add_template(LuaGatherer *gatherer, LuaTemplate template) {
  const char *text = template.text;
  if (strncmp(text, "%s", strlen("%s")) == 0)
    text += strlen("%s");
  if (*text == '/' && text[1] != '?' && text[1] != '.')
    add_own_place(gatherer, "", text);
  text += strspn(text, "/");
  for_each (folder, gatherer->program->places.folders)
    add_own_place(gatherer, folder, text);
  add_own_place(gatherer, "", text);
  // A script in bin/ may cut that folder off its own path.
  if (*text != '?')
    add_own_place(gatherer, arena_format(gatherer->arena, "%s../", vector_first(gatherer->program->places.folders)),
                  text);
  if (template.chunk->module_name)
    add_own_place(gatherer, imports_folder_of(gatherer->arena, template.chunk->source->path), text);
}

// Names.

static void add_if_new(Arena *arena, Paths *files, const char *path) {
  if (!path)
    return;
  for_each (earlier, *files)
    if (string_equal(front_lua_absolute_path(arena, earlier), front_lua_absolute_path(arena, path)))
      return;
  vector_push(arena, *files, path);
}

// Of a folder of --module, only the files that the option names count.
static bool is_given(const LuaGatherer *gatherer, LuaPlaces places, const char *name) {
  for_each (place, places) {
    const char *path = front_lua_file_in(gatherer->arena, place, name);
    if (path && front_lua_is_built_in(gatherer, path))
      return true;
  }
  return false;
}

// Which of the program's own templates counts is known only when it runs, so the file of each is a candidate.
static Paths find_candidates(const LuaGatherer *gatherer, const char *name) {
  Arena *arena = gatherer->arena;
  Paths files = {0};
  add_if_new(arena, &files, front_lua_first_file_in(arena, gatherer->in_folders, name));
  for_each (place, gatherer->in_own)
    add_if_new(arena, &files, front_lua_file_in(arena, place, name));
  if (files.count == 0 && !is_given(gatherer, gatherer->in_outer, name))
    add_if_new(arena, &files, front_lua_first_file_in(arena, gatherer->in_system, name));
  return files;
}

// Returns whether there is such a module.
static bool add_module(LuaGatherer *gatherer, const char *name, Position mention, LuaNeed need) {
  if (is_standard(name))
    return true;
  Paths files = find_candidates(gatherer, name);
  if (files.count > 1 && need == LUA_NEED_CERTAIN)
    need = LUA_NEED_OPTIONAL;
  for_each (file, files)
    front_lua_build_in(gatherer, name, file, mention, need);
  return files.count > 0 || is_given(gatherer, gatherer->in_outer, name) ||
         is_given(gatherer, gatherer->in_inner, name);
}

// For `require("app.commands." .. name)`.
static bool add_by_start(LuaGatherer *gatherer, LuaOutline outline, Position mention, LuaNeed need) {
  Paths names = {0};
  front_lua_list_modules(gatherer->arena, gatherer->in_folders, outline.start, &names);
  front_lua_list_modules(gatherer->arena, gatherer->in_own, outline.start, &names);
  front_lua_list_modules(gatherer->arena, gatherer->in_system, outline.start, &names);
  bool has_found = false;
  for_each (name, names)
    if (strstr(name, outline.end) && add_module(gatherer, name, mention, need))
      has_found = true;
  return has_found;
}

// For `require(folder .. "util")` in the module a.b.c, which may mean a.b.c.util, a.b.util, a.util or util.
static bool add_by_end(LuaGatherer *gatherer, LuaModuleRequest request, LuaNeed need) {
  Arena *arena = gatherer->arena;
  const char *end = request.name.end + strspn(request.name.end, "./");
  if (!*end || !request.chunk->module_name)
    return false;
  const char *own = arena_format(arena, "%s.", request.chunk->module_name);
  for (size_t length = strlen(own); length > 0; length--) {
    if (own[length - 1] != '.')
      continue;
    if (add_module(gatherer, arena_format(arena, "%.*s%s", (int)length, own, end), request.position, need))
      return true;
  }
  return add_module(gatherer, end, request.position, need);
}

// Returns whether any module fits.
static bool add_requested(LuaGatherer *gatherer, LuaModuleRequest request) {
  LuaNeed need = LUA_NEED_CERTAIN;
  if (request.chunk->is_guessed)
    need = LUA_NEED_GUESSED;
  else if (request.is_optional || !request.name.is_whole)
    need = LUA_NEED_OPTIONAL;
  if (request.name.is_whole)
    return add_module(gatherer, request.name.start, request.position, need);
  if (*request.name.start)
    return add_by_start(gatherer, request.name, request.position, need);
  return add_by_end(gatherer, request, need);
}

// Strings that may be names.

// The application's modules are those beside its main file, and those in a package that it uses.
static bool belongs_to_application(const LuaGatherer *gatherer, LuaOutline name) {
  Arena *arena = gatherer->arena;
  Text package = {name.start, strcspn(name.start, ".")};
  Name interned = names_intern(arena, &gatherer->compilation->names, package);
  if (name.start[package.length] == '.' && map_get(&gatherer->packages, key_of_pointer(interned)))
    return true;
  LuaPlaces beside = {0};
  front_lua_add_places(arena, &beside, vector_first(gatherer->program->places.folders), RHO_LUA_FOLDER_PATH);
  return name.is_whole && front_lua_first_file_in(arena, beside, name.start);
}

static void add_guessed(LuaGatherer *gatherer, LuaOutline name, Position mention) {
  if (!belongs_to_application(gatherer, name))
    return;
  if (name.is_whole)
    add_module(gatherer, name.start, mention, LUA_NEED_GUESSED);
  else
    add_by_start(gatherer, name, mention, LUA_NEED_GUESSED);
}

// The first call whose name is not even partly known, or 0.
static Position find_unknown_name(const LuaRequests *requests) {
  for_each (request, requests->calls)
    if (!request.name.is_whole && !*request.name.start && !*request.name.end)
      return request.position;
  return 0;
}

// The worklist.

// Does one piece of work, the surest first. Returns false if there is none.
static bool advance(LuaGatherer *gatherer, Progress *done) {
  LuaRequests *requests = &gatherer->requests;
  if (done->chunks < gatherer->program->chunks.count) {
    const LuaChunk *chunk = gatherer->program->chunks.items[done->chunks++];
    if (chunk->function) {
      front_lua_add_constant_chunks(gatherer->compilation, gatherer->program, chunk);
      front_lua_find_requests(requests, chunk);
    }
    return true;
  }
  if (requests->sets_path && done->templates < requests->templates.count) {
    uint32_t known_count = gatherer->in_own.count;
    add_template(gatherer, requests->templates.items[done->templates++]);
    // A new place may have files for earlier calls.
    if (gatherer->in_own.count > known_count)
      done->calls = 0;
    return true;
  }
  if (done->calls < requests->calls.count) {
    add_requested(gatherer, requests->calls.items[done->calls++]);
    return true;
  }
  Position unknown = find_unknown_name(requests);
  if (!unknown || done->strings == requests->strings.count)
    return false;
  while (done->strings < requests->strings.count)
    add_guessed(gatherer, requests->strings.items[done->strings++], unknown);
  return true;
}

// The outcome.

// A module that is installed for an earlier Lua mostly works as it is.
static const char *advise_on_folder(Arena *arena, const char *name) {
  static const char *const folders[] = {"/usr/share/lua/5.3", "/usr/share/lua/5.2", "/usr/share/lua/5.1"};
  for (size_t i = 0; i < COUNT_OF(folders); i++) {
    LuaPlaces places = {0};
    front_lua_add_places(arena, &places, arena_format(arena, "%s/", folders[i]), RHO_LUA_FOLDER_PATH);
    if (front_lua_first_file_in(arena, places, name))
      return arena_format(arena, "-I %s finds the one for an earlier Lua", folders[i]);
  }
  return "-I names a folder to look in";
}

static void warn_of_missing(LuaGatherer *gatherer, LuaModuleRequest request) {
  Compilation *compilation = gatherer->compilation;
  const char *name = request.name.start;
  if (!request.name.is_whole) {
    if (compilation->modules.count == 0)
      diagnostics_warning(compilation, request.position,
                          "the name of this module is computed, so it may have to be loaded when the program runs; "
                          "--module FILE or --module FOLDER builds it in");
  } else if (!front_lua_finds_c_module(compilation, name, request.position)) {
    diagnostics_warning(compilation, request.position,
                        "module '%s' was not found, so it will be looked for when the program runs; %s", name,
                        advise_on_folder(gatherer->arena, name));
  }
}

// A name is settled if it is found before package.path is, which the environment can change.
static void conclude(LuaGatherer *gatherer, LuaModuleRequest request, Map *concluded) {
  Arena *arena = gatherer->arena;
  if (request.name.is_whole) {
    Name name = intern(gatherer->compilation, request.name.start);
    if (is_standard(name) || map_get(concluded, key_of_pointer(name)))
      return;
    map_put(arena, concluded, key_of_pointer(name), concluded);
    if (front_lua_first_file_in(arena, gatherer->in_folders, name) || is_given(gatherer, gatherer->in_outer, name))
      vector_push(arena, gatherer->program->settled_modules, name);
    else
      front_lua_assume_anything(gatherer->program);
    if (map_get(&gatherer->requests.supplied, key_of_pointer(name)))
      return;
  }
  // Each file that fits is built in by now, so this only asks.
  if (!add_requested(gatherer, request) && !request.chunk->is_guessed)
    warn_of_missing(gatherer, request);
}

void front_lua_build_in_requested(LuaGatherer *gatherer) {
  Progress done = {0};
  while (gatherer->compilation->error_count == 0)
    if (!advance(gatherer, &done))
      break;
  if (gatherer->compilation->error_count > 0)
    return;
  Map concluded = {0};
  for_each (request, gatherer->requests.calls)
    conclude(gatherer, request, &concluded);
}
