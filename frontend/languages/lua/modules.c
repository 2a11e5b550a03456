// Parses the main file, and then each chunk that a parsed one asks for or that --module names.
#include "frontend/languages/lua/modules.h"

#include "frontend/languages/lua/c_modules.h"
#include "frontend/languages/lua/constant_chunks.h"
#include "frontend/languages/lua/messages.h"
#include "frontend/languages/lua/parser.h"
#include "frontend/languages/lua/requests.h"
#include "frontend/support/imports.h"
#include "runtime/lua/contract/chunk_names.h"

#include <assert.h>
#include <dirent.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { FOLDER_DEPTH_LIMIT = 32 };

// Where a file that --module names counts as mentioned.
enum { START_OF_MAIN_FILE = 1 };

typedef struct Gatherer {
  Compilation *compilation;
  Arena *arena;
  LuaProgram *program;
  Map modules; // the names of those that were looked for
} Gatherer;

// Chunks.

static const Source *main_source(const Gatherer *gatherer) { return front_lua_main_chunk(gatherer->program)->source; }

static LuaChunk *add_chunk(Gatherer *gatherer, const Source *source, Text key) {
  LuaNode *function = front_lua_parse_chunk(gatherer->compilation, source);
  LuaChunk *chunk = arena_new(gatherer->arena, LuaChunk, .source = source, .function = function, .key = key);
  vector_push(gatherer->arena, gatherer->program->chunks, chunk);
  return chunk;
}

void front_lua_defer_error(Compilation *compilation, LuaChunk *chunk, DiagnosticMark mark) {
  assert(chunk->is_loaded || chunk->is_optional);
  Position position = diagnostics_position(compilation, mark.count);
  if (compilation->error_count == mark.error_count || !position) {
    diagnostics_rewind(compilation, mark);
    return;
  }
  const char *message = diagnostics_message(compilation, mark.count);
  chunk->error = front_lua_word_error(compilation, mark);
  chunk->function = NULL;
  diagnostics_rewind(compilation, mark);
  if (!chunk->is_loaded)
    diagnostics_warning(compilation, position, "%s; requiring '%s' will be an error", message, chunk->key.bytes);
}

// Adds the name to the set, and returns whether it was missing.
static bool add_if_new(Gatherer *gatherer, Map *seen, Name name) {
  if (map_get(seen, key_of_pointer(name)))
    return false;
  map_put(gatherer->arena, seen, key_of_pointer(name), seen);
  return true;
}

// Strings that are loaded.

static bool is_double_line_end(Text text, size_t at) {
  if (at + 2 > text.length)
    return false;
  return memcmp(text.bytes + at, "\n\r", 2) == 0 || memcmp(text.bytes + at, "\r\n", 2) == 0;
}

// To Lua, a line end followed by a carriage return is one line end too.
static Text join_line_ends(Arena *arena, Text text) {
  if (!memmem(text.bytes, text.length, "\n\r", 2))
    return text;
  TextBuilder joined = {0};
  size_t at = 0;
  while (at < text.length) {
    char byte = text.bytes[at];
    vector_push(arena, joined, byte == '\r' ? '\n' : byte);
    at += is_double_line_end(text, at) ? 2 : 1;
  }
  return text_built(joined);
}

static const char *shortened(Arena *arena, const char *chunk_name) {
  char *shown = arena_allocate(arena, RHO_CHUNK_NAME_SIZE);
  rho_lua_shorten_chunk_name(shown, chunk_name);
  return shown;
}

static void add_text(Gatherer *gatherer, Text text, const char *name) {
  Compilation *compilation = gatherer->compilation;
  Arena *arena = gatherer->arena;
  DiagnosticMark mark = diagnostics_mark(compilation);
  Source *source = sources_add(arena, &compilation->sources, shortened(arena, name), join_line_ends(arena, text));
  source->is_string = true;
  source->run_time_name = arena_format(arena, "%c%s", RHO_LOADED_MARK, name);
  LuaChunk *chunk = add_chunk(gatherer, source, text);
  chunk->is_loaded = true;
  front_lua_defer_error(compilation, chunk, mark);
}

// Modules that are required.

// Returns null if the file cannot be read.
static LuaChunk *add_module(Gatherer *gatherer, Name name, const char *path, Position mention, bool is_optional) {
  Compilation *compilation = gatherer->compilation;
  if (!strchr(path, '/'))
    path = arena_format(gatherer->arena, "./%s", path);
  const Source *source = imports_load(compilation, path, mention);
  if (!source)
    return NULL;
  DiagnosticMark mark = diagnostics_mark(compilation);
  LuaChunk *chunk = add_chunk(gatherer, source, text_of(name));
  chunk->is_optional = is_optional;
  if (is_optional)
    front_lua_defer_error(compilation, chunk, mark);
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
  if (stat(path, &a) != 0 || stat(other, &b) != 0)
    return false;
  return a.st_ino == b.st_ino && a.st_dev == b.st_dev;
}

static void replace_all(char *text, char old, char replacement) {
  for (; *text; text++)
    if (*text == old)
      *text = replacement;
}

// "lib/?.lua" and "a.b" make "lib/a/b.lua".
static const char *fill_template(Arena *arena, Text template, const char *name) {
  char *slashed = arena_copy(arena, name, strlen(name));
  replace_all(slashed, '.', '/');
  TextBuilder path = {0};
  for (size_t i = 0; i < template.length; i++)
    if (template.bytes[i] == '?')
      text_append(arena, &path, text_of(slashed));
    else
      vector_push(arena, path, template.bytes[i]);
  vector_push(arena, path, '\0');
  return path.items;
}

// A relative template counts from the main file's folder or an -I folder, or else from here. The path is null if
// there is no such file.
static Candidate try_template(Gatherer *gatherer, Text template, const char *name) {
  static const Source here = {.path = ""};
  const char *filled = fill_template(gatherer->arena, template, name);
  Candidate candidate = {.path = imports_find(gatherer->compilation, main_source(gatherer), filled), .wanted = filled};
  if (!candidate.path)
    candidate.path = imports_find(gatherer->compilation, &here, filled);
  // Lua names a module in the current folder "./name.lua".
  if (*template.bytes == '?')
    candidate.wanted = arena_format(gatherer->arena, "./%s", filled);
  if (candidate.path && string_equal(candidate.path, filled))
    candidate.path = candidate.wanted;
  return candidate;
}

static void add_candidate(Gatherer *gatherer, Candidates *candidates, Candidate candidate) {
  for_each (earlier, *candidates)
    if (is_same_file(earlier.path, candidate.path))
      return;
  vector_push(gatherer->arena, *candidates, candidate);
}

// `templates` are separated by semicolons. Adds the first file that is found, if it is new.
static void search(Gatherer *gatherer, const char *templates, const char *name, Candidates *candidates) {
  while (*templates) {
    Text template = {templates, strcspn(templates, ";")};
    Candidate candidate = try_template(gatherer, template, name);
    if (candidate.path) {
      add_candidate(gatherer, candidates, candidate);
      return;
    }
    templates += template.length;
    if (*templates == ';')
      templates++;
  }
}

static const char *templates_of_environment(void) {
  const char *templates = getenv("LUA_PATH_5_4");
  if (!templates)
    templates = getenv("LUA_PATH");
  return templates ? templates : "";
}

// Which of the program's own templates counts is known only when it runs, so the file of each is a candidate.
static Candidates find_candidates(Gatherer *gatherer, const char *name, Paths own_templates) {
  Candidates candidates = {0};
  search(gatherer, "?.lua;?/init.lua", name, &candidates);
  for_each (template, own_templates)
    search(gatherer, template, name, &candidates);
  if (candidates.count == 0)
    search(gatherer, templates_of_environment(), name, &candidates);
  if (candidates.count == 0)
    search(gatherer, RHO_LUA_PATH, name, &candidates);
  return candidates;
}

// Each of several candidates is optional, and is also known by the end of its path.
static void add_rival(Gatherer *gatherer, Name name, Candidate candidate, Position mention) {
  LuaChunk *chunk = add_module(gatherer, name, candidate.path, mention, true);
  if (!chunk)
    return;
  if (*candidate.wanted == '/')
    chunk->second_key = candidate.wanted;
  else
    chunk->second_key = arena_format(gatherer->arena, "/%s", candidate.wanted);
}

static void require(Gatherer *gatherer, LuaModuleRequest request, Paths own_templates) {
  static const char built_in[] = "rho.ffi _G package string table math utf8 io os coroutine debug";
  Name name = request.name;
  Position mention = request.position;
  if (text_has_word(built_in, name) || !add_if_new(gatherer, &gatherer->modules, name))
    return;
  Candidates candidates = find_candidates(gatherer, name, own_templates);
  if (candidates.count == 0 && front_lua_finds_c_module(gatherer->compilation, name, mention)) {
    front_lua_assume_anything(gatherer->program);
  } else if (candidates.count == 0) {
    front_lua_assume_anything(gatherer->program);
    diagnostics_warning(
        gatherer->compilation, mention,
        "module '%s' was not found, so it will be looked for when the program runs; -I names a folder to look in",
        name);
  } else if (candidates.count == 1) {
    add_module(gatherer, name, vector_first(candidates).path, mention, request.is_optional);
  } else {
    for_each (candidate, candidates)
      add_rival(gatherer, name, candidate, mention);
  }
}

// Modules that --module names.

// Cuts the ending off, if the text has it and is more than that.
static void drop_ending(char *text, const char *ending) {
  if (strlen(text) <= strlen(ending))
    return;
  char *end = text + strlen(text) - strlen(ending);
  if (string_equal(end, ending))
    *end = '\0';
}

// `name` is the file's path below where modules start, such as a/b.lua or a/b/init.lua for a.b.
static void add_named_file(Gatherer *gatherer, const char *path, const char *name) {
  if (is_same_file(path, main_source(gatherer)->path))
    return;
  char *dotted = arena_copy(gatherer->arena, name, strlen(name));
  drop_ending(dotted, ".lua");
  drop_ending(dotted, "/init");
  replace_all(dotted, '/', '.');
  if (add_if_new(gatherer, &gatherer->modules, intern(gatherer->compilation, dotted)))
    add_module(gatherer, dotted, path, START_OF_MAIN_FILE, false);
}

static bool add_folder(Gatherer *gatherer, const char *folder, const char *prefix, unsigned depth);

static void add_entry(Gatherer *gatherer, const char *folder, const char *prefix, const char *entry, unsigned depth) {
  if (*entry == '.')
    return;
  const char *path = arena_format(gatherer->arena, "%s/%s", folder, entry);
  const char *name = arena_format(gatherer->arena, "%s%s", prefix, entry);
  if (add_folder(gatherer, path, arena_format(gatherer->arena, "%s/", name), depth + 1))
    return;
  const char *extension = strrchr(entry, '.');
  if (extension && string_equal(extension, ".lua"))
    add_named_file(gatherer, path, name);
}

// Returns false if the path is no folder.
static bool add_folder(Gatherer *gatherer, const char *folder, const char *prefix, unsigned depth) {
  if (depth >= FOLDER_DEPTH_LIMIT)
    return false;
  struct dirent **entries;
  int count = scandir(folder, &entries, NULL, alphasort);
  if (count < 0)
    return false;
  for (int i = 0; i < count; i++) {
    add_entry(gatherer, folder, prefix, entries[i]->d_name, depth);
    free(entries[i]);
  }
  free((void *)entries);
  return true;
}

// What follows the last slash.
static const char *last_part(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

static Paths folders_where_modules_start(Gatherer *gatherer) {
  Paths roots = {0};
  for_each (folder, gatherer->compilation->folders)
    vector_push(gatherer->arena, roots, folder);
  vector_push(gatherer->arena, roots, "/usr/share/lua/5.4");
  const char *main_path = main_source(gatherer)->path;
  const char *main_folder = arena_copy(gatherer->arena, main_path, (size_t)(last_part(main_path) - main_path));
  vector_push(gatherer->arena, roots, *main_folder ? main_folder : ".");
  return roots;
}

// The rest of a real path below a folder, or null if it does not lie there.
static const char *path_below(const char *whole, const char *folder) {
  char root[PATH_MAX];
  if (!realpath(folder, root) || strncmp(whole, root, strlen(root)) != 0)
    return NULL;
  const char *rest = whole + strlen(root);
  if (*rest == '/')
    return rest + 1;
  return *rest == '\0' ? rest : NULL;
}

// A path that lies in the main file's folder, or in one that is searched, is named from there. Any other gives null.
static const char *name_of_path(Gatherer *gatherer, const char *path) {
  char *whole = arena_allocate(gatherer->arena, PATH_MAX);
  if (!realpath(path, whole))
    return NULL;
  Paths roots = folders_where_modules_start(gatherer);
  for_each (root, roots) {
    const char *name = path_below(whole, root);
    if (name)
      return name;
  }
  return NULL;
}

// Adds a file or a folder. Returns how many bytes of its modules' names are due to the place where it lies.
static size_t add_path(Gatherer *gatherer, const char *path) {
  const char *name = name_of_path(gatherer, path);
  const char *prefix = "";
  if (name && *name)
    prefix = arena_format(gatherer->arena, "%s/", name);
  if (add_folder(gatherer, path, prefix, 0))
    return strlen(prefix);
  const char *file = last_part(path);
  if (!name)
    name = file;
  add_named_file(gatherer, path, name);
  return strlen(name) > strlen(file) ? strlen(name) - strlen(file) : 0;
}

// A folder below where modules start may be meant as a package or as one more such place, so its files get both names.
static void add_given(Gatherer *gatherer, const char *path) {
  uint32_t first = gatherer->program->chunks.count;
  size_t prefix_length = add_path(gatherer, path);
  if (prefix_length == 0)
    return;
  for (uint32_t i = first; i < gatherer->program->chunks.count; i++) {
    LuaChunk *chunk = gatherer->program->chunks.items[i];
    if (chunk->key.length > prefix_length)
      chunk->second_key = chunk->key.bytes + prefix_length;
  }
}

// The program.

void *front_lua_parse_program(Compilation *compilation, const Source *source) {
  LuaProgram *program = arena_new(compilation->arena, LuaProgram, .inspects_stack = compilation->debugs);
  Gatherer gatherer = {.compilation = compilation, .arena = compilation->arena, .program = program};
  add_chunk(&gatherer, source, text_of(""));
  for_each (path, compilation->modules)
    add_given(&gatherer, path);
  LuaRequests requests = {.compilation = compilation, .arena = compilation->arena};
  // The chunks are a worklist, which grows on the way.
  for_each (chunk, program->chunks) {
    if (compilation->error_count > 0 || !chunk->function)
      continue;
    front_lua_add_constant_chunks(compilation, program, chunk);
    requests.modules.count = 0;
    front_lua_find_requests(&requests, chunk);
    for_each (request, requests.modules)
      require(&gatherer, request, requests.templates);
  }
  program->calls_c = requests.names_ffi;
  return program;
}

LuaProgram *front_lua_parse_loaded(Compilation *compilation, Text text, const char *name,
                                   int32_t (*field_number)(Text name)) {
  LuaProgram *program = arena_new(compilation->arena, LuaProgram, .running_field_number = field_number);
  front_lua_assume_anything(program);
  Gatherer gatherer = {.compilation = compilation, .arena = compilation->arena, .program = program};
  add_text(&gatherer, text, name);
  return program;
}
