// `require` and `load`. What was compiled with the program comes first, and the interpreter has the rest.
#include "runtime/core/primitives.h"
#include "runtime/lua/contract/numerals.h"
#include "runtime/lua/library/library.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static RHO_ROOT RhoValue package, preload;

RhoValue (*rho_lua_compile)(const char *bytes, size_t length, const char *name);

// A row of rho_lua_modules or rho_lua_chunks.
enum { KEY, SOURCE_NAME, FUNCTION, ROW_WIDTH };

// Returns the first row with that key and, unless it is nil, that source name; or null.
static const RhoValue *find_row(RhoValue rows, RhoValue key, RhoValue name) {
  for (const RhoValue *row = rho_fields(rows); row < rho_fields(rows) + rho_length(rows); row += ROW_WIDTH)
    if (rho_same_strings(row[KEY], key) && (name == RHO_NIL || rho_same_strings(row[SOURCE_NAME], name)))
      return row;
  return NULL;
}

// Code.

// Takes the reader, and the line on which `load` was called.
RHO_BUILTIN(reader, read_all) {
  RhoText text = {0};
  for (RhoValue piece; (piece = rho_lua_call_unyieldable(call->arguments[0], NULL, 0).first) != RHO_NIL;) {
    if (!rho_is_lua_string(piece))
      rho_lua_fail((RhoLine)rho_integer_value(call->arguments[1]), "reader function must return a string");
    if (rho_length(piece) == 0)
      break;
    rho_lua_add_string(&text, piece);
  }
  return rho_result(rho_lua_finish_text(&text));
}

// Returns a function that takes an environment and returns the chunk, or else a message.
static RhoValue find_chunk(RhoValue text, const char *name) {
  char shown[RHO_CHUNK_NAME_SIZE];
  rho_lua_shorten_chunk_name(shown, name);
  // A name that is computed was not known to the compiler. Without the interpreter, any chunk with the text will do.
  const RhoValue *row = find_row(rho_lua_chunks, text, rho_lua_text(shown));
  if (!row && rho_lua_compile)
    return rho_lua_compile(rho_bytes(text), rho_length(text), name);
  row = row ?: find_row(rho_lua_chunks, text, RHO_NIL);
  return row ? row[FUNCTION] : rho_lua_text("this program cannot load code, as its text does not name 'load'");
}

static RhoResults load_text(RhoValue text, const char *name, const char *mode, const RhoValue *environment) {
  bool is_binary = *rho_bytes(text) == '\033';
  if (!strchr(mode, is_binary ? 'b' : 't'))
    return RHO_RESULTS(
        RHO_NIL, rho_lua_format("attempt to load a %s chunk (mode is '%s')", is_binary ? "binary" : "text", mode));
  RhoValue maker =
      is_binary ? rho_lua_text("binary chunks cannot be loaded in a compiled program") : find_chunk(text, name);
  if (rho_is_lua_string(maker))
    return RHO_RESULTS(RHO_NIL, maker);
  return rho_result(RHO_LUA_CALL(0, maker, environment ? *environment : rho_lua_globals_table));
}

RHO_BUILTIN(basic, load) {
  bool is_text = rho_is_lua_string(rho_argument(call, 1)) || rho_is_lua_number(rho_argument(call, 1));
  RhoResults read = rho_result(is_text ? rho_lua_string_argument(call, 1) : rho_lua_function_argument(call, 1));
  const char *mode = rho_lua_optional_text(call, 3, "bt");
  RhoValue reading[] = {read.first, rho_integer(call->line)};
  if (!is_text && !rho_lua_protect((RhoValue)&rho_lua_reader_read_all, reading, 2, RHO_NIL, &read))
    return RHO_RESULTS(RHO_NIL, read.first);
  return load_text(read.first, rho_lua_optional_text(call, 2, is_text ? rho_bytes(read.first) : "=(load)"), mode,
                   call->count > 3 ? &call->arguments[3] : NULL);
}

// A first line that starts with `#` is left out, but still counts.
static RhoValue without_first_line(RhoValue text) {
  size_t start = strncmp(rho_bytes(text), "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
  start += rho_bytes(text)[start] == '#' ? strcspn(rho_bytes(text) + start, "\n") : 0;
  return start ? rho_lua_string(rho_bytes(text) + start, rho_length(text) - start) : text;
}

// A null path is standard input.
static RhoResults load_file(const char *path, const char *mode, const RhoValue *environment) {
  enum { PIECE_SIZE = 16 << 10 };
  FILE *file = path ? fopen(path, "re") : stdin;
  if (!file)
    return RHO_RESULTS(RHO_NIL, rho_lua_format("cannot open %s: %s", path, strerror(errno)));
  RhoText text = {0};
  while (!feof(file) && !ferror(file) && text.length < INT32_MAX / 8) {
    size_t count = fread(rho_lua_extend_text(&text, PIECE_SIZE), 1, PIECE_SIZE, file);
    text.length -= PIECE_SIZE - count;
  }
  int error = ferror(file) ? errno : 0;
  if (path)
    fclose(file);
  if (error)
    return RHO_RESULTS(RHO_NIL, rho_lua_format("cannot read %s: %s", path ?: "stdin", strerror(error)));
  const char *name = path ? rho_bytes(rho_lua_format("@%s", path)) : "=stdin";
  return load_text(without_first_line(rho_lua_finish_text(&text)), name, mode, environment);
}

RHO_BUILTIN(basic, loadfile) {
  return load_file(rho_lua_optional_text(call, 1, NULL), rho_lua_optional_text(call, 2, "bt"),
                   call->count > 2 ? &call->arguments[2] : NULL);
}

RHO_BUILTIN(basic, dofile) {
  RhoValue chunk = load_file(rho_lua_optional_text(call, 1, NULL), "bt", NULL).first;
  if (chunk == RHO_NIL)
    rho_lua_throw(rho_passed[1]);
  return rho_lua_call(chunk, NULL, 0, 0);
}

// Modules.

static RhoValue replace_all(const char *text, const char *old, const char *new) {
  RhoText result = {0};
  for (const char *found; *old && (found = strstr(text, old)); text = found + strlen(old)) {
    rho_lua_add_bytes(&result, text, (size_t)(found - text));
    rho_lua_add_bytes(&result, new, strlen(new));
  }
  rho_lua_add_bytes(&result, text, strlen(text));
  return rho_lua_finish_text(&result);
}

static RhoValue expand_templates(const char *templates, const char *name, const char *separator, const char *slash) {
  return replace_all(templates, "?", rho_bytes(replace_all(name, separator, slash)));
}

static RhoResults search_path(const char *name, const char *templates, const char *separator, const char *slash) {
  const char *paths = rho_bytes(expand_templates(templates, name, separator, slash));
  for (const char *next = paths; *next; next += *next == ';') {
    RhoValue path = rho_lua_string(next, strcspn(next, ";"));
    if (access(rho_bytes(path), R_OK) == 0)
      return rho_result(path);
    next += rho_length(path);
  }
  return RHO_RESULTS(RHO_NIL, rho_lua_format("no file '%s'", rho_bytes(replace_all(paths, ";", "'\n\tno file '"))));
}

RHO_BUILTIN(package, searchpath) {
  return search_path(rho_bytes(rho_lua_string_argument(call, 1)), rho_bytes(rho_lua_string_argument(call, 2)),
                     rho_lua_optional_text(call, 3, "."), rho_lua_optional_text(call, 4, "/"));
}

RHO_BUILTIN(package, loadlib) { rho_lua_fail(call->line, "C modules cannot be loaded in a compiled program"); }

RHO_BUILTIN(searcher, preloaded) {
  RhoValue name = rho_lua_string_argument(call, 1);
  RhoValue loader = rho_lua_get_slowly(preload, name, 0);
  return loader == RHO_NIL ? rho_result(rho_lua_format("no field package.preload['%s']", rho_bytes(name)))
                           : RHO_RESULTS(loader, rho_lua_text(":preload:"));
}

// If several files are built in under one name, their rows follow each other, and each also has the end of its path as
// a key.
static const RhoValue *find_module(RhoValue name, RhoValue templates) {
  const RhoValue *first = find_row(rho_lua_modules, name, RHO_NIL);
  const RhoValue *rows_end = rho_fields(rho_lua_modules) + rho_length(rho_lua_modules);
  if (!first || first + ROW_WIDTH == rows_end || !rho_same_strings(first[ROW_WIDTH + KEY], name))
    return first;
  const char *paths = rho_bytes(expand_templates(rho_bytes(templates), rho_bytes(name), ".", "/"));
  for (const char *next = paths; *next; next += *next == ';') {
    int length = (int)strcspn(next, ";");
    for (const char *end = rho_bytes(rho_lua_format("/%.*s", length, next)); end; end = strchr(end + 1, '/')) {
      const RhoValue *row = find_row(rho_lua_modules, rho_lua_text(end), RHO_NIL);
      if (row && find_row(rho_lua_modules, name, row[SOURCE_NAME]))
        return row;
    }
    next += length;
  }
  return first;
}

// `chunk` is a function, or else a message.
static RhoResults found_module(RhoValue name, RhoValue path, RhoValue chunk) {
  if (rho_is_lua_string(chunk))
    rho_lua_fail(0, "error loading module '%s' from file '%s':\n\t%s", rho_bytes(name), rho_bytes(path),
                 rho_bytes(chunk));
  return RHO_RESULTS(chunk, path);
}

RHO_BUILTIN(searcher, built_in) {
  RhoValue name = rho_lua_string_argument(call, 1);
  RhoValue templates = rho_lua_get_named(package, "path");
  if (!rho_is_lua_string(templates))
    rho_lua_fail(call->line, "'package.path' must be a string");
  const RhoValue *row = find_module(name, templates);
  if (row)
    return found_module(name, row[SOURCE_NAME], row[FUNCTION]);
  RhoValue path = search_path(rho_bytes(name), rho_bytes(templates), ".", "/").first;
  if (path == RHO_NIL)
    return rho_result(rho_lua_format("%s\n\tno module '%s' was built in; --module names one, but not a C module",
                                     rho_bytes(rho_passed[1]), rho_bytes(name)));
  RhoValue chunk = load_file(rho_bytes(path), "bt", NULL).first;
  return found_module(name, path, chunk == RHO_NIL ? rho_passed[1] : chunk);
}

// Returns a loader, and sets what it is to be told besides the name.
static RhoValue find_loader(const RhoCall *call, RhoValue name, RhoValue *data) {
  RhoValue searchers = rho_lua_get_named(package, "searchers");
  if (!rho_is_table(searchers))
    rho_lua_fail(call->line, "'package.searchers' must be a table");
  RhoText reasons = {0};
  for (RhoValue i = rho_integer(1), searcher; (searcher = rho_lua_raw_get(searchers, i)) != RHO_NIL; i += 2) {
    RhoResults results = rho_lua_call_unyieldable(searcher, &name, 1);
    *data = results.count > 1 ? rho_passed[1] : RHO_NIL;
    if (rho_is_function(results.first))
      return results.first;
    if (rho_is_lua_string(results.first)) {
      rho_lua_add_bytes(&reasons, "\n\t", 2);
      rho_lua_add_string(&reasons, results.first);
    }
  }
  rho_lua_fail(call->line, "module '%s' not found:%s", rho_bytes(name), rho_bytes(rho_lua_finish_text(&reasons)));
}

RHO_BUILTIN(basic, require) {
  RhoValue name = rho_lua_string_argument(call, 1);
  RhoValue module = rho_lua_get_slowly(rho_lua_loaded, name, 0);
  if (rho_is_truthy(module))
    return rho_result(module);
  RhoValue arguments[] = {name, RHO_NIL};
  module = rho_lua_call_unyieldable(find_loader(call, name, &arguments[1]), arguments, 2).first;
  module = module != RHO_NIL ? module : rho_lua_get_slowly(rho_lua_loaded, name, 0);
  module = module != RHO_NIL ? module : RHO_TRUE;
  rho_lua_set_slowly(rho_lua_loaded, name, module, 0);
  return RHO_RESULTS(module, arguments[1]);
}

// In the environment's setting, ";;" stands for the usual path.
static RhoValue initial_path(void) {
  const char *given = getenv("LUA_PATH_5_4") ?: getenv("LUA_PATH") ?: ";;";
  const char *mark = strstr(given, ";;");
  if (!mark)
    return rho_lua_text(given);
  return rho_lua_format("%.*s%s%s", (int)(mark - given) + (mark > given), given, RHO_LUA_PATH, mark[2] ? mark + 1 : "");
}

void rho_lua_open_package(void) {
  static const RhoBuiltin *const globals[] = {&rho_lua_basic_load, &rho_lua_basic_loadfile, &rho_lua_basic_dofile,
                                              &rho_lua_basic_require, NULL};
  static const RhoBuiltin *const builtins[] = {&rho_lua_package_searchpath, &rho_lua_package_loadlib, NULL};
  rho_lua_add_builtins(rho_lua_globals_table, globals);
  package = rho_lua_new_library("package", builtins);
  RhoValue searchers = rho_lua_new_table(2);
  rho_lua_raw_set(searchers, rho_integer(1), (RhoValue)&rho_lua_searcher_preloaded, 0);
  rho_lua_raw_set(searchers, rho_integer(2), (RhoValue)&rho_lua_searcher_built_in, 0);
  rho_lua_set_named(package, "searchers", searchers);
  rho_lua_set_named(package, "loaded", rho_lua_loaded);
  rho_lua_set_named(package, "preload", preload = rho_lua_new_table(0));
  rho_lua_set_named(package, "config", rho_lua_text("/\n;\n?\n!\n-\n"));
  rho_lua_set_named(package, "path", initial_path());
  rho_lua_set_named(package, "cpath", rho_lua_text("./?.so"));
}
