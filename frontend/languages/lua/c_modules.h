// What the compiler knows of modules in C.
#pragma once

#include "frontend/core/language.h"

extern const CInterface front_lua_c_interface;

// Whether `require` will find a C module of that name, linked in or on the cpath. With --static, one on the cpath
// gets a warning at `mention`.
bool front_lua_finds_c_module(Compilation *compilation, const char *name, Position mention);
