// `require` and the package library. A module that was compiled with the program comes before one on package.path.
#include "runtime/lua/library/package.h"

#include "runtime/lua/library/load.h"

#include <stdlib.h>
#include <unistd.h>

static RHO_ROOT RhoValue package, preload;

// Paths.

static RhoValue replace_all(const char *text, const char *old, const char *new) {
  RhoText result = {0};
  while (*old) {
    const char *found = strstr(text, old);
    if (!found)
      break;
    rho_lua_add_bytes(&result, text, (size_t)(found - text));
    rho_lua_add_bytes(&result, new, strlen(new));
    text = found + strlen(old);
  }
  rho_lua_add_bytes(&result, text, strlen(text));
  return rho_lua_finish_text(&result);
}

static RhoValue expand_templates(const char *templates, const char *name, const char *separator, const char *slash) {
  return replace_all(templates, "?", rho_bytes(replace_all(name, separator, slash)));
}

// Takes a list with ';' between its paths, and returns the rest after the first.
static const char *next_path(const char *paths) {
  const char *end = paths + strcspn(paths, ";");
  return *end ? end + 1 : end;
}

RhoResults rho_lua_search_path(const char *name, const char *templates, const char *separator, const char *slash) {
  const char *paths = rho_bytes(expand_templates(templates, name, separator, slash));
  for (const char *next = paths; *next; next = next_path(next)) {
    RhoValue path = rho_lua_string(next, strcspn(next, ";"));
    if (access(rho_bytes(path), R_OK) == 0)
      return rho_result(path);
  }
  return RHO_RESULTS(RHO_NIL, rho_lua_format("no file '%s'", rho_bytes(replace_all(paths, ";", "'\n\tno file '"))));
}

RHO_BUILTIN(package, searchpath) {
  return rho_lua_search_path(rho_lua_text_argument(call, 1), rho_lua_text_argument(call, 2),
                             rho_lua_optional_text(call, 3, "."), rho_lua_optional_text(call, 4, "/"));
}

// Searchers.

RHO_BUILTIN(searcher, preloaded) {
  RhoValue name = rho_lua_string_argument(call, 1);
  RhoValue loader = rho_lua_get_slowly(preload, name, 0);
  if (loader == RHO_NIL)
    return rho_result(rho_lua_format("no field package.preload['%s']", rho_bytes(name)));
  return RHO_RESULTS(loader, rho_lua_text(":preload:"));
}

// If several files are built in under one name, each also has a row with the end of its path as the key. Returns the
// row whose key is the longest end of this path, or null.
static const RhoCodeRow *module_at(RhoValue name, const char *path, size_t length) {
  const char *whole = rho_bytes(rho_lua_format("/%.*s", (int)length, path));
  for (const char *end = whole; end; end = strchr(end + 1, '/')) {
    const RhoCodeRow *row = rho_lua_find_row(rho_lua_modules, rho_lua_text(end), RHO_NIL);
    if (row && rho_lua_find_row(rho_lua_modules, name, row->source_name))
      return row;
  }
  return NULL;
}

// The rows of one name follow each other, and the templates choose among them. Returns null if there is none.
static const RhoCodeRow *find_module(RhoValue name, RhoValue templates) {
  const RhoCodeRow *first = rho_lua_find_row(rho_lua_modules, name, RHO_NIL);
  if (!first)
    return NULL;
  const RhoCodeRow *second = first + 1;
  if (second == rho_end_of_rows(rho_lua_modules) || !rho_same_strings(second->key, name))
    return first;
  const char *paths = rho_bytes(expand_templates(rho_bytes(templates), rho_bytes(name), ".", "/"));
  for (const char *next = paths; *next; next = next_path(next)) {
    const RhoCodeRow *row = module_at(name, next, strcspn(next, ";"));
    if (row)
      return row;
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
  const RhoCodeRow *row = find_module(name, templates);
  if (row)
    return found_module(name, row->source_name, row->function);
  RhoResults found = rho_lua_search_path(rho_bytes(name), rho_bytes(templates), ".", "/");
  RhoValue path = found.first;
  if (path == RHO_NIL)
    return rho_result(rho_lua_format("%s\n\tno module '%s' was built in; --module names one, but not a C module",
                                     rho_bytes(rho_lua_result_at(found, 1)), rho_bytes(name)));
  return found_module(name, path, rho_lua_load_file(rho_bytes(path), "bt", rho_lua_globals_table));
}

// Returns a loader, and sets what it is to be told besides the name.
static RhoValue find_loader(const RhoCall *call, RhoValue name, RhoValue *data) {
  RhoValue searchers = rho_lua_get_named(package, "searchers");
  if (!rho_is_table(searchers))
    rho_lua_fail(call->line, "'package.searchers' must be a table");
  RhoText reasons = {0};
  for (int64_t i = 1;; i++) {
    RhoValue searcher = rho_lua_raw_get(searchers, rho_integer(i));
    if (searcher == RHO_NIL)
      break;
    RhoResults results = rho_lua_call_unyieldable(searcher, &name, 1);
    *data = rho_lua_result_at(results, 1);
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
  RhoValue data;
  RhoValue loader = find_loader(call, name, &data);
  RhoValue arguments[] = {name, data};
  module = rho_lua_call_unyieldable(loader, arguments, 2).first;
  if (module == RHO_NIL) // it may have set its own entry
    module = rho_lua_get_slowly(rho_lua_loaded, name, 0);
  if (module == RHO_NIL)
    module = RHO_TRUE;
  rho_lua_set_slowly(rho_lua_loaded, name, module, 0);
  return RHO_RESULTS(module, data);
}

RhoValue rho_lua_initial_path(const char *variable, const char *other_variable, const char *usual) {
  const char *given = getenv(variable);
  if (!given)
    given = getenv(other_variable);
  if (!given)
    return rho_lua_text(usual);
  const char *mark = strstr(given, ";;");
  if (!mark)
    return rho_lua_text(given);
  // One ';' of the mark stays on each side that has more.
  int before = mark > given ? (int)(mark - given) + 1 : 0;
  const char *after = mark[2] ? mark + 1 : "";
  return rho_lua_format("%.*s%s%s", before, given, usual, after);
}

void rho_lua_open_package(void) {
  static const RhoBuiltin *const builtins[] = {&rho_lua_package_searchpath, NULL};
  rho_lua_open_load();
  rho_lua_set_named(rho_lua_globals_table, "require", (RhoValue)&rho_lua_basic_require);
  package = rho_lua_new_library("package", builtins);
  RhoValue searchers = rho_lua_new_table(2);
  rho_lua_raw_set(searchers, rho_integer(1), (RhoValue)&rho_lua_searcher_preloaded, 0);
  rho_lua_raw_set(searchers, rho_integer(2), (RhoValue)&rho_lua_searcher_built_in, 0);
  rho_lua_set_named(package, "searchers", searchers);
  rho_lua_set_named(package, "loaded", rho_lua_loaded);
  preload = rho_lua_new_table(0);
  rho_lua_set_named(package, "preload", preload);
  rho_lua_set_named(package, "config", rho_lua_text("/\n;\n?\n!\n-\n"));
  rho_lua_set_named(package, "path", rho_lua_initial_path("LUA_PATH_5_4", "LUA_PATH", RHO_LUA_PATH));
  rho_lua_open_c_modules(package);
}
