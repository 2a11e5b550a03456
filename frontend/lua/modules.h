// Gathers a program: the modules that it requires, and the constant strings that it loads.
#pragma once

#include "frontend/lua/ast.h"
#include "frontend/support/diagnostics.h"

// Returns a LuaProgram.
void *lua_parse_program(Compilation *compilation, const Source *source);

// Makes a loaded string's first error, if it has one since the mark, a message for when the program runs.
void lua_defer_error(Compilation *compilation, LuaChunk *chunk, DiagnosticMark mark);
