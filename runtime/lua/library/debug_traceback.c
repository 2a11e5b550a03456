// Tracebacks, and the places of errors that are blamed on a caller.
#include "runtime/lua/library/debug.h"

// A long traceback shows this many levels at each end.
enum { FIRST_LEVELS = 10, LAST_LEVELS = 11 };

RhoLine rho_lua_line_at(const RhoCall *call, int64_t level) {
  // This much is known even to a program that keeps no records.
  if (level == 1 && call->line)
    return call->line;
  RhoLevel found = rho_lua_level(rho_lua_running, level);
  return found.exists ? found.line : 0;
}

static RhoValue function_phrase(RhoLevel level) {
  RhoValue library_name = rho_is_function(level.function) ? rho_lua_library_name_of(level.function) : RHO_NIL;
  if (library_name != RHO_NIL)
    return rho_lua_format("function '%s'", rho_bytes(library_name));
  RhoLevelName called = rho_lua_name_of_level(level);
  if (*called.kind)
    return rho_lua_format("%s '%.*s'", called.kind, called.name.length, called.name.bytes);
  if (!level.line)
    return rho_lua_text("?");
  uint32_t first_line = rho_lua_read_function_line(rho_place_of(level.line).note);
  if (first_line == 0)
    return rho_lua_text("main chunk");
  return rho_lua_format("function <%s:%u>", rho_bytes(rho_lua_chunk_name(level.line)), first_line);
}

static void add_level(RhoText *text, RhoLevel level) {
  const char *where = "[C]: ";
  if (level.line)
    where = rho_lua_is_stripped(level.line) ? "?: " : rho_bytes(rho_lua_where(level.line));
  rho_lua_add_string(text, rho_lua_format("\n\t%sin ", where));
  rho_lua_add_string(text, function_phrase(level));
  if (level.is_tail_call)
    rho_lua_add_string(text, rho_lua_text("\n\t(...tail calls...)"));
}

static void add_levels(RhoText *text, RhoLevel start) {
  size_t count = 0;
  for (RhoLevel level = start; level.exists; level = rho_lua_next_level(level))
    count++;
  size_t skipped = 0;
  if (count > FIRST_LEVELS + 1 + LAST_LEVELS)
    skipped = count - FIRST_LEVELS - LAST_LEVELS;
  RhoLevel level = start;
  for (size_t i = 0; i < count; i++) {
    if (i < FIRST_LEVELS || i >= FIRST_LEVELS + skipped)
      add_level(text, level);
    else if (i == FIRST_LEVELS) // lua5.4 counts one too few
      rho_lua_add_string(text, rho_lua_format("\n\t...\t(skipping %zu levels)", skipped - 1));
    level = rho_lua_next_level(level);
  }
}

RhoValue rho_lua_describe_levels(RhoLine line, bool in_handler) {
  RhoLevel start = rho_lua_innermost_level(line);
  if (in_handler)
    start = rho_lua_next_level(start);
  RhoText text = {0};
  add_levels(&text, start);
  return rho_lua_finish_text(&text);
}

RhoValue rho_lua_traceback(const RhoThread *thread, int64_t first) {
  RhoText text = {0};
  rho_lua_add_string(&text, rho_lua_text("stack traceback:"));
  add_levels(&text, rho_lua_level(thread, first));
  if (thread->has_failed)
    rho_lua_add_string(&text, rho_pair_fields(thread->function)[RHO_PAIR_TAIL]);
  return rho_lua_finish_text(&text);
}

RHO_BUILTIN(debug, traceback) {
  uint32_t first;
  const RhoThread *thread = rho_lua_optional_thread(call, &first);
  RhoValue message = rho_argument(call, first);
  if (message != RHO_NIL && !rho_is_text(message))
    return rho_result(message);
  int64_t usual_start = thread == rho_lua_running ? 1 : 0;
  RhoValue levels = rho_lua_traceback(thread, rho_lua_optional_integer(call, first + 1, usual_start));
  if (message == RHO_NIL)
    return rho_result(levels);
  return rho_result(rho_lua_concat_3(message, rho_lua_text("\n"), levels, 0));
}
