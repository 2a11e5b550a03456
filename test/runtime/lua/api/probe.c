// A module for the tests of this folder. Each function uses one part of the C API, and returns what it has seen.
#include <errno.h>
#include <lua5.4/lauxlib.h>
#include <lua5.4/lualib.h>
#include <stdint.h>
#include <string.h>

#define FUNCTION(name) static int name(lua_State *L)
#define INTEGER(value) lua_pushinteger(L, (lua_Integer)(value))
#define ARGUMENT(number) ((int)luaL_checkinteger(L, number))

static int all(lua_State *L) { return lua_gettop(L); }

// Values.

FUNCTION(shuffle) {
  lua_rotate(L, 2, 1);
  lua_rotate(L, 1, -2);
  lua_copy(L, 1, -1);
  lua_settop(L, 7);
  lua_remove(L, 2);
  INTEGER(lua_absindex(L, -2));
  INTEGER(lua_checkstack(L, 5000) + 2 * lua_checkstack(L, 2000000));
  return all(L);
}

FUNCTION(inspect) {
  int is_number, is_integer;
  size_t length;
  lua_pushfstring(L, "%s %d%d%d%d%d%d %I", luaL_typename(L, 1), lua_isnumber(L, 1), lua_isstring(L, 1),
                  lua_isinteger(L, 1), lua_iscfunction(L, 1), lua_isuserdata(L, 1), lua_toboolean(L, 1),
                  (lua_Integer)lua_rawlen(L, 1));
  lua_pushnumber(L, lua_tonumberx(L, 1, &is_number));
  INTEGER(lua_tointegerx(L, 1, &is_integer));
  INTEGER(is_number + 2 * is_integer + 4 * (lua_topointer(L, 1) != NULL));
  const char *text = lua_tolstring(L, 1, &length);
  lua_pushlstring(L, text, length);
  INTEGER(lua_type(L, 1));
  return 6;
}

FUNCTION(formats) {
  lua_pushfstring(L, "%% %s %s %d %I %f %f %c %U %p", "a", NULL, -3, LUA_MININTEGER, 2.0, 0.1, 'x', 0x20acL,
                  (void *)16);
  INTEGER(lua_stringtonumber(L, " 0x10 ") + lua_stringtonumber(L, "1x"));
  luaL_gsub(L, "a.b.c", ".", "::");
  lua_concat(L, 0);
  return all(L);
}

FUNCTION(arith) {
  lua_arith(L, ARGUMENT(1));
  return 1;
}
FUNCTION(concat) {
  lua_concat(L, lua_gettop(L));
  return 1;
}
FUNCTION(length) {
  lua_len(L, 1);
  INTEGER(luaL_len(L, 1));
  return 2;
}
FUNCTION(text) {
  luaL_tolstring(L, 1, NULL);
  return 1;
}
FUNCTION(meta) {
  INTEGER(luaL_getmetafield(L, 1, "__x"));
  INTEGER(luaL_callmeta(L, 1, "__y"));
  return all(L) - 1;
}

FUNCTION(compare) {
  lua_pushfstring(L, "%d%d%d%d%d", lua_rawequal(L, 1, 2), lua_compare(L, 1, 2, LUA_OPEQ),
                  lua_compare(L, 1, 2, LUA_OPLT), lua_compare(L, 1, 2, LUA_OPLE), lua_rawequal(L, 8, 9));
  return 1;
}

FUNCTION(tables) {
  char name[] = "a";
  for (; *name < 'd'; ++*name) {
    INTEGER(*name);
    lua_setfield(L, 1, name);
  }
  INTEGER(1);
  INTEGER(10);
  lua_settable(L, 1);
  INTEGER(20);
  lua_seti(L, 1, 2);
  INTEGER(3);
  INTEGER(30);
  lua_rawset(L, 1);
  INTEGER(40);
  lua_rawseti(L, 1, 4);
  INTEGER(50);
  lua_rawsetp(L, 1, name);
  INTEGER(60);
  lua_setglobal(L, "from_c");
  INTEGER(lua_getfield(L, 1, "b"));
  lua_getfield(L, 1, "none");
  INTEGER(1);
  lua_gettable(L, 1);
  lua_geti(L, 1, 2);
  INTEGER(3);
  lua_rawget(L, 1);
  lua_rawgeti(L, 1, 4);
  lua_rawgetp(L, 1, name);
  lua_getglobal(L, "from_c");
  lua_Integer sum = 0;
  for (lua_pushnil(L); lua_next(L, 1); lua_pop(L, 1))
    sum += lua_tointeger(L, -1);
  INTEGER(sum);
  INTEGER(luaL_getsubtable(L, 1, "sub"));
  lua_remove(L, -2);
  INTEGER(lua_getmetatable(L, -1));
  return all(L) - 1;
}

FUNCTION(references) {
  lua_newtable(L);
  int made[4];
  for (int i = 0; i < 3; i++) {
    INTEGER(i);
    made[i] = luaL_ref(L, 1);
  }
  luaL_unref(L, 1, made[1]);
  INTEGER(9);
  made[3] = luaL_ref(L, 1);
  lua_pushnil(L);
  INTEGER(luaL_ref(L, 1));
  for (int i = 0; i < 4; i++) {
    INTEGER(made[i] == made[1]);
    lua_rawgeti(L, 1, made[i]);
  }
  return all(L) - 1;
}

FUNCTION(buffer) {
  luaL_Buffer b;
  luaL_buffinit(L, &b);
  for (int i = 0; i < 300; i++) {
    luaL_addchar(&b, '<');
    luaL_addstring(&b, "ab");
    luaL_addlstring(&b, "c\0d", 3);
    lua_pushvalue(L, 1);
    lua_call(L, 0, 1);
    luaL_addvalue(&b);
    memcpy(luaL_prepbuffer(&b), ">>", 2);
    luaL_addsize(&b, 2);
    luaL_buffsub(&b, 1);
  }
  luaL_addgsub(&b, "x-y", "-", "+");
  luaL_pushresult(&b);
  memset(luaL_buffinitsize(L, &b, 3000), 'z', 3000);
  luaL_pushresultsize(&b, 2);
  return all(L) - 1;
}

FUNCTION(check) {
  static const char *const words[] = {"one", "two", NULL};
  luaL_checkany(L, 1);
  lua_settop(L, 8);
  INTEGER(luaL_checkinteger(L, 1));
  lua_pushnumber(L, luaL_checknumber(L, 2));
  lua_pushstring(L, luaL_checkstring(L, 3));
  INTEGER(luaL_checkoption(L, 4, "two", words));
  INTEGER(luaL_optinteger(L, 5, 5));
  lua_pushnumber(L, luaL_optnumber(L, 6, 6));
  lua_pushstring(L, luaL_optstring(L, 7, "seven"));
  luaL_checktype(L, 8, LUA_TNIL);
  return 7;
}

FUNCTION(results) {
  errno = ENOENT;
  luaL_fileresult(L, 0, "f");
  errno = 0;
  luaL_execresult(L, 256);
  return all(L);
}

// Userdata and closures.

FUNCTION(light) {
  lua_pushlightuserdata(L, (void *)lua_tointeger(L, 1));
  INTEGER(lua_touserdata(L, -1));
  return 2;
}
FUNCTION(unbox) {
  INTEGER(*(int *)luaL_checkudata(L, 1, "Box"));
  INTEGER(!luaL_testudata(L, 1, "FILE*"));
  return 2;
}

FUNCTION(box) {
  *(int *)lua_newuserdatauv(L, sizeof(int), 2) = ARGUMENT(1);
  luaL_setmetatable(L, "Box");
  lua_pushfstring(L, "held %d", ARGUMENT(1));
  INTEGER(lua_setiuservalue(L, 2, 2));
  INTEGER(lua_getiuservalue(L, 2, 3));
  lua_getiuservalue(L, 2, 2);
  return all(L) - 1;
}

FUNCTION(append) {
  lua_pushvalue(L, lua_upvalueindex(1));
  lua_pushvalue(L, 1);
  lua_concat(L, 2);
  lua_copy(L, -1, lua_upvalueindex(1));
  INTEGER(lua_type(L, lua_upvalueindex(2)));
  return 2;
}

FUNCTION(closure) {
  lua_pushcclosure(L, append, 1);
  return 1;
}
FUNCTION(again) {
  lua_pushcfunction(L, lua_tocfunction(L, 1));
  return 1;
}
FUNCTION(directly) {
  lua_CFunction f = lua_tocfunction(L, 1);
  lua_remove(L, 1);
  return f(L);
}
FUNCTION(close_own) {
  fclose(((luaL_Stream *)lua_touserdata(L, 1))->f);
  lua_pushliteral(L, "own");
  return 1;
}

FUNCTION(own_file) {
  *(luaL_Stream *)lua_newuserdatauv(L, sizeof(luaL_Stream), 0) = (luaL_Stream){tmpfile(), close_own};
  luaL_setmetatable(L, LUA_FILEHANDLE);
  return 1;
}

FUNCTION(close_file) {
  luaL_Stream *stream = luaL_checkudata(L, 1, LUA_FILEHANDLE);
  fputs("from C", stream->f);
  lua_CFunction closer = stream->closef;
  stream->closef = NULL;
  return closer(L);
}

// Calls, errors and yields.

FUNCTION(call) {
  lua_call(L, lua_gettop(L) - 2, ARGUMENT(1));
  return all(L) - 1;
}
FUNCTION(protect) {
  INTEGER(lua_pcall(L, lua_gettop(L) - 2, LUA_MULTRET, lua_isnil(L, 1) ? 0 : 1));
  return all(L) - 1;
}
FUNCTION(fail) { return lua_isstring(L, 1) ? luaL_error(L, "<%s>", lua_tostring(L, 1)) : lua_error(L); }
FUNCTION(crowd) {
  luaL_checkstack(L, 2000000, "crowd");
  return 0;
}

FUNCTION(closing) {
  for (int i = 2; i <= 5; i++)
    lua_toclose(L, i);
  lua_settop(L, 4);
  lua_closeslot(L, 4);
  lua_pushvalue(L, 1);
  lua_call(L, 0, 1);
  return 2;
}

static int go_on(lua_State *L, int status, lua_KContext context) {
  lua_pushfstring(L, "status %d, context %d", status, (int)context);
  return context == 1 ? lua_yieldk(L, 1, 2, go_on) : all(L);
}

FUNCTION(yield) { return lua_yield(L, 1); }
FUNCTION(yield_twice) {
  lua_yieldk(L, 1, 1, go_on);
  return luaL_error(L, "never");
}
FUNCTION(call_on) {
  lua_callk(L, 0, 2, 3, go_on);
  return go_on(L, -1, 0);
}
FUNCTION(protect_on) { return go_on(L, lua_pcallk(L, 0, 2, 0, 4, go_on), 0); }
FUNCTION(yieldable) {
  INTEGER(lua_isyieldable(L));
  INTEGER(lua_pushthread(L));
  lua_remove(L, -2);
  return 2;
}

FUNCTION(thread) {
  *(int *)lua_getextraspace(L) = 77;
  lua_State *made = lua_newthread(L);
  lua_insert(L, 1);
  lua_xmove(L, made, lua_gettop(L) - 1);
  INTEGER(*(int *)lua_getextraspace(made));
  return 2;
}

FUNCTION(give) {
  lua_xmove(L, lua_tothread(L, 1), 1);
  return 0;
}

FUNCTION(resume) {
  lua_State *other = lua_tothread(L, 1);
  int count = lua_gettop(L) - 1;
  lua_xmove(L, other, count);
  int status = lua_resume(other, L, count, &count);
  INTEGER(status);
  INTEGER(lua_status(other));
  lua_xmove(other, L, status > LUA_YIELD ? 1 : count);
  return all(L) - 1;
}

FUNCTION(reset) {
  INTEGER(lua_resetthread(lua_tothread(L, 1)));
  lua_settop(lua_tothread(L, 1), 0);
  return 1;
}

FUNCTION(call_in) {
  lua_State *other = lua_tothread(L, 1);
  lua_xmove(L, other, 2);
  INTEGER(lua_pcall(other, 1, 1, 0));
  lua_xmove(other, L, 1);
  return 2;
}

// Loading, and the whole state.

static const char *read_byte(lua_State *L, void *data, size_t *size) {
  const char **next = data;
  (void)L;
  *size = **next != 0;
  return (*next)++;
}

FUNCTION(load) {
  const char *source = lua_tostring(L, 1);
  INTEGER(luaL_loadstring(L, source));
  lua_remove(L, -2);
  INTEGER(luaL_loadfile(L, source));
  lua_remove(L, -2);
  INTEGER(lua_load(L, read_byte, &source, "=bytes", "t"));
  return 4;
}

static int write_chunk(lua_State *L, const void *bytes, size_t size, void *data) {
  (void)L;
  return fwrite(bytes, 1, size, data) != size;
}

FUNCTION(reload) {
  char bytes[4000];
  FILE *file = fmemopen(bytes, sizeof bytes, "w");
  lua_dump(L, write_chunk, file, 0);
  size_t size = (size_t)ftell(file);
  fclose(file);
  luaL_loadbufferx(L, bytes, size, "copy", "b");
  return 1;
}

enum { WARNINGS_SIZE = 99 };

static void note_warning(void *data, const char *piece, int continues) {
  size_t used = strlen(data);
  snprintf((char *)data + used, WARNINGS_SIZE - used, "%s%c", piece, continues ? '+' : '.');
}

FUNCTION(whole) {
  static char warnings[WARNINGS_SIZE];
  void *data;
  lua_Alloc allocate = lua_getallocf(L, &data);
  lua_setallocf(L, allocate, data);
  char *block = memcpy(allocate(data, NULL, 0, 9), "block", sizeof "block");
  lua_pushstring(L, block);
  allocate(data, block, 9, 0);
  lua_setwarnf(L, note_warning, warnings);
  lua_warning(L, "a", 1);
  (void)luaL_dostring(L, "warn('b', 'c')");
  lua_pushstring(L, warnings);
  lua_pushnumber(L, lua_version(L));
  INTEGER(lua_gc(L, LUA_GCSTOP));
  INTEGER(lua_gc(L, LUA_GCISRUNNING));
  INTEGER(lua_gc(L, LUA_GCRESTART));
  INTEGER(lua_gc(L, LUA_GCCOLLECT));
  INTEGER(lua_gc(L, LUA_GCCOUNT) > 0);
  INTEGER(lua_gc(L, 99));
  lua_gc(L, LUA_GCINC, 0, 0, 0);
  INTEGER(lua_gc(L, LUA_GCGEN, 0, 0));
  lua_atpanic(L, all);
  INTEGER(lua_atpanic(L, NULL) == all);
  INTEGER(lua_setcstacklimit(L, 5));
  INTEGER(lua_ident[0]);
  luaL_openlibs(L);
  luaL_requiref(L, "maths", luaopen_math, 1);
  lua_pop(L, 1);
  return all(L);
}

// Debugging.

FUNCTION(info) {
  lua_Debug d;
  if (!lua_getstack(L, ARGUMENT(1), &d))
    return 0;
  lua_getinfo(L, "Slnutf", &d);
  lua_pushfstring(L, "%s %s %s %d %d-%d %d %d %d %d", d.what, d.namewhat, d.name, d.currentline, d.linedefined,
                  d.lastlinedefined, d.nups, d.nparams, d.isvararg, d.istailcall);
  lua_insert(L, -2);
  INTEGER(lua_getinfo(L, ">X", &d));
  return 2;
}

FUNCTION(trace) {
  luaL_traceback(L, L, "here", 1);
  return 1;
}

FUNCTION(locals) {
  lua_Debug d;
  lua_getstack(L, 1, &d);
  lua_pushstring(L, lua_getlocal(L, &d, 1));
  INTEGER(99);
  lua_pushstring(L, lua_setlocal(L, &d, 1));
  return 3;
}

FUNCTION(upvalues) {
  lua_pushstring(L, lua_getupvalue(L, 1, 1));
  INTEGER(lua_upvalueid(L, 1, 1) == lua_upvalueid(L, 2, 1));
  lua_upvaluejoin(L, 1, 1, 2, 1);
  INTEGER(lua_upvalueid(L, 1, 1) == lua_upvalueid(L, 2, 1));
  INTEGER(7);
  lua_pushstring(L, lua_setupvalue(L, 1, 1));
  return 5;
}

static void yield_at_line(lua_State *L, lua_Debug *d) {
  lua_getinfo(L, "l", d);
  INTEGER(d->currentline);
  lua_setglobal(L, "line");
  lua_yield(L, 0);
}

FUNCTION(step) {
  lua_State *other = lua_tothread(L, 1);
  lua_sethook(other, yield_at_line, LUA_MASKLINE, 3);
  INTEGER(lua_gethook(other) == yield_at_line);
  INTEGER(lua_gethookmask(other));
  INTEGER(lua_gethookcount(other));
  return 3;
}

#define ROW(name) {#name, name}

// NOLINTNEXTLINE(misc-use-internal-linkage): `require` finds it by name
int luaopen_probe(lua_State *L) {
  static const luaL_Reg rows[] = {
      ROW(all),      ROW(shuffle),     ROW(inspect),  ROW(formats),    ROW(arith),      ROW(concat), ROW(length),
      ROW(text),     ROW(meta),        ROW(compare),  ROW(tables),     ROW(references), ROW(buffer), ROW(check),
      ROW(results),  ROW(light),       ROW(unbox),    ROW(box),        ROW(closure),    ROW(again),  ROW(directly),
      ROW(own_file), ROW(close_file),  ROW(call),     ROW(protect),    ROW(fail),       ROW(crowd),  ROW(closing),
      ROW(yield),    ROW(yield_twice), ROW(call_on),  ROW(protect_on), ROW(yieldable),  ROW(thread), ROW(give),
      ROW(resume),   ROW(reset),       ROW(call_in),  ROW(load),       ROW(reload),     ROW(whole),  ROW(info),
      ROW(trace),    ROW(locals),      ROW(upvalues), ROW(step),       {NULL, NULL}};
  luaL_newlib(L, rows);
  luaL_newmetatable(L, "Box");
  lua_setfield(L, -2, "Box");
  return 1;
}
