// What concerns the whole of Lua: its version, its allocator, its collector and its warnings. There is only one Lua in
// a program, so no second state can be made.
#include "runtime/lua/api/state.h"

#include <stdlib.h>

const char lua_ident[] = "$LuaVersion: " LUA_RELEASE ", as rhoc implements it $";

lua_Number lua_version(lua_State *L) {
  (void)L;
  return LUA_VERSION_NUM;
}

void luaL_checkversion_(lua_State *L, lua_Number version, size_t number_sizes) {
  if (number_sizes != LUAL_NUMSIZES)
    luaL_error(L, "core and library have incompatible numeric types");
  if (version != LUA_VERSION_NUM)
    luaL_error(L, "version mismatch: app. needs Lua %f, library provides %f", version, lua_version(L));
}

// States.

lua_State *lua_newstate(lua_Alloc allocator, void *data) {
  (void)allocator;
  (void)data;
  return NULL;
}

lua_State *luaL_newstate(void) { return NULL; }

// The memory goes when the program ends, which is all that it may still do.
void lua_close(lua_State *L) {
  (void)L;
  RhoValue error = RHO_NIL;
  rho_lua_close_until(RHO_NIL, false, &error, RHO_NIL);
  rho_lua_finalise_all();
}

// All code runs in a protected call, so there is never a panic.
lua_CFunction lua_atpanic(lua_State *L, lua_CFunction function) {
  static lua_CFunction panic;
  (void)L;
  lua_CFunction earlier = panic;
  panic = function;
  return earlier;
}

// As in Lua 5.4.4, where the limit is fixed.
int lua_setcstacklimit(lua_State *L, unsigned limit) {
  enum { C_CALL_LIMIT = 200 };
  (void)L;
  (void)limit;
  return C_CALL_LIMIT;
}

// The allocator serves modules. Lua's own objects are on the collected heap.

static void *allocate(void *data, void *block, size_t old_size, size_t new_size) {
  (void)data;
  (void)old_size;
  if (new_size > 0)
    return realloc(block, new_size);
  free(block);
  return NULL;
}

static lua_Alloc current_allocator = allocate;
static void *allocator_data;

lua_Alloc lua_getallocf(lua_State *L, void **data) {
  (void)L;
  if (data)
    *data = allocator_data;
  return current_allocator;
}

void lua_setallocf(lua_State *L, lua_Alloc allocator, void *data) {
  (void)L;
  current_allocator = allocator;
  allocator_data = data;
}

// The collector.

typedef struct Request {
  const char *option; // of collectgarbage
  uint32_t argument_count;
} Request;

enum { REQUEST_COUNT = LUA_GCINC + 1, REQUEST_ARGUMENT_LIMIT = 3, KILOBYTE = 1024 };

static const Request requests[REQUEST_COUNT] = {
    [LUA_GCSTOP] = {"stop", 0},         [LUA_GCRESTART] = {"restart", 0},       [LUA_GCCOLLECT] = {"collect", 0},
    [LUA_GCCOUNT] = {"count", 0},       [LUA_GCCOUNTB] = {"count", 0},          [LUA_GCSTEP] = {"step", 1},
    [LUA_GCSETPAUSE] = {"setpause", 1}, [LUA_GCSETSTEPMUL] = {"setstepmul", 1}, [LUA_GCISRUNNING] = {"isrunning", 0},
    [LUA_GCGEN] = {"generational", 2},  [LUA_GCINC] = {"incremental", 3}};

// What collectgarbage gave, as lua_gc gives it.
static int answer_to(int what, RhoValue result) {
  if (result == RHO_NIL)
    return -1;
  switch (what) {
  case LUA_GCCOUNT: return (int)rho_as_double(result);
  case LUA_GCCOUNTB: return (int)((int64_t)(rho_as_double(result) * KILOBYTE) % KILOBYTE);
  case LUA_GCSTEP:
  case LUA_GCISRUNNING: return rho_is_truthy(result);
  case LUA_GCGEN:
  case LUA_GCINC: return strcmp(rho_bytes(result), requests[LUA_GCGEN].option) == 0 ? LUA_GCGEN : LUA_GCINC;
  default: return (int)rho_integer_value(result);
  }
}

int lua_gc(lua_State *L, int what, ...) {
  (void)L;
  if (what < 0 || what >= REQUEST_COUNT || !requests[what].option)
    return -1;
  Request request = requests[what];
  RhoValue arguments[1 + REQUEST_ARGUMENT_LIMIT] = {rho_lua_text(request.option)};
  va_list given;
  va_start(given, what);
  for (uint32_t i = 1; i <= request.argument_count; i++)
    arguments[i] = rho_integer(va_arg(given, int));
  va_end(given);
  RhoValue function = (RhoValue)&rho_lua_basic_collectgarbage;
  return answer_to(what, rho_lua_call(function, arguments, 1 + request.argument_count, 0).first);
}

// Warnings.

void lua_setwarnf(lua_State *L, lua_WarnFunction function, void *data) {
  (void)L;
  rho_lua_warner = (RhoWarner){.function = function, .data = data};
}

void lua_warning(lua_State *L, const char *message, int continues) {
  (void)L;
  rho_lua_warn_in_pieces(message, continues);
}
