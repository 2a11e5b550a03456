// Starting and ending a program.
#include "runtime/core/main.h"
#include "runtime/lua/library/library.h"
#include "runtime/lua/threads.h"

#include <errno.h>
#include <lauxlib.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

RHO_ROOT RhoValue rho_lua_globals_table, rho_lua_loaded, rho_lua_registry, rho_lua_main_chunk, rho_lua_modules,
    rho_lua_chunks;

static void flush_files(void) { fflush(NULL); }

static void start_registry(void) {
  rho_lua_registry = rho_lua_new_table(LUA_RIDX_LAST);
  rho_lua_raw_set(rho_lua_registry, rho_integer(LUA_RIDX_MAINTHREAD), (RhoValue)rho_lua_main_thread, 0);
  rho_lua_raw_set(rho_lua_registry, rho_integer(LUA_RIDX_GLOBALS), rho_lua_globals_table, 0);
  rho_lua_set_named(rho_lua_registry, LUA_LOADED_TABLE, rho_lua_loaded);
}

void rho_lua_start(RhoValue field_names, uint32_t constructor_count) {
  rho_error_style.call_other = rho_lua_call_other;
  rho_error_style.flush = flush_files;
  rho_lua_start_values();
  rho_lua_start_layouts(field_names, constructor_count);
  rho_lua_start_threads();
  rho_lua_globals_table = rho_lua_new_table(0);
  rho_lua_loaded = rho_lua_new_table(0);
  start_registry();
  rho_lua_open_basic();
  rho_lua_open_package();
  rho_lua_open_string();
  rho_lua_open_table();
  rho_lua_open_math();
  rho_lua_open_utf8();
  rho_lua_open_io();
  rho_lua_open_os();
  rho_lua_open_coroutine();
  rho_lua_open_debug();
}

RHO_FAILURE static void fail_to_write(void) { rho_fail(0, "cannot write to standard output: %s", strerror(errno)); }

static void flush_out(void) {
  if (fflush(stdout) != 0)
    fail_to_write();
}

// A program that prints without looking at the result would otherwise never notice.
void rho_lua_write_out(const char *bytes, size_t length) {
  if (fwrite_unlocked(bytes, 1, length, stdout) != length)
    fail_to_write();
}

// lua5.4 flushes each line that it prints, so that a log or a pipe is up to date. A flood of lines is not worth the
// time.
void rho_lua_end_line(void) {
  enum { FLUSHES_PER_SECOND = 1000 };
  static time_t second;
  static int flushes;
  rho_lua_write_out("\n", 1);
  time_t now = time(NULL);
  if (now != second)
    flushes = 0;
  second = now;
  if (flushes == FLUSHES_PER_SECOND)
    return;
  flushes++;
  flush_out();
}

void rho_lua_exit(int status, bool closes) {
  if (closes) {
    RhoValue error = RHO_NIL;
    rho_lua_close_until(RHO_NIL, false, &error, RHO_NIL);
    rho_lua_finalise_all();
  }
  flush_out();
  flush_files();
  _exit(status);
}

// An error that does not say where it arose is given the place of its `error`.
RHO_BUILTIN(program, describe) {
  const char *text = rho_lua_describe_error(rho_argument(call, 1));
  const char *place = "";
  if (!strchr(text, ':'))
    place = rho_bytes(rho_lua_where(rho_lua_error_line));
  if (!rho_error_style.show_backtrace)
    return rho_result(rho_lua_format("%s%s", place, text));
  return rho_result(
      rho_lua_format("%s%s\nstack traceback:%s", place, text, rho_bytes(rho_lua_describe_levels(0, true))));
}

void rho_lua_run(RhoValue main, RhoValue modules, RhoValue chunks) {
  rho_lua_main_chunk = main;
  rho_lua_modules = modules;
  rho_lua_chunks = chunks;
  uint32_t count = 0;
  while (rho_arguments[count])
    count++;
  RhoValue table = rho_lua_new_table(0);
  RhoValue arguments[count + 1];
  for (uint32_t i = 0; i < count; i++) {
    arguments[i] = rho_lua_text(rho_arguments[i]);
    rho_lua_raw_set(table, rho_integer(i), arguments[i], 0);
  }
  rho_lua_set_named(rho_lua_globals_table, "arg", table);
  RhoResults results;
  uint32_t given = count > 0 ? count - 1 : 0; // after the program's name
  bool succeeded = rho_lua_protect(main, arguments + 1, given, (RhoValue)&rho_lua_program_describe, &results);
  if (!succeeded) {
    fflush(stdout);
    fprintf(stderr, "%s\n", rho_is_lua_string(results.first) ? rho_bytes(results.first) : "error in error handling");
  }
  rho_lua_exit(succeeded ? EXIT_SUCCESS : EXIT_FAILURE, true);
}
