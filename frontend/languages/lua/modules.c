#include "frontend/languages/lua/modules.h"

#include "frontend/languages/lua/messages.h"
#include "frontend/languages/lua/parser.h"
#include "frontend/languages/lua/survey.h"
#include "frontend/support/imports.h"
#include "frontend/support/scanner.h"
#include "runtime/lua/contract/chunk_names.h"

#include <dirent.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { FOLDER_DEPTH_LIMIT = 32 };

typedef struct Gatherer {
  Compilation *compilation;
  Arena *arena;
  LuaProgram *program;
  Map modules, texts; // the names of those that were looked for
} Gatherer;

// Chunks.

static LuaChunk *add_chunk(Gatherer *gatherer, const Source *source, Text key) {
  LuaChunk *chunk =
      arena_new(gatherer->arena, LuaChunk, source, front_lua_parse_chunk(gatherer->compilation, source), .key = key);
  vector_push(gatherer->arena, gatherer->program->chunks, chunk);
  return chunk;
}

void front_lua_defer_error(Compilation *compilation, LuaChunk *chunk, DiagnosticMark mark) {
  Position position = compilation->error_count > mark.error_count ? diagnostics_position(compilation, mark.count) : 0;
  const char *message = position ? diagnostics_message(compilation, mark.count) : NULL;
  if (position) {
    chunk->error = front_lua_word_error(compilation, mark);
    chunk->function = NULL;
  }
  diagnostics_rewind(compilation, mark);
  if (position && !chunk->is_loaded)
    diagnostics_warning(compilation, position, "%s; requiring '%s' will be an error", message, chunk->key.bytes);
}

static bool is_new(Gatherer *gatherer, Map *seen, Name name) {
  bool is_new = !map_get(seen, key_of_pointer(name));
  map_put(gatherer->arena, seen, key_of_pointer(name), seen);
  return is_new;
}

// To Lua, a line end followed by a carriage return is one line end too.
static Text join_line_ends(Arena *arena, Text text) {
  if (!memmem(text.bytes, text.length, "\n\r", 2))
    return text;
  TextBuilder joined = {0};
  for (size_t i = 0; i < text.length; i++) {
    bool ends_line = is_one_of(text.bytes[i], "\n\r");
    vector_push(arena, joined, ends_line ? '\n' : text.bytes[i]);
    i += ends_line && i + 1 < text.length && text.bytes[i + 1] == ('\n' ^ '\r' ^ text.bytes[i]);
  }
  return text_built(joined);
}

static void add_text(Gatherer *gatherer, Text text, const char *name) {
  Compilation *compilation = gatherer->compilation;
  DiagnosticMark mark = diagnostics_mark(compilation);
  char *path = arena_allocate(gatherer->arena, RHO_CHUNK_NAME_SIZE);
  rho_lua_shorten_chunk_name(path, name);
  Source *source = sources_add(gatherer->arena, &compilation->sources, path, join_line_ends(gatherer->arena, text));
  source->is_string = true;
  source->run_time_name = arena_format(gatherer->arena, "%c%s", RHO_LOADED_MARK, name);
  LuaChunk *chunk = add_chunk(gatherer, source, text);
  chunk->is_loaded = true;
  front_lua_defer_error(compilation, chunk, mark);
}

static void add_loaded(Gatherer *gatherer, const LuaNode *text, const LuaNode *name) {
  Compilation *compilation = gatherer->compilation;
  char *path = arena_allocate(gatherer->arena, RHO_CHUNK_NAME_SIZE);
  rho_lua_shorten_chunk_name(path, (name ?: text)->name);
  TextBuilder key = {0};
  text_append(gatherer->arena, &key, (Text){path, strlen(path) + 1});
  text_append(gatherer->arena, &key, text->string);
  if (is_new(gatherer, &gatherer->texts, names_intern(gatherer->arena, &compilation->names, text_built(key))))
    add_text(gatherer, text->string, (name ?: text)->name);
}

// Modules.

static LuaChunk *add_module(Gatherer *gatherer, Name name, const char *path, Position mention, bool is_optional) {
  Compilation *compilation = gatherer->compilation;
  const Source *source =
      imports_load(compilation, strchr(path, '/') ? path : arena_format(gatherer->arena, "./%s", path), mention);
  DiagnosticMark mark = diagnostics_mark(compilation);
  LuaChunk *chunk = source ? add_chunk(gatherer, source, text_of(name)) : NULL;
  if (chunk && is_optional) {
    chunk->is_optional = true;
    front_lua_defer_error(compilation, chunk, mark);
  }
  return chunk;
}

// A file that a module's name may mean, and what `package.path` has to make of the name for that.
typedef struct Candidate {
  const char *path, *wanted;
} Candidate;

typedef VECTOR(Candidate) Candidates;

static bool is_same_file(const char *path, const char *other) {
  struct stat a;
  struct stat b;
  return stat(path, &a) == 0 && stat(other, &b) == 0 && a.st_ino == b.st_ino && a.st_dev == b.st_dev;
}

// `templates` are separated by semicolons. A relative one counts from the main file's folder or an -I folder, or else
// from here. Adds the first file that is found, if it is new.
static void search(Gatherer *gatherer, const char *templates, const char *name, Candidates *candidates) {
  static const Source here = {.path = ""};
  for (const char *next = templates; next && *next; next += *next == ';') {
    const char *template = next;
    TextBuilder path = {0};
    for (; *next && *next != ';'; next++)
      for (const char *c = *next == '?' ? name : (char[]){*next, '\0'}; *c; c++)
        vector_push(gatherer->arena, path, *next == '?' && *c == '.' ? '/' : *c);
    vector_push(gatherer->arena, path, '\0');
    const char *found = imports_find(gatherer->compilation, gatherer->program->chunks.items[0]->source, path.items)
                            ?: imports_find(gatherer->compilation, &here, path.items);
    if (!found)
      continue;
    for_each (earlier, *candidates)
      if (is_same_file(earlier.path, found))
        return;
    // Lua names a module in the current folder "./name.lua".
    const char *wanted = *template == '?' ? arena_format(gatherer->arena, "./%s", path.items) : path.items;
    Candidate candidate = {string_equal(found, path.items) ? wanted : found, wanted};
    vector_push(gatherer->arena, *candidates, candidate);
    return;
  }
}

// Which of the program's own templates counts is known only when it runs, so the file of each is built in.
static void require(Gatherer *gatherer, LuaRequest request, Paths templates) {
  Name name = request.text->name;
  if (text_has_word("rho.ffi _G package string table math utf8 io os coroutine debug", name) ||
      !is_new(gatherer, &gatherer->modules, name))
    return;
  Candidates candidates = {0};
  search(gatherer, "?.lua;?/init.lua", name, &candidates);
  for_each (template, templates)
    search(gatherer, template, name, &candidates);
  if (candidates.count == 0)
    search(gatherer, getenv("LUA_PATH_5_4") ?: getenv("LUA_PATH"), name, &candidates);
  if (candidates.count == 0)
    search(gatherer, RHO_LUA_PATH, name, &candidates);
  for_each (candidate, candidates) {
    LuaChunk *chunk =
        add_module(gatherer, name, candidate.path, request.text->position, request.is_optional || candidates.count > 1);
    if (chunk && candidates.count > 1)
      chunk->second_key = arena_format(gatherer->arena, "/%s", candidate.wanted + (*candidate.wanted == '/'));
  }
  gatherer->program->loads_code |= candidates.count == 0;
  if (candidates.count == 0)
    diagnostics_warning(
        gatherer->compilation, request.text->position,
        "module '%s' was not found, so it will be looked for when the program runs; -I names a folder to look in",
        name);
}

// `name` is the file's path below where modules start, such as a/b.lua or a/b/init.lua for a.b.
static void add_named_file(Gatherer *gatherer, const char *path, const char *name) {
  size_t length = strlen(name);
  length -= length > 4 && string_equal(name + length - 4, ".lua") ? 4 : 0;
  length -= length > 5 && strncmp(name + length - 5, "/init", 5) == 0 ? 5 : 0;
  char *dotted = arena_copy(gatherer->arena, name, length);
  for (char *slash = dotted; (slash = strchr(slash, '/'));)
    *slash = '.';
  if (!is_same_file(path, gatherer->program->chunks.items[0]->source->path) &&
      is_new(gatherer, &gatherer->modules, intern(gatherer->compilation, dotted)))
    add_module(gatherer, dotted, path, 1, false);
}

// Returns false if the path is no folder.
static bool add_folder(Gatherer *gatherer, const char *folder, const char *prefix, unsigned depth) {
  struct dirent **entries;
  int count = depth < FOLDER_DEPTH_LIMIT ? scandir(folder, &entries, NULL, alphasort) : -1;
  for (int i = 0; i < count; free(entries[i++])) {
    const char *entry = entries[i]->d_name;
    const char *path = arena_format(gatherer->arena, "%s/%s", folder, entry);
    const char *name = arena_format(gatherer->arena, "%s%s", prefix, entry);
    if (*entry != '.' && !add_folder(gatherer, path, arena_format(gatherer->arena, "%s/", name), depth + 1) &&
        string_equal(strrchr(entry, '.') ?: "", ".lua"))
      add_named_file(gatherer, path, name);
  }
  if (count >= 0)
    free((void *)entries);
  return count >= 0;
}

// A path that lies in the main file's folder, or in one that is searched, is named from there.
// Otherwise a folder is itself where modules start.
static const char *name_of_path(Gatherer *gatherer, const char *path) {
  const char *main = gatherer->program->chunks.items[0]->source->path;
  Paths roots = {0};
  for_each (folder, gatherer->compilation->folders)
    vector_push(gatherer->arena, roots, folder);
  vector_push(gatherer->arena, roots, "/usr/share/lua/5.4");
  vector_push(gatherer->arena, roots,
              strchr(main, '/') ? arena_copy(gatherer->arena, main, (size_t)(strrchr(main, '/') + 1 - main)) : ".");
  char *whole = arena_allocate(gatherer->arena, PATH_MAX);
  char root[PATH_MAX];
  for_each (folder, roots)
    if (realpath(path, whole) && realpath(folder, root) && strncmp(whole, root, strlen(root)) == 0 &&
        strchr("/", whole[strlen(root)]))
      return whole + strlen(root) + (whole[strlen(root)] == '/');
  return NULL;
}

// A folder below where modules start may be meant as a package or as one more such place, so its files get both names.
static void add_given(Gatherer *gatherer, const char *path) {
  const char *name = name_of_path(gatherer, path);
  uint32_t first = gatherer->program->chunks.count;
  const char *prefix = name && *name ? arena_format(gatherer->arena, "%s/", name) : "";
  if (!add_folder(gatherer, path, prefix, 0)) {
    const char *last = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    prefix =
        name ? arena_copy(gatherer->arena, name, strlen(name) > strlen(last) ? strlen(name) - strlen(last) : 0) : "";
    add_named_file(gatherer, path, name ?: last);
  }
  for (uint32_t i = first; *prefix && i < gatherer->program->chunks.count; i++) {
    LuaChunk *chunk = gatherer->program->chunks.items[i];
    chunk->second_key = chunk->key.length > strlen(prefix) ? chunk->key.bytes + strlen(prefix) : NULL;
  }
}

void *front_lua_parse_program(Compilation *compilation, const Source *source) {
  LuaProgram *program = arena_new(compilation->arena, LuaProgram, .inspects_stack = compilation->debugs);
  Gatherer gatherer = {compilation, compilation->arena, .program = program};
  add_chunk(&gatherer, source, text_of(""));
  for_each (path, compilation->modules)
    add_given(&gatherer, path);
  LuaSurvey survey = {compilation, compilation->arena, .program = program};
  for_each (chunk, program->chunks) {
    if (compilation->error_count > 0 || !chunk->function)
      continue;
    front_lua_survey(&survey, chunk);
    for_each (request, survey.requests)
      if (request.is_module)
        require(&gatherer, request, survey.templates);
      else
        add_loaded(&gatherer, request.text, request.chunk_name);
  }
  front_lua_conclude(&survey);
  return program;
}

LuaProgram *front_lua_parse_loaded(Compilation *compilation, Text text, const char *name,
                                   int32_t (*field_number)(Text name)) {
  LuaProgram *program = arena_new(compilation->arena, LuaProgram, .running_field_number = field_number);
  front_lua_assume_anything(program);
  add_text(&(Gatherer){compilation, compilation->arena, .program = program}, text, name);
  return program;
}
