// string.format. A conversion reaches the C library only after each part of it is checked.
#include "runtime/lua/contract/numerals.h"
#include "runtime/lua/library/library.h"
#include "runtime/lua/userdata.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>

// A width has two digits.
enum { WIDTH_LIMIT = 99 };

// The most that one conversion writes is a double in full, with 99 decimals.
enum { SPECIFICATION_LIMIT = 22, CONVERSION_ROOM = 420 };

typedef struct Formatter {
  const RhoCall *call;
  RhoText text;
  uint32_t argument;
  char specification[SPECIFICATION_LIMIT + 8]; // from the '%' to the letter
  size_t length;
} Formatter;

// Whether the specification has more than the '%' and the letter.
static bool has_modifiers(const Formatter *formatter) { return formatter->length > 2; }

static void add_formatted(Formatter *formatter, const char *format, ...) {
  char room[CONVERSION_ROOM];
  va_list arguments;
  va_start(arguments, format);
  rho_lua_add_bytes(&formatter->text, room, (size_t)vsnprintf(room, sizeof room, format, arguments));
  va_end(arguments);
}

static const char *skip_two_digits(const char *next) {
  for (int i = 0; i < 2 && isdigit((unsigned char)*next); i++)
    next++;
  return next;
}

// specification = "%" { flag } [ width ] [ "." precision ] letter
static const char *checked(const Formatter *formatter, const char *flags, bool has_precision) {
  const char *next = formatter->specification + 1;
  next += strspn(next, flags);
  if (*next != '0')
    next = skip_two_digits(next);
  if (*next == '.' && has_precision)
    next = skip_two_digits(next + 1);
  if (next != formatter->specification + formatter->length - 1)
    rho_lua_fail(formatter->call->line, "invalid conversion specification: '%s'", formatter->specification);
  return formatter->specification;
}

static void add_integer(Formatter *formatter, char letter, const char *flags) {
  int64_t integer = rho_lua_integer_argument(formatter->call, formatter->argument);
  if (!has_modifiers(formatter) && letter == 'd') {
    rho_lua_add_string(&formatter->text, rho_wide(integer));
    return;
  }
  checked(formatter, flags, true);
  memcpy(formatter->specification + formatter->length - 1, (char[]){'l', 'l', letter, '\0'}, 4);
  add_formatted(formatter, formatter->specification, (long long)integer);
}

static void add_padded(Formatter *formatter) {
  RhoValue string = rho_lua_to_string(formatter->call->arguments[formatter->argument - 1], formatter->call->line);
  if (has_modifiers(formatter)) {
    rho_check_argument(formatter->call, formatter->argument, strlen(rho_bytes(string)) == rho_length(string),
                       "string contains zeros");
    checked(formatter, "-", true);
  }
  if (!has_modifiers(formatter) || (!strchr(formatter->specification, '.') && rho_length(string) > WIDTH_LIMIT))
    rho_lua_add_string(&formatter->text, string);
  else
    add_formatted(formatter, formatter->specification, rho_bytes(string));
}

static void add_quoted(Formatter *formatter, RhoValue string) {
  rho_lua_add_bytes(&formatter->text, "\"", 1);
  for (const char *c = rho_bytes(string); c < rho_bytes(string) + rho_length(string); c++)
    if (*c == '"' || *c == '\\' || *c == '\n')
      rho_lua_add_bytes(&formatter->text, (char[]){'\\', *c}, 2);
    else if (iscntrl((unsigned char)*c))
      add_formatted(formatter, isdigit((unsigned char)c[1]) ? "\\%03d" : "\\%d", *c);
    else
      rho_lua_add_bytes(&formatter->text, c, 1);
  rho_lua_add_bytes(&formatter->text, "\"", 1);
}

// With a full stop, in any locale.
static void add_hexadecimal_float(Formatter *formatter, double number) {
  char text[RHO_NUMBER_SIZE];
  snprintf(text, sizeof text, "%a", number);
  char *point = strchr(text, rho_lua_decimal_point());
  if (point)
    *point = '.';
  rho_lua_add_bytes(&formatter->text, text, strlen(text));
}

static void add_float_literal(Formatter *formatter, double number) {
  if (isnan(number))
    add_formatted(formatter, "(0/0)");
  else if (isinf(number))
    add_formatted(formatter, number > 0 ? "1e9999" : "-1e9999");
  else
    add_hexadecimal_float(formatter, number);
}

// Writes what Lua reads back as the same value.
static void add_literal(Formatter *formatter, RhoValue value) {
  if (has_modifiers(formatter))
    rho_lua_fail(formatter->call->line, "specifier '%%q' cannot have modifiers");
  if (rho_is_lua_string(value)) {
    add_quoted(formatter, value);
  } else if (rho_is_lua_integer(value)) {
    long long integer = rho_wide_value(value);
    // The least integer would be read back as a float if it were written in decimal.
    add_formatted(formatter, integer == INT64_MIN ? "0x%llx" : "%lld", integer);
  } else if (rho_holds_double(value)) {
    add_float_literal(formatter, rho_double_value(value));
  } else {
    rho_check_argument(formatter->call, formatter->argument, !rho_has_object_tag(value), "value has no literal form");
    rho_lua_add_string(&formatter->text, rho_lua_to_string(value, 0));
  }
}

static void add_address(Formatter *formatter, RhoValue value) {
  checked(formatter, "-", false);
  const void *address = rho_lua_address_of(value);
  if (!address) {
    formatter->specification[formatter->length - 1] = 's';
    add_formatted(formatter, formatter->specification, "(null)");
    return;
  }
  // Short strings that are equal are one object in lua5.4.
  enum { SHORT_STRING_LIMIT = 40 };
  if (rho_is_lua_string(value) && rho_length(value) <= SHORT_STRING_LIMIT)
    address = (const void *)(rho_lua_hash(value) >> 16 | 1);
  add_formatted(formatter, formatter->specification, address);
}

static void add_conversion(Formatter *formatter, char letter) {
  const RhoCall *call = formatter->call;
  uint32_t argument = formatter->argument;
  if (letter && strchr("aAeEfgG", letter)) {
    double number = rho_as_double(rho_lua_number_argument(call, argument));
    add_formatted(formatter, checked(formatter, "-+ #0", true), number);
    return;
  }
  switch (letter) {
  case 'c':
    add_formatted(formatter, checked(formatter, "-", false), (int)rho_lua_integer_argument(call, argument));
    break;
  case 'd':
  case 'i': add_integer(formatter, 'd', "-+ 0"); break;
  case 'u': add_integer(formatter, letter, "-0"); break;
  case 'o':
  case 'x':
  case 'X': add_integer(formatter, letter, "-#0"); break;
  case 'p': add_address(formatter, call->arguments[argument - 1]); break;
  case 'q': add_literal(formatter, call->arguments[argument - 1]); break;
  case 's': add_padded(formatter); break;
  default: rho_lua_fail(call->line, "invalid conversion '%s' to 'format'", formatter->specification);
  }
}

// Takes the '%' that starts it, and returns where it ends.
static const char *add_specified(Formatter *formatter, const char *start) {
  if (start[1] == '%') {
    rho_lua_add_bytes(&formatter->text, "%", 1);
    return start + 2;
  }
  const RhoCall *call = formatter->call;
  formatter->argument++;
  rho_check_argument(call, formatter->argument, formatter->argument <= call->count, "no value");
  size_t length = 2 + strspn(start + 1, "-+ #0123456789.");
  if (length > SPECIFICATION_LIMIT)
    rho_lua_fail(call->line, "invalid format (too long)");
  memcpy(formatter->specification, start, length);
  formatter->specification[length] = '\0';
  formatter->length = length;
  add_conversion(formatter, start[length - 1]);
  return start + length;
}

RHO_BUILTIN(string, format) {
  RhoValue format = rho_lua_string_argument(call, 1);
  Formatter formatter = {.call = call, .argument = 1};
  const char *next = rho_bytes(format);
  const char *end = next + rho_length(format);
  for (;;) {
    const char *percent = memchr(next, '%', (size_t)(end - next));
    if (!percent)
      break;
    rho_lua_add_bytes(&formatter.text, next, (size_t)(percent - next));
    next = add_specified(&formatter, percent);
  }
  rho_lua_add_bytes(&formatter.text, next, (size_t)(end - next));
  return rho_result(rho_lua_finish_text(&formatter.text));
}
