// The debug interface: levels of a stack, their local variables, upvalues and dumps. The debug library has the answers.
#include "runtime/lua/library/debug.h"

#include "runtime/core/primitives.h"
#include "runtime/lua/api/state.h"
#include "runtime/lua/library/dump.h"
#include "runtime/lua/locals.h"

// C may keep the names that it is given, so each distinct one stays in this table.
static RHO_ROOT RhoValue kept_names;

static RhoValue keep(RhoValue string) {
  if (!kept_names)
    kept_names = rho_lua_new_table(0);
  RhoValue kept = rho_lua_raw_get(kept_names, string);
  if (kept != RHO_NIL)
    return kept;
  rho_lua_raw_set(kept_names, string, string, 0);
  return string;
}

// Takes null too.
static const char *keep_text(const char *text) { return text ? rho_bytes(keep(rho_lua_text(text))) : NULL; }

// Levels. The private part of a lua_Debug is the number of its level.

RhoLevel rho_lua_level_of_state(const lua_State *L, int number) {
  const RhoThread *thread = L == rho_current_state() ? rho_lua_running : L->thread;
  if (thread != rho_lua_running || !rho_is_in_hook(L) || number < 0)
    return rho_lua_level(thread, number);
  // A hook in C has no level of its own.
  RhoLevel level = rho_lua_innermost_level(thread->hook.call->line);
  for (; number > 0 && level.exists; number--)
    level = rho_lua_next_level(level);
  return level;
}

static RhoLevel level_of_record(const lua_State *L, const lua_Debug *record) {
  return rho_lua_level_of_state(L, (int)(intptr_t)record->i_ci);
}

int lua_getstack(lua_State *L, int level, lua_Debug *record) {
  record->i_ci = (struct CallInfo *)(intptr_t)level;
  return rho_lua_level_of_state(L, level).exists;
}

void luaL_traceback(lua_State *L, lua_State *subject, const char *message, int level) {
  const char *levels = rho_bytes(rho_lua_traceback(subject->thread, level));
  if (message)
    lua_pushfstring(L, "%s\n%s", message, levels);
  else
    lua_pushstring(L, levels);
}

// lua_getinfo copies from the table of debug.getinfo.

static int integer_in(RhoValue info, const char *name) {
  return (int)rho_integer_value(rho_lua_raw_get_named(info, name));
}
static char flag_in(RhoValue info, const char *name) { return (char)rho_is_truthy(rho_lua_raw_get_named(info, name)); }

static const char *text_in(RhoValue info, const char *name) {
  RhoValue string = rho_lua_raw_get_named(info, name);
  return string == RHO_NIL ? NULL : rho_bytes(keep(string));
}

// Returns whether there is such an option.
static bool copy_option(lua_Debug *record, RhoValue info, char option) {
  switch (option) {
  case 'S':
    record->source = text_in(info, "source");
    record->srclen = rho_length(rho_lua_raw_get_named(info, "source"));
    snprintf(record->short_src, sizeof record->short_src, "%s", rho_bytes(rho_lua_raw_get_named(info, "short_src")));
    record->linedefined = integer_in(info, "linedefined");
    record->lastlinedefined = integer_in(info, "lastlinedefined");
    record->what = text_in(info, "what");
    return true;
  case 'l': record->currentline = integer_in(info, "currentline"); return true;
  case 'u':
    record->nups = (unsigned char)integer_in(info, "nups");
    record->nparams = (unsigned char)integer_in(info, "nparams");
    record->isvararg = flag_in(info, "isvararg");
    return true;
  case 'n':
    record->name = text_in(info, "name");
    record->namewhat = text_in(info, "namewhat");
    return true;
  case 'r':
    record->ftransfer = (unsigned short)integer_in(info, "ftransfer");
    record->ntransfer = (unsigned short)integer_in(info, "ntransfer");
    return true;
  case 't': record->istailcall = flag_in(info, "istailcall"); return true;
  default: return option == 'f' || option == 'L';
  }
}

int lua_getinfo(lua_State *L, const char *options, lua_Debug *record) {
  RhoLevel level;
  if (*options == '>') {
    level = (RhoLevel){.exists = true, .function = rho_pop(L)};
    options++;
  } else {
    level = level_of_record(L, record);
  }
  RhoValue info = rho_lua_describe_level(level, options);
  bool is_valid = true;
  for (const char *option = options; *option; option++)
    is_valid &= copy_option(record, info, *option);
  if (strchr(options, 'f'))
    rho_push(L, rho_lua_raw_get_named(info, "func"));
  if (strchr(options, 'L'))
    rho_push(L, rho_lua_raw_get_named(info, "activelines"));
  return is_valid;
}

// Local variables.

static RhoLevel level_with_locals(lua_State *L, const lua_Debug *record) {
  RhoLevel level = level_of_record(L, record);
  if (rho_lua_is_unwatched(level.function))
    luaL_error(L, "C can reach the locals of compiled code only if that is compiled with --debug-library");
  return level;
}

const char *lua_getlocal(lua_State *L, const lua_Debug *record, int number) {
  if (!record) {
    RhoValue name = rho_lua_parameter_name(L->top[-1], number);
    return name == RHO_NIL ? NULL : rho_bytes(keep(name));
  }
  RhoValue value;
  const char *name = rho_lua_get_local(level_with_locals(L, record), number, &value);
  if (name)
    rho_push(L, value);
  return keep_text(name);
}

const char *lua_setlocal(lua_State *L, const lua_Debug *record, int number) {
  const char *name = rho_lua_set_local(level_with_locals(L, record), number, L->top[-1]);
  if (name)
    rho_pop(L);
  return keep_text(name);
}

// Upvalues.

static const char *name_of(RhoUpvalue upvalue) {
  return rho_bytes(keep(rho_lua_string(upvalue.name.bytes, (size_t)upvalue.name.length)));
}

const char *lua_getupvalue(lua_State *L, int index, int number) {
  RhoUpvalue upvalue = rho_lua_find_upvalue(rho_value_at(L, index), number);
  if (!upvalue.address)
    return NULL;
  rho_push(L, *upvalue.address);
  return name_of(upvalue);
}

const char *lua_setupvalue(lua_State *L, int index, int number) {
  RhoUpvalue upvalue = rho_lua_find_upvalue(rho_value_at(L, index), number);
  if (!upvalue.address || upvalue.is_fixed)
    return NULL;
  rho_store(upvalue.holder, upvalue.address, rho_pop(L));
  return name_of(upvalue);
}

void *lua_upvalueid(lua_State *L, int index, int number) {
  return rho_lua_find_upvalue(rho_value_at(L, index), number).address;
}

void lua_upvaluejoin(lua_State *L, int index, int number, int other_index, int other_number) {
  rho_lua_join_upvalues(rho_value_at(L, index), number, rho_value_at(L, other_index), other_number);
}

int lua_dump(lua_State *L, lua_Writer writer, void *data, int strips) {
  RhoValue chunk = rho_lua_dump(L->top[-1], strips);
  if (chunk == RHO_NIL)
    return 1;
  int status = writer(L, rho_bytes(chunk), rho_length(chunk), data);
  rho_keep_alive(chunk);
  return status;
}
