// What a lua_State is here, and what the files of the C API share.
//
// Compiled Lua keeps its values in registers and on the machine's stack. The *value stack* of the C API is therefore
// apart from that: a thread gets one when C first meets it, and it holds only the values of C functions. Here Lua has
// called f(a, b), which has pushed g and x and is in lua_call, and g has called the C function h(y):
//
//     bottom                   base    top       limit
//       | a | b | g | x |       | y |   |  ...    |
//       '-- f's frame --'       '- h's frame
//
// Each call into C or out of it opens a *frame*. Its record, on the machine's stack, has what the state was before.
// The state never points to a record, since the stack of a coroutine that is not running may have been copied away.
#pragma once

#include "runtime/lua/api/api.h"
#include "runtime/lua/c_hooks.h"
#include "runtime/lua/levels.h"
#include "runtime/lua/library/library.h"
#include "runtime/lua/threads.h"
#include "runtime/lua/userdata.h"

#include <assert.h>
#include <lauxlib.h>

// The C function whose frame is open.
typedef struct RhoCFunctionCall {
  const RhoBuiltin *function; // or null
  RhoLine line;
} RhoCFunctionCall;

// LUA_EXTRASPACE bytes lie before it. It is freed with its thread.
struct lua_State {
  RhoValue *top;  // the first free slot
  RhoValue *base; // the slot of index 1
  RhoValue *bottom, *limit;
  RhoThread *thread;
  RhoCFunctionCall call;
  // The heights of the slots that are to be closed, from the lowest.
  size_t *marked;
  size_t marked_count;
  bool is_in_yield; // the open frame is that of a function that has called lua_yieldk
};

// A slot's *height* is its distance from the bottom. It stays the same when the stack grows and moves.
static inline size_t rho_height(const lua_State *L, const RhoValue *slot) { return (size_t)(slot - L->bottom); }

// state.c

lua_State *rho_lua_new_state(RhoThread *thread);

static inline lua_State *rho_state_of(RhoThread *thread) {
  if (RHO_UNLIKELY(!thread->c_state))
    return rho_lua_new_state(thread);
  return thread->c_state;
}

// Moves the stack to where it has room for so many more values, or raises "stack overflow".
RHO_SLOW_PATH void rho_lua_grow_stack(lua_State *L, size_t more);

static inline void rho_make_room(lua_State *L, size_t more) {
  if (RHO_UNLIKELY((size_t)(L->limit - L->top) < more))
    rho_lua_grow_stack(L, more);
}

// The stack needs no write barrier. It also grows for a module that forgets lua_checkstack.
static inline void rho_push(lua_State *L, RhoValue value) {
  rho_make_room(L, 1);
  *L->top++ = value;
}

static inline RhoValue rho_pop(lua_State *L) { return *--L->top; }

void rho_lua_push_results(lua_State *L, RhoResults results);

// Frames.

struct RhoCFrame {
  RhoCFrame *outer; // on the same machine stack
  lua_State *state;
  size_t outer_base; // a height
  RhoCFunctionCall outer_call;
};

// The new frame is empty.
static inline void rho_open_frame(RhoCFrame *frame, lua_State *L) {
  *frame = (RhoCFrame){
      .outer = rho_lua_running->c_frame, .state = L, .outer_base = rho_height(L, L->base), .outer_call = L->call};
  rho_lua_running->c_frame = frame;
  L->base = L->top;
}

// Drops the values of the latest frame.
static inline void rho_close_frame(const RhoCFrame *frame) {
  lua_State *L = frame->state;
  L->top = L->base;
  L->base = L->bottom + frame->outer_base;
  L->call = frame->outer_call;
  rho_lua_running->c_frame = frame->outer;
}

// The state that a C function is given. That is the running thread's, unless C has made a call on another.
static inline lua_State *rho_current_state(void) {
  if (rho_lua_running->c_frame)
    return rho_lua_running->c_frame->state;
  return rho_state_of(rho_lua_running);
}

// The call of the running C function, as the standard library would see it.
static inline RhoCall rho_call_of(const lua_State *L) {
  return (RhoCall){
      .function = L->call.function, .arguments = L->base, .count = (uint32_t)(L->top - L->base), .line = L->call.line};
}

// Indices.

// What an index stands for that is acceptable but not valid. It is nil.
extern const RhoValue rho_lua_no_value;

// stack.c. Takes a negative index that lies below the bottom. Raises an error if it is one of Lua 5.1's pseudo-indices.
RHO_SLOW_PATH const RhoValue *rho_lua_slot_below_stack(int index);

static inline const RhoValue *rho_slot_at(const lua_State *L, int index) {
  if (index > 0)
    return index <= L->top - L->base ? L->base + index - 1 : &rho_lua_no_value;
  if (RHO_LIKELY(index >= L->bottom - L->top && index > LUA_REGISTRYINDEX))
    return L->top + index;
  if (index > LUA_REGISTRYINDEX)
    return rho_lua_slot_below_stack(index);
  if (index == LUA_REGISTRYINDEX)
    return &rho_lua_registry;
  uint32_t number = (uint32_t)(LUA_REGISTRYINDEX - index);
  if (!L->call.function || number > rho_held_count(L->call.function))
    return &rho_lua_no_value;
  return &rho_held_by(L->call.function)[number - 1];
}

static inline RhoValue rho_value_at(const lua_State *L, int index) { return *rho_slot_at(L, index); }

// stack.c. Takes a valid index.
void rho_lua_store_at(lua_State *L, int index, RhoValue value);

// values.c

// LUA_TNIL, LUA_TNUMBER and so on.
static inline int rho_type_code(RhoValue value) {
  static const int codes[RHO_TYPE_COUNT] = {
      [RHO_TYPE_NIL] = LUA_TNIL,           [RHO_TYPE_BOOLEAN] = LUA_TBOOLEAN,
      [RHO_TYPE_NUMBER] = LUA_TNUMBER,     [RHO_TYPE_STRING] = LUA_TSTRING,
      [RHO_TYPE_TABLE] = LUA_TTABLE,       [RHO_TYPE_FUNCTION] = LUA_TFUNCTION,
      [RHO_TYPE_USERDATA] = LUA_TUSERDATA, [RHO_TYPE_LIGHT_USERDATA] = LUA_TLIGHTUSERDATA,
      [RHO_TYPE_THREAD] = LUA_TTHREAD};
  return codes[rho_type_of(value)];
}

// Returns the value's type, as the functions that get a value do.
static inline int rho_push_typed(lua_State *L, RhoValue value) {
  rho_push(L, value);
  return rho_type_code(value);
}

// tables.c. Reads a table's field without its metatable.
RhoValue rho_lua_raw_get_named(RhoValue table, const char *name);

// closing.c

// Whether a slot from this one up is to be closed.
static inline bool rho_has_marked_slots(const lua_State *L, const RhoValue *from) {
  return L->marked_count > 0 && L->marked[L->marked_count - 1] >= rho_height(L, from);
}

// Closes those from a height up, the highest first.
void rho_lua_close_slots(lua_State *L, size_t height);

// functions.c

// Makes the value what rho_lua_new_c_function gives for the function. The caller keeps it alive.
void rho_lua_name_c_function(lua_CFunction function, RhoValue value);

// Whether the running C function, whose state this must be, may yield.
bool rho_lua_may_yield(const lua_State *L);

// What is to run in place of the rest of a C function.
typedef struct RhoCContinuation {
  lua_KFunction function; // if it is null, the C function returns the values with which its thread is resumed
  lua_KContext context;
  int status;
  bool yields_first;
  int yielded_count;
} RhoCContinuation;

// Abandons the running C function, but not its frame.
__attribute__((noreturn)) void rho_lua_continue_with(RhoCContinuation continuation);

// calls.c

// Calls a function with all the values of the frame, and pushes its results. Returns their number.
int rho_lua_call_with_frame(lua_State *L, RhoValue function);

// LUA_ERRRUN or LUA_ERRMEM.
int rho_lua_status_of_error(RhoValue error);

// debug.c

// Whether the open frame is that of a hook. Takes the current state.
static inline bool rho_is_in_hook(const lua_State *L) { return !L->call.function && rho_lua_running->hook.call; }

RhoLevel rho_lua_level_of_state(const lua_State *L, int number);

// threads.c. c_hooks.h says what these do.

void rho_lua_settle_status(RhoThread *thread);
RhoValue rho_lua_take_body(RhoThread *thread);
