// The debug library. It learns of the stack from the records of calls, which a program keeps
// if it mentions a function that needs them. A record without a line is a call by the library.
#include "runtime/core/primitives.h"
#include "runtime/lua/library/library.h"
#include "runtime/lua/threads.h"

#include <assert.h>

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
  assert(level.exists);
  if (!level.call)
    return (Level){.exists = false};
  const RhoCallRecord *earlier = rho_lua_on_stack_of(level.thread, level.call->earlier);
  // The first record of a coroutine is only the call of its body.
  bool exists = earlier || level.thread == rho_lua_main_thread;
  return (Level){.thread = level.thread, .line = (RhoLine)level.call->line, .call = earlier, .exists = exists};
}

// Returns null if the thread has no call under way.
static const RhoCallRecord *latest_call_of(const RhoThread *thread) {
  if (thread == rho_lua_running)
    return rho_latest_call;
  if (!thread->home)
    return NULL;
  return rho_lua_on_stack_of(thread, thread->latest_call);
}

// Level 0 is the library function that is running, or that has yielded.
static Level level_of(const RhoCall *call, const RhoThread *thread, int64_t number) {
  bool is_running = thread == rho_lua_running;
  const RhoCallRecord *latest = latest_call_of(thread);
  Level level = {.thread = thread, .call = latest, .exists = number >= 0 && (is_running || latest)};
  // A tail call leaves no record.
  bool is_tail_call = is_running && call->line && (!latest || latest->line != call->line);
  if (is_tail_call && number > 0) {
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
  RhoValue given = rho_argument(call, 1);
  if (rho_has_shape(given, RHO_THREAD)) {
    *first = 2;
    return (const RhoThread *)given;
  }
  *first = 1;
  return rho_lua_running;
}

// How the caller names the function.
static RhoLuaOrigin callee_of(Level level) {
  RhoLine site = level.call ? (RhoLine)level.call->line : 0;
  return rho_lua_operand_origin(site, 0);
}

// 0 in a chunk.
static uint32_t function_line_of(RhoLine site) { return rho_lua_read_function_line(rho_place_of(site).note); }

// Tracebacks.

static RhoValue function_phrase(Level level) {
  RhoLuaOrigin callee = callee_of(level);
  if (callee.kind == RHO_ORIGIN_GLOBAL)
    return rho_lua_format("function '%.*s'", callee.name_length, callee.name);
  if (callee.kind != RHO_ORIGIN_UNKNOWN)
    return rho_lua_text(rho_lua_describe_origin(callee));
  if (!level.line)
    return rho_lua_text("?");
  uint32_t first_line = function_line_of(level.line);
  if (first_line == 0)
    return rho_lua_text("main chunk");
  return rho_lua_format("function <%s:%u>", rho_bytes(rho_lua_chunk_name(level.line)), first_line);
}

static void add_level(RhoText *text, Level level) {
  const char *where = level.line ? rho_bytes(rho_lua_where(level.line)) : "[C]: ";
  rho_lua_add_string(text, rho_lua_format("\n\t%sin ", where));
  rho_lua_add_string(text, function_phrase(level));
}

static void add_levels(RhoText *text, Level start) {
  size_t count = 0;
  for (Level level = start; level.exists; level = next_level(level))
    count++;
  Level level = start;
  for (size_t i = 0; i < count; i++) {
    if (i < FIRST_LEVELS || i + LAST_LEVELS >= count)
      add_level(text, level);
    else if (i == FIRST_LEVELS)
      rho_lua_add_string(text, rho_lua_format("\n\t...\t(skipping %zu levels)", count - FIRST_LEVELS - LAST_LEVELS));
    level = next_level(level);
  }
}

RhoValue rho_lua_describe_levels(RhoLine line, bool in_handler) {
  Level start = {.thread = rho_lua_running, .line = line, .call = rho_latest_call, .exists = true};
  if (in_handler)
    start = next_level(start);
  RhoText text = {0};
  add_levels(&text, start);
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
  int64_t usual_start = thread == rho_lua_running ? 1 : 0;
  int64_t start = rho_lua_optional_integer(call, first + 1, usual_start);
  add_levels(&text, level_of(call, thread, start));
  if (thread->has_failed)
    rho_lua_add_string(&text, rho_pair_fields(thread->function)[RHO_PAIR_TAIL]);
  return rho_result(rho_lua_finish_text(&text));
}

// getinfo. The site 0 stands for a library function.

// What getinfo gives for a line of a library function.
enum { NO_LINE = -1 };

static RhoLine site_of_function(RhoValue function) {
  for (const RhoEntry *entry = rho_entries; entry->code; entry++)
    if (entry->code == rho_code_of(function))
      return (RhoLine)entry->line;
  return rho_error_style.loaded_site ? rho_error_style.loaded_site(function) : 0;
}

static void describe_library_source(RhoValue info) {
  rho_lua_set_named(info, "source", rho_lua_text("=[C]"));
  rho_lua_set_named(info, "short_src", rho_lua_text("[C]"));
  rho_lua_set_named(info, "what", rho_lua_text("C"));
  rho_lua_set_named(info, "linedefined", rho_integer(NO_LINE));
}

static void describe_source(RhoValue info, RhoLine site) {
  if (!site) {
    describe_library_source(info);
    return;
  }
  uint32_t first_line = function_line_of(site);
  rho_lua_set_named(info, "source", rho_lua_text(rho_lua_source_of(site)));
  rho_lua_set_named(info, "short_src", rho_lua_chunk_name(site));
  rho_lua_set_named(info, "what", rho_lua_text(first_line ? "Lua" : "main"));
  rho_lua_set_named(info, "linedefined", rho_integer(first_line));
}

static void describe_function(RhoValue info, RhoValue function, const char *wanted) {
  RhoLine site = site_of_function(function);
  RhoLuaFunctionNote note = rho_lua_read_function_note(rho_place_of(site).note);
  if (strchr(wanted, 'S')) {
    describe_source(info, site);
    rho_lua_set_named(info, "lastlinedefined", rho_integer(site ? (int64_t)note.last_line : NO_LINE));
  }
  if (strchr(wanted, 'u')) {
    rho_lua_set_named(info, "nparams", rho_integer(note.parameter_count));
    rho_lua_set_named(info, "isvararg", rho_boolean(!site || note.is_variadic));
  }
  if (strchr(wanted, 'f'))
    rho_lua_set_named(info, "func", function);
}

static void describe_name(RhoValue info, RhoLuaOrigin callee) {
  const char *word = rho_lua_origin_word(callee.kind);
  rho_lua_set_named(info, "namewhat", rho_lua_text(word));
  if (*word)
    rho_lua_set_named(info, "name", rho_lua_string(callee.name, (size_t)callee.name_length));
}

RHO_BUILTIN(debug, getinfo) {
  uint32_t first;
  const RhoThread *thread = optional_thread(call, &first);
  const char *wanted = rho_lua_optional_text(call, first + 1, "flnSrtu");
  rho_check_argument(call, first + 1, strspn(wanted, "flnSrtuL") == strlen(wanted), "invalid option");
  RhoValue subject = rho_argument(call, first); // a function, or the number of a level
  Level level = {.exists = true};
  if (!rho_is_function(subject))
    level = level_of(call, thread, rho_lua_integer_argument(call, first));
  if (!level.exists)
    return rho_result(RHO_NIL);
  RhoValue info = rho_lua_new_table(0);
  if (rho_is_function(subject))
    describe_function(info, subject, wanted);
  else if (strchr(wanted, 'S'))
    describe_source(info, level.line);
  if (strchr(wanted, 'l'))
    rho_lua_set_named(info, "currentline", rho_integer(level.line ? (int64_t)rho_place_of(level.line).line : NO_LINE));
  if (strchr(wanted, 'n'))
    describe_name(info, callee_of(level));
  return rho_result(info);
}

// The rest.

RHO_BUILTIN(debug, getmetatable) { return rho_result(rho_lua_metatable(rho_lua_any_argument(call, 1))); }

RHO_BUILTIN(debug, setmetatable) {
  RhoValue object = rho_argument(call, 1);
  RhoValue metatable = rho_argument(call, 2);
  if (call->count < 2 || (metatable != RHO_NIL && !rho_is_table(metatable)))
    rho_lua_wrong_type(call, 2, "nil or table");
  RhoValue *shared = rho_lua_type_metatable(object);
  if (shared)
    *shared = metatable;
  else
    rho_lua_set_metatable(object, metatable);
  return rho_result(object);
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
