// `require` and `load`, of what was compiled with the program.
#include "runtime/core/primitives.h"
#include "runtime/lua/library.h"
#include "runtime/lua/numerals.h"

#include <errno.h>
#include <unistd.h>

static RHO_ROOT RhoValue package, preload;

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
    rho_add_string(&text, piece);
  }
  return rho_result(rho_finish_text(&text));
}

// A name that is computed was not known to the compiler, so any chunk with the text will do.
static const RhoValue *find_chunk(RhoValue text, const char *name) {
  char shown[RHO_CHUNK_NAME_SIZE];
  rho_lua_shorten_chunk_name(shown, name);
  return find_row(rho_lua_chunks, text, rho_lua_text(shown)) ?: find_row(rho_lua_chunks, text, RHO_NIL);
}

RHO_BUILTIN(basic, load) {
  bool is_text = rho_is_lua_string(rho_argument(call, 1)) || rho_is_number(rho_argument(call, 1));
  RhoResults read = rho_result(is_text ? rho_string_argument(call, 1) : rho_function_argument(call, 1));
  const char *mode = rho_optional_text(call, 3, "bt");
  RhoValue reading[] = {read.first, rho_integer(call->line)};
  if (!is_text && !rho_lua_protect((RhoValue)&rho_lua_reader_read_all, reading, 2, RHO_NIL, &read))
    return RHO_RESULTS(RHO_NIL, read.first);
  if (!strchr(mode, 't'))
    return RHO_RESULTS(RHO_NIL, rho_lua_format("attempt to load a text chunk (mode is '%s')", mode));
  const RhoValue *row = find_chunk(read.first, rho_optional_text(call, 2, rho_bytes(read.first)));
  if (!row || rho_is_lua_string(row[FUNCTION]))
    return RHO_RESULTS(RHO_NIL, row ? row[FUNCTION]
                                    : rho_lua_text("only a constant string can be loaded in a compiled program"));
  return rho_result(RHO_LUA_CALL(0, row[FUNCTION], call->count > 3 ? call->arguments[3] : rho_lua_globals_table));
}

static RhoValue refusal_of_file(const RhoCall *call) {
  const char *path = rho_optional_text(call, 1, "stdin");
  if (rho_argument(call, 1) != RHO_NIL && access(path, R_OK) != 0)
    return rho_lua_format("cannot open %s: %s", path, strerror(errno));
  return rho_lua_format("%s cannot be loaded in a compiled program; use require", path);
}

RHO_BUILTIN(basic, loadfile) { return RHO_RESULTS(RHO_NIL, refusal_of_file(call)); }
RHO_BUILTIN(basic, dofile) { rho_lua_throw(refusal_of_file(call)); }

// Modules.

static RhoValue replace_all(const char *text, const char *old, const char *new) {
  RhoText result = {0};
  for (const char *found; *old && (found = strstr(text, old)); text = found + strlen(old)) {
    rho_add_bytes(&result, text, (size_t)(found - text));
    rho_add_bytes(&result, new, strlen(new));
  }
  rho_add_bytes(&result, text, strlen(text));
  return rho_finish_text(&result);
}

RHO_BUILTIN(package, searchpath) {
  const char *name = rho_bytes(rho_string_argument(call, 1));
  const char *templates = rho_bytes(rho_string_argument(call, 2));
  name = rho_bytes(replace_all(name, rho_optional_text(call, 3, "."), rho_optional_text(call, 4, "/")));
  const char *paths = rho_bytes(replace_all(templates, "?", name));
  for (const char *next = paths; *next; next += *next == ';') {
    RhoValue path = rho_lua_string(next, strcspn(next, ";"));
    if (access(rho_bytes(path), R_OK) == 0)
      return rho_result(path);
    next += rho_length(path);
  }
  return RHO_RESULTS(RHO_NIL, rho_lua_format("no file '%s'", rho_bytes(replace_all(paths, ";", "'\n\tno file '"))));
}

RHO_BUILTIN(package, loadlib) { rho_lua_fail(call->line, "C modules cannot be loaded in a compiled program"); }

RHO_BUILTIN(searcher, preloaded) {
  RhoValue name = rho_string_argument(call, 1);
  RhoValue loader = rho_lua_get_slowly(preload, name, 0);
  return loader == RHO_NIL ? rho_result(rho_lua_format("no field package.preload['%s']", rho_bytes(name)))
                           : RHO_RESULTS(loader, rho_lua_text(":preload:"));
}

RHO_BUILTIN(searcher, built_in) {
  RhoValue name = rho_string_argument(call, 1);
  const RhoValue *row = find_row(rho_lua_modules, name, RHO_NIL);
  if (row)
    return RHO_RESULTS(row[FUNCTION], row[SOURCE_NAME]);
  return rho_result(
      rho_lua_format("no module '%s' was built into the program; name it with --module. C modules cannot be built in",
                     rho_bytes(name)));
}

// Returns a loader, and sets what it is to be told besides the name.
static RhoValue find_loader(const RhoCall *call, RhoValue name, RhoValue *data) {
  RhoValue searchers = rho_get_named(package, "searchers");
  if (!rho_is_table(searchers))
    rho_lua_fail(call->line, "'package.searchers' must be a table");
  RhoText reasons = {0};
  for (RhoValue i = rho_integer(1), searcher; (searcher = rho_lua_raw_get(searchers, i)) != RHO_NIL; i += 2) {
    RhoResults results = rho_lua_call_unyieldable(searcher, &name, 1);
    *data = results.count > 1 ? rho_passed[1] : RHO_NIL;
    if (rho_is_function(results.first))
      return results.first;
    if (rho_is_lua_string(results.first)) {
      rho_add_bytes(&reasons, "\n\t", 2);
      rho_add_string(&reasons, results.first);
    }
  }
  rho_lua_fail(call->line, "module '%s' not found:%s", rho_bytes(name), rho_bytes(rho_finish_text(&reasons)));
}

RHO_BUILTIN(basic, require) {
  RhoValue name = rho_string_argument(call, 1);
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

void rho_lua_open_package(void) {
  static const RhoBuiltin *const globals[] = {&rho_lua_basic_load, &rho_lua_basic_loadfile, &rho_lua_basic_dofile,
                                              &rho_lua_basic_require, NULL};
  static const RhoBuiltin *const builtins[] = {&rho_lua_package_searchpath, &rho_lua_package_loadlib, NULL};
  rho_add_builtins(rho_lua_globals_table, globals);
  package = rho_new_library("package", builtins);
  RhoValue searchers = rho_lua_new_table(2);
  rho_lua_raw_set(searchers, rho_integer(1), (RhoValue)&rho_lua_searcher_preloaded, 0);
  rho_lua_raw_set(searchers, rho_integer(2), (RhoValue)&rho_lua_searcher_built_in, 0);
  rho_set_named(package, "searchers", searchers);
  rho_set_named(package, "loaded", rho_lua_loaded);
  rho_set_named(package, "preload", preload = rho_lua_new_table(0));
  rho_set_named(package, "config", rho_lua_text("/\n;\n?\n!\n-\n"));
  rho_set_named(package, "path", rho_lua_text(RHO_LUA_PATH));
  rho_set_named(package, "cpath", rho_lua_text("./?.so"));
}
