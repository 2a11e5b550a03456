// Walks the records of calls; see RhoCallRecord. A record says where its call was made, so a level has its function
// from one record, and its line from the one after.
#include "runtime/lua/levels.h"

#include "runtime/core/memory.h"
#include "runtime/core/primitives.h"

#include <assert.h>
#include <stdlib.h>

// Functions.

static RhoEntry *entries_by_code;
static size_t entry_count;

static int compare_entries(const void *left, const void *right) {
  uintptr_t a = (uintptr_t)((const RhoEntry *)left)->code;
  uintptr_t b = (uintptr_t)((const RhoEntry *)right)->code;
  return (a > b) - (a < b);
}

// Only the linker knows the addresses, so the table is sorted when it is first needed.
static void sort_entries(void) {
  while (rho_entries[entry_count].code)
    entry_count++;
  size_t size = (entry_count + 1) * sizeof(RhoEntry);
  entries_by_code = memcpy(rho_resize(NULL, size), rho_entries, size);
  qsort(entries_by_code, entry_count, sizeof(RhoEntry), compare_entries);
}

RhoLine rho_lua_site_of_function(RhoValue function) {
  if (!rho_is_function(function))
    return 0;
  if (!entries_by_code)
    sort_entries();
  RhoEntry wanted = {.code = rho_code_of(function)};
  const RhoEntry *entry = bsearch(&wanted, entries_by_code, entry_count, sizeof(RhoEntry), compare_entries);
  if (entry)
    return (RhoLine)entry->line;
  return rho_error_style.loaded_site ? rho_error_style.loaded_site(function) : 0;
}

static bool is_library_function(RhoValue function) {
  return rho_is_function(function) && !rho_lua_site_of_function(function);
}

// Levels.

static RhoLevel level_of_call(const RhoThread *thread, const RhoCallRecord *call, RhoLine line) {
  // Beneath the main chunk lies the runtime, which counts as a library function.
  if (!call)
    return (RhoLevel){.exists = thread == rho_lua_main_thread, .thread = thread, .function = RHO_NIL, .line = line};
  RhoLevel level = {.exists = true, .thread = thread, .call = call, .function = call->callee, .line = line};
  if (call->has_tail_call && !line && is_library_function(call->callee))
    level.shares_call_with_next = true;
  else
    level.is_tail_call = call->has_tail_call;
  return level;
}

RhoLevel rho_lua_next_level(RhoLevel level) {
  assert(level.exists);
  const RhoCallRecord *call = level.call;
  if (!call)
    return (RhoLevel){.exists = false};
  if (!level.shares_call_with_next)
    return level_of_call(level.thread, rho_lua_on_stack_of(level.thread, call->earlier), call->line);
  return (RhoLevel){.exists = true,
                    .thread = level.thread,
                    .call = call,
                    .function = call->tail_caller,
                    .line = call->tail_line,
                    .is_tail_call = call->had_tail_call};
}

RhoLevel rho_lua_innermost_level(RhoLine line) { return level_of_call(rho_lua_running, rho_latest_call, line); }

RhoLevel rho_lua_level(const RhoThread *thread, int64_t number) {
  RhoLevel level = {.exists = false};
  if (number < 0)
    return level;
  if (thread == rho_lua_running)
    level = rho_lua_innermost_level(0);
  else if (thread->home)
    level = level_of_call(thread, rho_lua_on_stack_of(thread, thread->latest_call), 0);
  for (; number > 0 && level.exists; number--)
    level = rho_lua_next_level(level);
  return level;
}

bool rho_lua_is_in_library_call(RhoLine line) {
  const RhoCallRecord *call = rho_latest_call;
  if (!call || !is_library_function(call->callee))
    return false;
  RhoLine called_from = call->has_tail_call ? call->tail_line : call->line;
  return called_from == line;
}

// Names.

static RhoLevelName named(const char *kind, const char *name) {
  return (RhoLevelName){kind, {name, (int)strlen(name)}};
}

static RhoLevelName name_at_site(RhoLine site) {
  RhoLuaOrigin origin = rho_lua_operand_origin(site, 0);
  return (RhoLevelName){rho_lua_origin_word(origin.kind), {origin.name, origin.name_length}};
}

RhoLevelName rho_lua_name_of_level(RhoLevel level) {
#define EVENT_NAME(enumerator, name) [RHO_ON_##enumerator] = #name,
  static const char *const event_names[] = {RHO_EVENTS(EVENT_NAME)};
#undef EVENT_NAME
  const RhoCallRecord *call = level.call;
  if (!call || level.is_tail_call)
    return named("", "");
  if (level.shares_call_with_next)
    return name_at_site(call->tail_line);
  switch (call->reason) {
  case RHO_CALLED_BY_SOURCE: return name_at_site(call->line);
  case RHO_CALLED_BY_LIBRARY: return named("", "");
  case RHO_CALLED_AS_HOOK: return named("hook", "?");
  case RHO_CALLED_FOR_EVENT + RHO_ON_GC: return named("metamethod", "__gc");
  default:
    // A metamethod has a name only if Lua code set it off.
    if (!call->line)
      return named("", "");
    return named("metamethod", event_names[call->reason - RHO_CALLED_FOR_EVENT]);
  }
}
