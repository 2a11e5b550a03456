// luaL_Buffer. Its bytes are at first in the structure itself, and then in a userdata. A buffer takes one slot of the
// stack, which keeps that userdata alive, and which is on top whenever the module uses the buffer.
#include "runtime/lua/api/state.h"

void luaL_buffinit(lua_State *L, luaL_Buffer *buffer) {
  buffer->L = L;
  buffer->b = buffer->init.b;
  buffer->size = sizeof buffer->init.b;
  buffer->n = 0;
  lua_pushlightuserdata(L, buffer);
}

__attribute__((noinline)) static void grow(luaL_Buffer *buffer, size_t more, int index) {
  if (more > SIZE_MAX - buffer->n)
    luaL_error(buffer->L, "buffer too large");
  size_t size = 2 * buffer->size;
  if (size < buffer->n + more)
    size = buffer->n + more;
  RhoValue userdata = rho_lua_new_userdata(size, 0);
  buffer->b = memcpy(rho_block(userdata), buffer->b, buffer->n);
  buffer->size = size;
  rho_lua_store_at(buffer->L, index, userdata);
}

// `index` is that of the buffer's slot.
static inline char *prepare(luaL_Buffer *buffer, size_t more, int index) {
  if (buffer->size - buffer->n < more)
    grow(buffer, more, index);
  return buffer->b + buffer->n;
}

static inline void add(luaL_Buffer *buffer, const char *bytes, size_t length, int index) {
  if (length == 0)
    return;
  memcpy(prepare(buffer, length, index), bytes, length);
  luaL_addsize(buffer, length);
}

char *luaL_prepbuffsize(luaL_Buffer *buffer, size_t size) { return prepare(buffer, size, -1); }

char *luaL_buffinitsize(lua_State *L, luaL_Buffer *buffer, size_t size) {
  luaL_buffinit(L, buffer);
  return luaL_prepbuffsize(buffer, size);
}

void luaL_addlstring(luaL_Buffer *buffer, const char *bytes, size_t length) { add(buffer, bytes, length, -1); }
void luaL_addstring(luaL_Buffer *buffer, const char *text) { add(buffer, text, strlen(text), -1); }

void luaL_addvalue(luaL_Buffer *buffer) {
  size_t length;
  const char *bytes = lua_tolstring(buffer->L, -1, &length);
  add(buffer, bytes, length, -2);
  rho_pop(buffer->L);
}

void luaL_pushresult(luaL_Buffer *buffer) {
  lua_State *L = buffer->L;
  lua_pushlstring(L, buffer->b, buffer->n);
  RhoValue string = rho_pop(L);
  L->top[-1] = string;
}

void luaL_pushresultsize(luaL_Buffer *buffer, size_t size) {
  luaL_addsize(buffer, size);
  luaL_pushresult(buffer);
}

void luaL_addgsub(luaL_Buffer *buffer, const char *text, const char *old, const char *new) {
  while (*old) {
    const char *found = strstr(text, old);
    if (!found)
      break;
    luaL_addlstring(buffer, text, (size_t)(found - text));
    luaL_addstring(buffer, new);
    text = found + strlen(old);
  }
  luaL_addstring(buffer, text);
}

const char *luaL_gsub(lua_State *L, const char *text, const char *old, const char *new) {
  luaL_Buffer buffer;
  luaL_buffinit(L, &buffer);
  luaL_addgsub(&buffer, text, old, new);
  luaL_pushresult(&buffer);
  return lua_tostring(L, -1);
}
