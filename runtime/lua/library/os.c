// The os library.
#include "runtime/core/main.h"
#include "runtime/lua/library/library.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

RHO_BUILTIN(os, getenv) {
  const char *value = getenv(rho_bytes(rho_lua_string_argument(call, 1)));
  return rho_result(value ? rho_lua_text(value) : RHO_NIL);
}

RHO_BUILTIN(os, exit) {
  RhoValue status = rho_argument(call, 1);
  rho_lua_exit(status == RHO_TRUE || status == RHO_FALSE ? status == RHO_FALSE
                                                         : (int)rho_lua_optional_integer(call, 1, 0),
               rho_is_truthy(rho_argument(call, 2)));
}

RHO_BUILTIN(os, execute) {
  const char *command = rho_lua_optional_text(call, 1, NULL);
  fflush(stdout);
  int status = rho_run_command(command);
  return command ? rho_lua_command_result(status) : rho_result(rho_boolean(status));
}

RHO_BUILTIN(os, remove) {
  const char *path = rho_bytes(rho_lua_string_argument(call, 1));
  return rho_lua_system_result(remove(path) == 0, path);
}

RHO_BUILTIN(os, rename) {
  const char *from = rho_bytes(rho_lua_string_argument(call, 1));
  return rho_lua_system_result(rename(from, rho_bytes(rho_lua_string_argument(call, 2))) == 0, NULL);
}

RHO_BUILTIN(os, tmpname) {
  char path[] = P_tmpdir "/lua_XXXXXX";
  int descriptor = mkstemp(path);
  if (descriptor < 0)
    rho_lua_fail(call->line, "unable to generate a unique filename");
  close(descriptor);
  return rho_result(rho_lua_text(path));
}

// There is only the C locale.
RHO_BUILTIN(os, setlocale) {
  static const char *const categories[] = {"all", "collate", "ctype", "monetary", "numeric", "time", NULL};
  const char *name = rho_lua_optional_text(call, 1, "");
  rho_lua_option_argument(call, 2, "all", categories);
  return rho_result(!*name || strcmp(name, "C") == 0 || strcmp(name, "POSIX") == 0 ? rho_lua_text("C") : RHO_NIL);
}

// Time.

RHO_BUILTIN(os, clock) { return rho_result(rho_double((double)clock() / CLOCKS_PER_SEC)); }

RHO_BUILTIN(os, difftime) {
  time_t later = rho_lua_integer_argument(call, 1);
  return rho_result(rho_double(difftime(later, rho_lua_integer_argument(call, 2))));
}

enum { REQUIRED = -1, GIVEN_FIELD_COUNT = 6 };

static const struct {
  const char *name;
  size_t offset;
  int base, otherwise;
} date_fields[] = {{"year", offsetof(struct tm, tm_year), 1900, REQUIRED},
                   {"month", offsetof(struct tm, tm_mon), 1, REQUIRED},
                   {"day", offsetof(struct tm, tm_mday), 0, REQUIRED},
                   {"hour", offsetof(struct tm, tm_hour), 0, 12},
                   {"min", offsetof(struct tm, tm_min), 0, 0},
                   {"sec", offsetof(struct tm, tm_sec), 0, 0},
                   {"yday", offsetof(struct tm, tm_yday), 1, 0},
                   {"wday", offsetof(struct tm, tm_wday), 1, 0}};

static int *date_field(struct tm *date, size_t index) { return (int *)((char *)date + date_fields[index].offset); }

static RhoValue store_date(RhoValue table, struct tm *date) {
  for (size_t i = 0; i < sizeof date_fields / sizeof *date_fields; i++)
    rho_lua_set_slowly(table, rho_lua_text(date_fields[i].name),
                       rho_integer((int64_t)*date_field(date, i) + date_fields[i].base), 0);
  if (date->tm_isdst >= 0)
    rho_lua_set_slowly(table, rho_lua_text("isdst"), rho_boolean(date->tm_isdst), 0);
  return table;
}

static int fetch_date_field(const RhoCall *call, size_t index) {
  const char *name = date_fields[index].name;
  RhoValue value = rho_lua_get_named(call->arguments[0], name);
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
  struct tm date = {.tm_isdst = summer == RHO_NIL ? -1 : rho_is_truthy(summer)};
  for (size_t i = 0; i < GIVEN_FIELD_COUNT; i++)
    *date_field(&date, i) = fetch_date_field(call, i);
  time_t moment = mktime(&date);
  store_date(call->arguments[0], &date);
  if (moment == -1)
    rho_lua_fail(call->line, "time result cannot be represented in this installation");
  return rho_result(rho_wide(moment));
}

// The length of one of C's conversions after its '%', or 0.
static size_t conversion_length(const char *text) {
  size_t modifier = *text == 'E' || *text == 'O';
  const char *letters = *text == 'E'   ? "cCxXyY"
                        : *text == 'O' ? "deHImMSuUVwWy"
                                       : "aAbBcCdDeFgGhHIjmMnprRStTuUVwWxXyYzZ%";
  return text[modifier] && strchr(letters, text[modifier]) ? modifier + 1 : 0;
}

RHO_BUILTIN(os, date) {
  RhoValue format = rho_argument(call, 1) == RHO_NIL ? rho_lua_text("%c") : rho_lua_string_argument(call, 1);
  time_t moment = rho_lua_optional_integer(call, 2, time(NULL));
  const char *next = rho_bytes(format);
  struct tm date;
  tzset();
  if (!(*next == '!' ? gmtime_r : localtime_r)(&moment, &date))
    rho_lua_fail(call->line, "date result cannot be represented in this installation");
  next += *next == '!';
  if (strcmp(next, "*t") == 0)
    return rho_result(store_date(rho_lua_new_table(0), &date));
  RhoText text = {0};
  for (size_t length; next < rho_bytes(format) + rho_length(format); next += 1 + length) {
    length = *next == '%' ? conversion_length(next + 1) : 0;
    if (*next == '%' && length == 0)
      rho_lua_bad_argument(call, 1, "invalid conversion specifier '%s'", next);
    char conversion[4] = "";
    char converted[250] = {*next};
    rho_lua_add_bytes(&text, converted,
                      length ? strftime(converted, sizeof converted, memcpy(conversion, next, 1 + length), &date) : 1);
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
