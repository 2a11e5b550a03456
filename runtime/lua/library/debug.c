// The debug library. It learns of the stack from the records of calls, which a program keeps
// if it mentions a function that needs them. A record without a line is a call by the library.
#include "runtime/lua/library/library.h"
#include "runtime/lua/threads.h"

#include <stdlib.h>

// A long traceback shows this many levels at each end.
enum { FIRST_LEVELS = 10, LAST_LEVELS = 11 };

// One level of a stack: where its function is, and the record of the call of that function.
typedef struct Level {
  const RhoThread *thread;
  RhoLine line; // 0 in a library function
  const RhoCallRecord *call;
  bool exists;
} Level;

static Level next_level(Level level) {
  if (!level.call)
    return (Level){0};
  const RhoCallRecord *earlier = rho_lua_on_stack_of(level.thread, level.call->earlier);
  // The first record of a coroutine is only the call of its body.
  return (Level){level.thread, (RhoLine)level.call->line, earlier, earlier || level.thread == rho_lua_main_thread};
}

// Level 0 is the library function that is running, or that has yielded.
static Level level_of(const RhoCall *call, const RhoThread *thread, int64_t number) {
  bool is_running = thread == rho_lua_running;
  const RhoCallRecord *latest = is_running     ? rho_latest_call
                                : thread->home ? rho_lua_on_stack_of(thread, thread->latest_call)
                                               : NULL;
  Level level = {thread, 0, latest, number >= 0 && (is_running || latest)};
  // A tail call leaves no record.
  if (is_running && call->line && number > 0 && (!latest || latest->line != call->line)) {
    level.line = call->line;
    number--;
  }
  for (; number > 0 && level.exists; number--)
    level = next_level(level);
  return level;
}

RhoLine rho_lua_line_at(const RhoCall *call, int64_t level) {
  Level found = level_of(call, rho_lua_running, level);
  return found.exists ? found.line : 0;
}

// The thread may be given before the other arguments. Sets the number of the first of those.
static const RhoThread *optional_thread(const RhoCall *call, uint32_t *first) {
  *first = 1 + rho_has_shape(rho_argument(call, 1), RHO_THREAD);
  return *first == 2 ? (const RhoThread *)call->arguments[0] : rho_lua_running;
}

static int64_t note_number(RhoLine line, unsigned index) {
  return strtoll(rho_bytes(rho_lua_note_part(line, index)), NULL, 10);
}

// How the caller names the function, such as "local 'f'", or "".
static const char *callee_of(Level level) {
  return rho_bytes(rho_lua_note_part(level.call ? (RhoLine)level.call->line : 0, 1));
}

static void add_level(RhoText *text, Level level) {
  const char *callee = callee_of(level);
  const char *file = level.line ? rho_bytes(rho_lua_chunk_name(level.line)) : NULL;
  rho_lua_add_string(text, rho_lua_format("\n\t%sin ", file ? rho_bytes(rho_lua_where(level.line)) : "[C]: "));
  if (strncmp(callee, "global", strlen("global")) == 0)
    rho_lua_add_string(text, rho_lua_format("function%s", callee + strlen("global")));
  else if (*callee || !file || note_number(level.line, 0) == 0)
    rho_lua_add_string(text, rho_lua_text(*callee ? callee : file ? "main chunk" : "?"));
  else
    rho_lua_add_string(text, rho_lua_format("function <%s:%lld>", file, (long long)note_number(level.line, 0)));
}

static void add_levels(RhoText *text, Level start) {
  size_t count = 0;
  for (Level level = start; level.exists; level = next_level(level))
    count++;
  size_t index = 0;
  for (Level level = start; level.exists; level = next_level(level), index++)
    if (index < FIRST_LEVELS || index + LAST_LEVELS >= count)
      add_level(text, level);
    else if (index == FIRST_LEVELS)
      rho_lua_add_string(text, rho_lua_format("\n\t...\t(skipping %zu levels)", count - FIRST_LEVELS - LAST_LEVELS));
}

RhoValue rho_lua_describe_levels(RhoLine line, bool in_handler) {
  RhoText text = {0};
  Level start = {rho_lua_running, line, rho_latest_call, true};
  add_levels(&text, in_handler ? next_level(start) : start);
  return rho_lua_finish_text(&text);
}

RHO_BUILTIN(debug, traceback) {
  uint32_t first;
  const RhoThread *thread = optional_thread(call, &first);
  RhoValue message = rho_argument(call, first);
  if (message != RHO_NIL && !rho_is_lua_string(message) && !rho_is_lua_number(message))
    return rho_result(message);
  RhoText text = {0};
  if (message != RHO_NIL)
    rho_lua_add_string(&text, rho_lua_concat_2(message, rho_lua_text("\n"), 0));
  rho_lua_add_string(&text, rho_lua_text("stack traceback:"));
  add_levels(&text, level_of(call, thread, rho_lua_optional_integer(call, first + 1, thread == rho_lua_running)));
  if (thread->has_failed)
    rho_lua_add_string(&text, rho_pair_fields(thread->function)[1]);
  return rho_result(rho_lua_finish_text(&text));
}

// getinfo. The note of a function has its first and last line, its number of parameters and whether it takes more.

enum { FIRST_LINE, LAST_LINE, PARAMETER_COUNT, IS_VARIADIC };

static RhoLine site_of_code(RhoValue function) {
  const RhoEntry *entry = rho_entries;
  while (entry->code && (RhoValue)entry->code != rho_fields(function)[0])
    entry++;
  return entry->code || !rho_error_style.loaded_site ? (RhoLine)entry->line : rho_error_style.loaded_site(function);
}

static void describe_source(RhoValue info, RhoLine site) {
  int64_t first_line = site ? note_number(site, FIRST_LINE) : -1;
  rho_lua_set_named(info, "source", rho_lua_text(site ? rho_lua_source_of(site) : "=[C]"));
  rho_lua_set_named(info, "short_src", site ? rho_lua_chunk_name(site) : rho_lua_text("[C]"));
  rho_lua_set_named(info, "what", rho_lua_text(!site ? "C" : first_line ? "Lua" : "main"));
  rho_lua_set_named(info, "linedefined", rho_integer(first_line));
}

static void describe_function(RhoValue info, RhoValue function, const char *wanted) {
  RhoLine site = site_of_code(function);
  if (strchr(wanted, 'S')) {
    describe_source(info, site);
    rho_lua_set_named(info, "lastlinedefined", rho_integer(site ? note_number(site, LAST_LINE) : -1));
  }
  if (strchr(wanted, 'u')) {
    rho_lua_set_named(info, "nparams", rho_integer(note_number(site, PARAMETER_COUNT)));
    rho_lua_set_named(info, "isvararg", rho_boolean(!site || note_number(site, IS_VARIADIC)));
  }
  if (strchr(wanted, 'f'))
    rho_lua_set_named(info, "func", function);
}

static void describe_name(RhoValue info, const char *callee) {
  const char *quote = strchr(callee, '\'');
  rho_lua_set_named(info, "namewhat", rho_lua_string(callee, quote ? (size_t)(quote - callee) - 1 : 0));
  if (quote)
    rho_lua_set_named(info, "name", rho_lua_string(quote + 1, strlen(quote) - 2));
}

RHO_BUILTIN(debug, getinfo) {
  uint32_t first;
  const RhoThread *thread = optional_thread(call, &first);
  const char *wanted = rho_lua_optional_text(call, first + 1, "flnSrtu");
  rho_check_argument(call, first + 1, !wanted[strspn(wanted, "flnSrtuL")], "invalid option");
  RhoValue function = rho_argument(call, first);
  Level level = rho_is_function(function) ? (Level){.exists = true}
                                          : level_of(call, thread, rho_lua_integer_argument(call, first));
  if (!level.exists)
    return rho_result(RHO_NIL);
  RhoValue info = rho_lua_new_table(0);
  if (rho_is_function(function))
    describe_function(info, function, wanted);
  else if (strchr(wanted, 'S'))
    describe_source(info, level.line);
  if (strchr(wanted, 'l'))
    rho_lua_set_named(info, "currentline", rho_integer(level.line ? (int64_t)rho_place_of(level.line).line : -1));
  if (strchr(wanted, 'n'))
    describe_name(info, callee_of(level));
  return rho_result(info);
}

// The rest.

RHO_BUILTIN(debug, getmetatable) { return rho_result(rho_lua_metatable(rho_lua_any_argument(call, 1))); }

RHO_BUILTIN(debug, setmetatable) {
  if (call->count < 2 || (call->arguments[1] != RHO_NIL && !rho_is_table(call->arguments[1])))
    rho_lua_wrong_type(call, 2, "nil or table");
  RhoValue *shared = rho_lua_type_metatable(call->arguments[0]);
  if (shared)
    *shared = call->arguments[1];
  else
    rho_lua_set_metatable(call->arguments[0], call->arguments[1]);
  return rho_result(call->arguments[0]);
}

RHO_BUILTIN(debug, gethook) { return rho_result(RHO_NIL); }

static RhoResults refuse(const RhoCall *call) {
  rho_lua_fail(call->line, "debug.%s is not offered in a compiled program", call->function->name);
}

void rho_lua_open_debug(void) {
  static const RhoBuiltin *const builtins[] = {&rho_lua_debug_traceback,    &rho_lua_debug_getinfo,
                                               &rho_lua_debug_getmetatable, &rho_lua_debug_setmetatable,
                                               &rho_lua_debug_gethook,      NULL};
  static const char *const refused[] = {"debug",        "getlocal",     "setlocal",    "getupvalue",
                                        "setupvalue",   "upvalueid",    "upvaluejoin", "sethook",
                                        "getuservalue", "setuservalue", "getregistry", "setcstacklimit"};
  RhoValue library = rho_lua_new_library("debug", builtins);
  for (size_t i = 0; i < sizeof refused / sizeof *refused; i++)
    rho_lua_set_named(library, refused[i], rho_lua_new_builtin(refuse, refused[i], &library, 0));
}
