// The os library.
#include "runtime/core/main.h"
#include "runtime/lua/library/library.h"
#include "runtime/lua/streams.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

RHO_BUILTIN(os, getenv) {
  const char *value = getenv(rho_lua_text_argument(call, 1));
  if (value)
    return rho_result(rho_lua_text(value));
  return rho_result(RHO_NIL);
}

RHO_BUILTIN(os, exit) {
  RhoValue status = rho_argument(call, 1);
  int code = EXIT_SUCCESS;
  if (status == RHO_FALSE)
    code = EXIT_FAILURE;
  else if (status != RHO_TRUE)
    code = (int)rho_lua_optional_integer(call, 1, EXIT_SUCCESS);
  rho_lua_exit(code, rho_is_truthy(rho_argument(call, 2)));
}

RHO_BUILTIN(os, execute) {
  const char *command = rho_lua_optional_text(call, 1, NULL);
  rho_lua_flush_files();
  int status = rho_run_command(command);
  if (command)
    return rho_lua_command_result(status);
  return rho_result(rho_boolean(status));
}

RHO_BUILTIN(os, remove) {
  const char *path = rho_lua_text_argument(call, 1);
  return rho_lua_system_result(remove(path) == 0, path);
}

RHO_BUILTIN(os, rename) {
  const char *from = rho_lua_text_argument(call, 1);
  return rho_lua_system_result(rename(from, rho_lua_text_argument(call, 2)) == 0, NULL);
}

RHO_BUILTIN(os, tmpname) {
  char path[] = P_tmpdir "/lua_XXXXXX";
  int descriptor = mkstemp(path);
  if (descriptor < 0)
    rho_lua_fail(call->line, "unable to generate a unique filename");
  close(descriptor);
  return rho_result(rho_lua_text(path));
}

// In these, strings are in the order of their bytes.
static bool is_plain_locale(const char *name) { return strcmp(name, "C") == 0 || strncmp(name, "C.", 2) == 0; }

RHO_BUILTIN(os, setlocale) {
  static const char *const names[] = {"all", "collate", "ctype", "monetary", "numeric", "time", NULL};
  static const int categories[] = {LC_ALL, LC_COLLATE, LC_CTYPE, LC_MONETARY, LC_NUMERIC, LC_TIME};
  const char *wanted = rho_lua_optional_text(call, 1, NULL);
  const char *name = setlocale(categories[rho_lua_option_argument(call, 2, "all", names)], wanted);
  if (!name)
    return rho_result(RHO_NIL);
  RhoValue result = rho_lua_text(name);
  rho_lua_collates = !is_plain_locale(setlocale(LC_COLLATE, NULL));
  return rho_result(result);
}

// Time.

RHO_BUILTIN(os, clock) { return rho_result(rho_double((double)clock() / CLOCKS_PER_SEC)); }

RHO_BUILTIN(os, difftime) {
  time_t later = rho_lua_integer_argument(call, 1);
  return rho_result(rho_double(difftime(later, rho_lua_integer_argument(call, 2))));
}

// For a field that a date table lacks: os.time needs it, or only works it out.
enum { REQUIRED = -1, DERIVED = -2 };

// The fields of a date table, and where struct tm has them.
static const struct {
  const char *name;
  size_t offset;
  int base; // what the table has where struct tm has 0
  int otherwise;
} date_fields[] = {
    {.name = "year", .offset = offsetof(struct tm, tm_year), .base = 1900, .otherwise = REQUIRED},
    {.name = "month", .offset = offsetof(struct tm, tm_mon), .base = 1, .otherwise = REQUIRED},
    {.name = "day", .offset = offsetof(struct tm, tm_mday), .otherwise = REQUIRED},
    {.name = "hour", .offset = offsetof(struct tm, tm_hour), .otherwise = 12},
    {.name = "min", .offset = offsetof(struct tm, tm_min), .otherwise = 0},
    {.name = "sec", .offset = offsetof(struct tm, tm_sec), .otherwise = 0},
    {.name = "yday", .offset = offsetof(struct tm, tm_yday), .base = 1, .otherwise = DERIVED},
    {.name = "wday", .offset = offsetof(struct tm, tm_wday), .base = 1, .otherwise = DERIVED},
};

enum { DATE_FIELD_COUNT = sizeof date_fields / sizeof *date_fields };

static int *date_field(struct tm *date, size_t index) { return (int *)((char *)date + date_fields[index].offset); }

static RhoValue store_date(RhoValue table, struct tm *date) {
  for (size_t i = 0; i < DATE_FIELD_COUNT; i++)
    rho_lua_set_slowly(table, rho_lua_text(date_fields[i].name),
                       rho_integer((int64_t)*date_field(date, i) + date_fields[i].base), 0);
  if (date->tm_isdst >= 0)
    rho_lua_set_slowly(table, rho_lua_text("isdst"), rho_boolean(date->tm_isdst), 0);
  return table;
}

static int fetch_date_field(const RhoCall *call, size_t index) {
  const char *name = date_fields[index].name;
  RhoValue value = rho_lua_get_named(rho_argument(call, 1), name);
  int64_t number = date_fields[index].otherwise;
  if (value == RHO_NIL && number == REQUIRED)
    rho_lua_fail(call->line, "field '%s' missing in date table", name);
  if (value != RHO_NIL && !rho_lua_to_integer(value, &number))
    rho_lua_fail(call->line, "field '%s' is not an integer", name);
  int result;
  if (__builtin_sub_overflow(number, date_fields[index].base, &result))
    rho_lua_fail(call->line, "field '%s' is out-of-bound", name);
  return result;
}

RHO_BUILTIN(os, time) {
  if (rho_argument(call, 1) == RHO_NIL)
    return rho_result(rho_wide(time(NULL)));
  RhoValue summer = rho_lua_get_named(rho_lua_table_argument(call, 1), "isdst");
  struct tm date = {.tm_isdst = -1}; // unknown
  if (summer != RHO_NIL)
    date.tm_isdst = rho_is_truthy(summer);
  for (size_t i = 0; i < DATE_FIELD_COUNT; i++)
    if (date_fields[i].otherwise != DERIVED)
      *date_field(&date, i) = fetch_date_field(call, i);
  time_t moment = mktime(&date);
  store_date(rho_argument(call, 1), &date);
  if (moment == -1)
    rho_lua_fail(call->line, "time result cannot be represented in this installation");
  return rho_result(rho_wide(moment));
}

static bool is_one_of(char c, const char *letters) { return c && strchr(letters, c); }

// The length of one of C's conversions after its '%', or 0.
static size_t conversion_length(const char *text) {
  if (text[0] == 'E' && is_one_of(text[1], "cCxXyY"))
    return 2;
  if (text[0] == 'O' && is_one_of(text[1], "deHImMSuUVwWy"))
    return 2;
  if (is_one_of(text[0], "aAbBcCdDeFgGhHIjmMnprRStTuUVwWxXyYzZ%"))
    return 1;
  return 0;
}

// Takes the '%' that starts a conversion, and returns where it ends.
static const char *add_conversion(const RhoCall *call, RhoText *text, const char *start, const struct tm *date) {
  enum { CONVERSION_ROOM = 250 };
  size_t length = conversion_length(start + 1);
  if (length == 0)
    rho_lua_bad_argument(call, 1, "invalid conversion specifier '%s'", start);
  char conversion[sizeof "%Ec"] = "";
  memcpy(conversion, start, 1 + length);
  char converted[CONVERSION_ROOM];
  rho_lua_add_bytes(text, converted, strftime(converted, sizeof converted, conversion, date));
  return start + 1 + length;
}

RHO_BUILTIN(os, date) {
  RhoValue format = rho_lua_optional_string(call, 1, "%c");
  time_t moment = rho_lua_optional_integer(call, 2, time(NULL));
  const char *next = rho_bytes(format);
  bool is_universal = *next == '!';
  if (is_universal)
    next++;
  struct tm date;
  tzset();
  const struct tm *converted = is_universal ? gmtime_r(&moment, &date) : localtime_r(&moment, &date);
  if (!converted)
    rho_lua_fail(call->line, "date result cannot be represented in this installation");
  if (strcmp(next, "*t") == 0)
    return rho_result(store_date(rho_lua_new_table(0), &date));
  RhoText text = {0};
  while (next < rho_bytes(format) + rho_length(format)) {
    if (*next == '%')
      next = add_conversion(call, &text, next, &date);
    else
      rho_lua_add_bytes(&text, next++, 1);
  }
  return rho_result(rho_lua_finish_text(&text));
}

void rho_lua_open_os(void) {
  static const RhoBuiltin *const builtins[] = {&rho_lua_os_getenv,    &rho_lua_os_exit,   &rho_lua_os_execute,
                                               &rho_lua_os_remove,    &rho_lua_os_rename, &rho_lua_os_tmpname,
                                               &rho_lua_os_setlocale, &rho_lua_os_clock,  &rho_lua_os_difftime,
                                               &rho_lua_os_time,      &rho_lua_os_date,   NULL};
  rho_lua_new_library("os", builtins);
}
