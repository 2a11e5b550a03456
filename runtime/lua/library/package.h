// What the files of the package library share.
#pragma once

#include "runtime/lua/library/library.h"

// Gives the first path that can be read; or nil, and a message that lists them.
RhoResults rho_lua_search_path(const char *name, const char *templates, const char *separator, const char *slash);

// Adds what concerns C modules to the table `package`, whose `searchers` has those for Lua.
void rho_lua_open_c_modules(RhoValue package);
