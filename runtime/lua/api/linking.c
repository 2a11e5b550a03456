// Finds the functions of C modules, in shared objects or linked in. A shared object's uses of the API are bound to
// the executable, which exports them; see runtime/exports.list.
#include "runtime/core/linked.h"
#include "runtime/lua/api/api.h"
#include "runtime/lua/contract/c_symbols.h"
#include "runtime/lua/library/c_modules.h"

#include <dlfcn.h>

static RhoLookup found(void *function) {
  return (RhoLookup){RHO_LOOKUP_FOUND, rho_lua_new_c_function((lua_CFunction)function)};
}

static RhoLookup find_linked(const char *name) {
  for (const RhoLinkedFunction *row = rho_linked_functions; row && row->name; row++)
    if (strcmp(row->name, name) == 0)
      return found(row->address);
  return (RhoLookup){RHO_LOOKUP_NO_FUNCTION, RHO_NIL};
}

// Adds the cause to the system's message, if that names a function of another version of Lua.
static RhoValue explain(const char *message) {
  static const char mark[] = "undefined symbol: ";
  RhoValue text = rho_lua_text(message);
  const char *symbol = strstr(rho_bytes(text), mark);
  if (!symbol)
    return text;
  symbol += strlen(mark);
  const char *versions = rho_lua_versions_with(rho_bytes(rho_lua_string(symbol, strcspn(symbol, ", "))));
  if (versions)
    return rho_lua_format("%s; it was built for %s, not for Lua 5.4", rho_bytes(text), versions);
  if (!dlsym(RTLD_DEFAULT, RHO_LUA_SYMBOL_OF_ANY_VERSION))
    return rho_lua_format("%s; this program was linked without exporting Lua's C API", rho_bytes(text));
  return text;
}

// An object that was linked with another version's library has no undefined symbol to give it away. A search
// through its handle sees that library, and not the executable.
static bool brings_other_lua(void *library) {
  return dlsym(library, RHO_LUA_SYMBOL_OF_ANY_VERSION) && !dlsym(library, RHO_LUA_SYMBOL_OF_THIS_VERSION);
}

typedef void *OpenLibrary(const char *path, int flags);

// Returns null, and sets the message, if it fails. A library stays loaded until the program ends.
static void *open_library(const char *path, int scope, RhoValue *message) {
  // A static program finds no dlopen in this way. Naming it would make the linker warn about every such program.
  OpenLibrary *open = (OpenLibrary *)dlsym(RTLD_DEFAULT, "dlopen");
  if (!open) {
    *message =
        rho_lua_text("a program built with --static cannot load a shared object; give rhoc the module's archive");
    return NULL;
  }
  void *library = open(path, RTLD_NOW | scope);
  if (!library) {
    *message = explain(dlerror());
    return NULL;
  }
  if (brings_other_lua(library)) {
    dlclose(library);
    *message = rho_lua_format("%s: it was linked with another version of Lua than 5.4", path);
    return NULL;
  }
  return library;
}

static RhoLookup find_function(const char *path, const char *name) {
  if (!path)
    return find_linked(name);
  RhoValue message;
  void *library = open_library(path, name ? RTLD_LOCAL : RTLD_GLOBAL, &message);
  if (!library)
    return (RhoLookup){RHO_LOOKUP_NO_LIBRARY, message};
  if (!name)
    return (RhoLookup){RHO_LOOKUP_FOUND, RHO_TRUE};
  void *function = dlsym(library, name);
  if (function)
    return found(function);
  const char *reason = dlerror();
  return (RhoLookup){RHO_LOOKUP_NO_FUNCTION, rho_lua_text(reason ? reason : "the symbol's value is null")};
}

void rho_lua_enable_c_modules(void) { rho_lua_find_c_function = find_function; }
