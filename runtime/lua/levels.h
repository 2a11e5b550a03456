// The levels of a coroutine's stack, as the records of its calls show them, and what is known of their functions.
#pragma once

#include "runtime/lua/threads.h"

// Where a function written in Lua is defined; its note is a RhoLuaFunctionNote. 0 for any other value.
RhoLine rho_lua_site_of_function(RhoValue function);

// One function that has been called and has not returned.
typedef struct RhoLevel {
  bool exists;
  const RhoThread *thread;
  const RhoCallRecord *call; // of the function, where that record lies now
  RhoValue function;         // nil if it has no closure
  RhoLine line;              // where it is; 0 in a library function
  bool is_tail_call;         // it has taken the place of the function that called it
  // A library function does not take its caller's place. After `return pcall(f)`, two levels share a record.
  bool shares_call_with_next;
} RhoLevel;

// Level 0 is the library function that is running, or that has yielded.
RhoLevel rho_lua_level(const RhoThread *thread, int64_t number);

// The latest function of the running coroutine. `line` is where it is, or 0 if it is a library function.
RhoLevel rho_lua_innermost_level(RhoLine line);

// Its caller.
RhoLevel rho_lua_next_level(RhoLevel level);

// How a level's function was called. The kind is one of Lua's words, such as "upvalue"; "" means that there is no name.
typedef struct RhoLevelName {
  const char *kind;
  RhoLuaNoteText name;
} RhoLevelName;

RhoLevelName rho_lua_name_of_level(RhoLevel level);

// Whether the latest record is that of a library function which was called from this line.
bool rho_lua_is_in_library_call(RhoLine line);
