// What the runtime asks of the C API in api/. It goes through these pointers, so that a program without a C module
// links none of that. They are set before any C function runs, and before any thread has a lua_State.
#pragma once

#include "runtime/lua/threads.h"

#include <lua.h>

typedef struct RhoCHooks {
  // An error is leaving the running thread's C functions, up to a frame that stays. That may be null.
  void (*leave_frames)(const RhoCFrame *until);
  // The thread that seems to be running. It is another than rho_lua_running during a call that C has made on that.
  RhoThread *(*current_thread)(void);
  // The thread is being closed.
  void (*clear_stack)(RhoThread *thread);
  // A thread that has a lua_State and no call under way is suspended if C has left a function on its stack, and
  // otherwise dead. The first of these sets its status, and the second pops that function.
  void (*settle_status)(RhoThread *thread);
  RhoValue (*take_body)(RhoThread *thread);
  // A C function as a Lua function; and the body of a C function that stands for a Lua function.
  RhoValue (*new_function)(lua_CFunction function);
  int (*call_with_frame)(lua_State *L, RhoValue function);
} RhoCHooks;

extern RhoCHooks rho_lua_c_hooks;
