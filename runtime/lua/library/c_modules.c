// The part of the package library that concerns modules in C.
#include "runtime/lua/library/package.h"

RHO_BUILTIN(package, loadlib) { rho_lua_fail(call->line, "C modules cannot be loaded in a compiled program"); }

void rho_lua_open_c_modules(RhoValue package) {
  rho_lua_set_named(package, "loadlib", (RhoValue)&rho_lua_package_loadlib);
  rho_lua_set_named(package, "cpath", rho_lua_text("./?.so"));
}
