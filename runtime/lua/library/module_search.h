// Decides which file a module's name means. The files that are built into the program count as existing.
#pragma once

#include "runtime/lua/library/library.h"

// A file that is built in, as the compiler writes it.
typedef struct RhoModuleFile {
  RhoValue path;     // as messages name it; if it is relative, then to the folder where the compiler ran
  RhoValue digest;   // see contract/module_paths.h
  RhoValue function; // or the message of a syntax error
} RhoModuleFile;

typedef struct RhoFoundModule {
  RhoValue path;             // nil if there is no such module
  const RhoModuleFile *file; // null if it is only on the disk
} RhoFoundModule;

// `templates` is package.path, and `initial` what that was when the program started.
RhoFoundModule rho_lua_find_module(const char *name, const char *templates, const char *initial);
