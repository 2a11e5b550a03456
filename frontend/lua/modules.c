#include "frontend/lua/modules.h"

#include "frontend/lua/messages.h"
#include "frontend/lua/parser.h"
#include "frontend/support/imports.h"
#include "frontend/support/scanner.h"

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
  Map settled;        // the callees whose argument is built in
  bool names_loader, passes_globals;
  Map constants;   // by a local's name: the latest string that such a local was declared as
  Paths templates; // such as "lib/?.lua", from the program's own strings
  LuaNodes wanted; // the names that are required
} Gatherer;

// What the text shows.

static bool names_arithmetic(const char *text) {
  static const char others[] = "__index __newindex __call __concat __len __eq __lt __le __close __gc __mode __name "
                               "__tostring __metatable __pairs";
  static const char events[] =
      "__add __sub __mul __div __mod __pow __idiv __unm __band __bor __bxor __shl __shr __bnot";
  // Anything else with "__" may be a part from which such a name is put together.
  for (const char *found = text; (found = strstr(found, "__")); found += 2) {
    char word[16] = "";
    size_t length = strspn(found + 2, "abcdefghijklmnopqrstuvwxyz") + 2;
    if (length < sizeof word && strstr(events, memcpy(word, found, length)) && !words_contain(others, word))
      return true;
  }
  return false;
}

static void note_name(LuaProgram *program, const char *name) {
  program->overloads_arithmetic |= names_arithmetic(name);
  program->inspects_stack |= words_contain("traceback getinfo", name);
  program->calls_c |= string_equal(name, "rho.ffi");
  program->observes_collector |= words_contain("__gc __mode", name);
  program->reloads_modules |= words_contain("loaded searchers", name);
}

static void note_templates(Gatherer *gatherer, const char *text) {
  for (size_t length; strstr(text, "?") && strstr(text, ".lua"); text += length + (text[length] == ';')) {
    const char *template = arena_copy(gatherer->arena, text, length = strcspn(text, ";"));
    if (strchr(template, '?'))
      vector_push(gatherer->arena, gatherer->templates,
                  template + (strncmp(template, "/?", 2) == 0 || strncmp(template, "/..", 3) == 0));
  }
}

// The value of an expression that is a string as far as the text shows, or null. A wrong guess costs only time.
static const LuaNode *constant_string(Gatherer *gatherer, const LuaNode *node) {
  if (node->kind == LUA_NAME)
    return map_get(&gatherer->constants, key_of_pointer(node->name));
  if (node->kind != LUA_OPERATOR || node->op != RHO_ON_CONCAT)
    return node->kind == LUA_STRING ? node : NULL;
  TextBuilder text = {0};
  for (const LuaNode *rest = node; rest;) {
    bool goes_on = rest->kind == LUA_OPERATOR && rest->op == RHO_ON_CONCAT;
    const LuaNode *part = constant_string(gatherer, goes_on ? lua_child(rest, 0) : rest);
    if (!part || text.count + part->string.length > (1 << 20))
      return NULL;
    text_append(gatherer->arena, &text, part->string);
    rest = goes_on ? lua_child(rest, 1) : NULL;
  }
  return arena_new(gatherer->arena, LuaNode, LUA_STRING, node->position, .string = text_built(text),
                   .name = names_intern(gatherer->arena, &gatherer->compilation->names, text_built(text)));
}

// Chunks.

static LuaChunk *add_chunk(Gatherer *gatherer, const Source *source, Text key) {
  LuaChunk *chunk =
      arena_new(gatherer->arena, LuaChunk, source, lua_parse_chunk(gatherer->compilation, source), .key = key);
  vector_push(gatherer->arena, gatherer->program->chunks, chunk);
  return chunk;
}

void lua_defer_error(Compilation *compilation, LuaChunk *chunk, DiagnosticMark mark) {
  if (compilation->error_count > mark.error_count && compilation->diagnostics.count > mark.count) {
    chunk->error = lua_word_error(compilation, mark);
    chunk->function = NULL;
  }
  diagnostics_rewind(compilation, mark);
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
  lua_defer_error(compilation, chunk, mark);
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

static void note_call(Gatherer *gatherer, const LuaNode *call) {
  const LuaNode *function = lua_child(call, 0);
  const char *callee = lua_last_name(function);
  LuaNodes arguments = lua_child(call, 1)->children;
  if (string_equal(callee, "pcall") && arguments.count > 0) {
    callee = lua_last_name(function = *arguments.items++);
    arguments.count--;
  }
  bool may_have_level = arguments.count > 1 || (arguments.count == 1 && arguments.items[0]->kind == LUA_VARARGS);
  const LuaNode *level = string_equal(callee, "error") && may_have_level ? arguments.items[arguments.count > 1] : NULL;
  gatherer->program->inspects_stack |= level && !(level->kind == LUA_NUMBER && level->number.integer <= 1);
  const LuaNode *text = arguments.count > 0 && words_contain("require load loadstring", callee)
                            ? constant_string(gatherer, arguments.items[0])
                            : NULL;
  if (text)
    map_put(gatherer->arena, &gatherer->settled, key_of_pointer(function), gatherer);
  if (text && *callee == 'r')
    vector_push(gatherer->arena, gatherer->wanted, (LuaNode *)text);
  else if (text)
    add_loaded(gatherer, text, arguments.count > 1 ? constant_string(gatherer, arguments.items[1]) : NULL);
}

// Under another name, calls of `error` do not show which levels they ask for.
static void note_value(LuaProgram *program, const LuaNode *value, const char *name) {
  program->inspects_stack |=
      value->kind == LUA_NAME && string_equal(value->name, "error") && !string_equal(name, "error");
}

static void note_renaming(LuaProgram *program, const LuaNode *node) {
  const LuaNode *target = lua_child(node, 0);
  if (node->kind == LUA_PAIR) {
    note_value(program, lua_child(node, 1), target->kind == LUA_STRING ? target->name : "");
    return;
  }
  for_each (value, lua_child(node, 1)->children)
    if (value_index < target->children.count)
      note_value(program, value, lua_last_name(lua_child(target, value_index)));
}

static bool is_globals(const LuaNode *node) { return node->kind == LUA_NAME && words_contain("_G _ENV", node->name); }

// Code can arrive through one of these functions by its name, or as a field of the globals under any name.
static void note_loader(Gatherer *gatherer, const LuaNode *node) {
  static const char loaders[] = "load loadfile dofile require searchers";
  bool is_index = node->kind == LUA_INDEX && lua_child(node, 1)->kind == LUA_STRING;
  if (is_index && is_globals(lua_child(node, 0)))
    map_put(gatherer->arena, &gatherer->settled, key_of_pointer(lua_child(node, 0)), gatherer);
  if (map_get(&gatherer->settled, key_of_pointer(node)))
    return;
  if (node->kind == LUA_NAME || (is_index && is_globals(lua_child(node, 0))))
    gatherer->program->loads_code |= words_contain(loaders, lua_last_name(node));
  gatherer->program->loads_code |= node->kind == LUA_STRING && string_equal(node->name, "searchers");
  gatherer->names_loader |= node->kind == LUA_STRING && words_contain(loaders, node->name);
  gatherer->passes_globals |= is_globals(node) || (node->kind == LUA_STRING && string_equal(node->name, "_G"));
}

static void survey(Gatherer *gatherer, const LuaNode *node) {
  if (node->kind == LUA_STRING || node->kind == LUA_NAME)
    note_name(gatherer->program, node->name);
  if (node->kind == LUA_STRING)
    note_templates(gatherer, node->name);
  note_loader(gatherer, node);
  if (node->kind == LUA_CALL)
    note_call(gatherer, node);
  if (node->kind == LUA_LOCAL || node->kind == LUA_ASSIGN || node->kind == LUA_PAIR)
    note_renaming(gatherer->program, node);
  for_each (child, node->children)
    survey(gatherer, child);
  if (node->kind == LUA_LOCAL)
    for_each (name, lua_child(node, 0)->children) {
      LuaNodes values = lua_child(node, 1)->children;
      map_put(gatherer->arena, &gatherer->constants, key_of_pointer(name->name),
              name_index < values.count ? (void *)constant_string(gatherer, values.items[name_index]) : NULL);
    }
}

// Modules.

static void add_module(Gatherer *gatherer, Name name, const char *path, Position mention) {
  const Source *source = load_import(gatherer->compilation,
                                     strchr(path, '/') ? path : arena_format(gatherer->arena, "./%s", path), mention);
  if (source)
    add_chunk(gatherer, source, text_of(name));
}

// `templates` are separated by semicolons. A relative one counts from the main file's folder or an -I folder, or else
// from here.
static const char *search(Gatherer *gatherer, const char *templates, const char *name) {
  static const Source here = {.path = ""};
  for (const char *next = templates; next && *next; next += *next == ';') {
    const char *template = next;
    TextBuilder path = {0};
    for (; *next && *next != ';'; next++)
      for (const char *c = *next == '?' ? name : (char[]){*next, '\0'}; *c; c++)
        vector_push(gatherer->arena, path, *next == '?' && *c == '.' ? '/' : *c);
    vector_push(gatherer->arena, path, '\0');
    const char *found = find_import(gatherer->compilation, gatherer->program->chunks.items[0]->source, path.items)
                            ?: find_import(gatherer->compilation, &here, path.items);
    // Lua names a module in the current folder "./name.lua".
    if (found)
      return *template == '?' && string_equal(found, path.items) ? arena_format(gatherer->arena, "./%s", found) : found;
  }
  return NULL;
}

static void require(Gatherer *gatherer, const LuaNode *name) {
  if (words_contain("rho.ffi _G package string table math utf8 io os coroutine debug", name->name) ||
      !is_new(gatherer, &gatherer->modules, name->name))
    return;
  const char *path = search(gatherer, "?.lua;?/init.lua", name->name);
  for_each (template, gatherer->templates)
    path = path ?: search(gatherer, template, name->name);
  path = path ?: search(gatherer, getenv("LUA_PATH_5_4") ?: getenv("LUA_PATH"), name->name) ?: search(gatherer, RHO_LUA_PATH, name->name);
  gatherer->program->loads_code |= !path;
  if (path)
    add_module(gatherer, name->name, path, name->position);
  else
    report_warning(
        gatherer->compilation, name->position,
        "module '%s' was not found, so it will be looked for when the program runs; -I names a folder to look in",
        name->name);
}

// `name` is the file's path below where modules start, such as a/b.lua or a/b/init.lua for a.b.
static void add_named_file(Gatherer *gatherer, const char *path, const char *name) {
  size_t length = strlen(name);
  length -= length > 4 && string_equal(name + length - 4, ".lua") ? 4 : 0;
  length -= length > 5 && strncmp(name + length - 5, "/init", 5) == 0 ? 5 : 0;
  char *dotted = arena_copy(gatherer->arena, name, length);
  for (char *slash = dotted; (slash = strchr(slash, '/'));)
    *slash = '.';
  struct stat file;
  struct stat main;
  bool is_main = stat(path, &file) == 0 && stat(gatherer->program->chunks.items[0]->source->path, &main) == 0 &&
                 file.st_ino == main.st_ino && file.st_dev == main.st_dev;
  if (!is_main && is_new(gatherer, &gatherer->modules, intern(gatherer->compilation, dotted)))
    add_module(gatherer, dotted, path, 1);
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
    chunk->short_name = chunk->key.length > strlen(prefix) ? chunk->key.bytes + strlen(prefix) : NULL;
  }
}

// Code that arrives later may do all that the text does not show.
static void assume_anything(LuaProgram *program) {
  program->loads_code = program->overloads_arithmetic = program->inspects_stack = true;
  program->observes_collector = program->reloads_modules = true;
}

void *lua_parse_program(Compilation *compilation, const Source *source) {
  LuaProgram *program = arena_new(compilation->arena, LuaProgram, .inspects_stack = compilation->debugs);
  Gatherer gatherer = {compilation, compilation->arena, .program = program};
  add_chunk(&gatherer, source, text_of(""));
  for_each (path, compilation->modules)
    add_given(&gatherer, path);
  for_each (chunk, program->chunks) {
    if (compilation->error_count > 0)
      break;
    if (chunk->function)
      survey(&gatherer, chunk->function);
    for_each (name, gatherer.wanted)
      require(&gatherer, name);
    gatherer.wanted.count = 0;
  }
  if (program->loads_code || (gatherer.names_loader && gatherer.passes_globals))
    assume_anything(program);
  return program;
}

LuaProgram *lua_parse_loaded(Compilation *compilation, Text text, const char *name,
                             int32_t (*field_number)(Text name)) {
  LuaProgram *program = arena_new(compilation->arena, LuaProgram, .running_field_number = field_number);
  assume_anything(program);
  add_text(&(Gatherer){compilation, compilation->arena, .program = program}, text, name);
  return program;
}
