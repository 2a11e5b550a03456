// printf and its kin. A format is the program's text, so it never reaches the C library
// as it is: each directive is parsed, checked against its argument and built anew.
#include "runtime/core/errors.h"
#include "runtime/core/output.h"
#include "runtime/lama/lama.h"

#include <stdio.h>
#include <string.h>

enum { WIDTH_LIMIT = 1 << 24, NO_PRECISION = -1 };

typedef struct Formatter {
  const char *cursor, *end;
  RhoValue arguments;
  uint32_t used;
  RhoLine line;
} Formatter;

typedef struct Directive {
  char flags[8];
  int width, precision; // a negative width pads on the right
  char conversion;
} Directive;

static RhoBuffer text;

static bool is_one_of(char c, const char *set) { return c && strchr(set, c); }

static RhoValue next_argument(Formatter *formatter) {
  if (formatter->used == rho_length(formatter->arguments))
    rho_fail(formatter->line, "the format needs more than the %u argument%s given", formatter->used,
             formatter->used == 1 ? "" : "s");
  return rho_fields(formatter->arguments)[formatter->used++];
}

static int64_t next_integer(Formatter *formatter) {
  RhoValue argument = next_argument(formatter);
  if (!rho_has_integer_tag(argument))
    rho_fail_kind(argument, "an integer for the format", formatter->line);
  return rho_integer_value(argument);
}

static int parse_number(Formatter *formatter) {
  int64_t number = 0;
  if (*formatter->cursor == '*') {
    formatter->cursor++;
    number = next_integer(formatter);
  } else {
    while (is_one_of(*formatter->cursor, "0123456789") && number <= WIDTH_LIMIT)
      number = number * 10 + (*formatter->cursor++ - '0');
  }
  if (number > WIDTH_LIMIT || number < -WIDTH_LIMIT)
    rho_fail(formatter->line, "a width or a precision in a format can be at most %d", WIDTH_LIMIT);
  return (int)number;
}

// directive = "%" { flag } [ number ] [ "." number ] { size } conversion
static Directive parse_directive(Formatter *formatter) {
  Directive directive = {.precision = NO_PRECISION};
  for (; is_one_of(*formatter->cursor, "-+ #0"); formatter->cursor++)
    if (!strchr(directive.flags, *formatter->cursor))
      directive.flags[strlen(directive.flags)] = *formatter->cursor;
  directive.width = parse_number(formatter);
  if (directive.width > 0 && strchr(directive.flags, '-'))
    directive.width = -directive.width;
  if (*formatter->cursor == '.') {
    formatter->cursor++;
    directive.precision = parse_number(formatter);
  }
  formatter->cursor += strspn(formatter->cursor, "hjlLqtz");
  directive.conversion = *formatter->cursor++;
  if (!directive.conversion || is_one_of(directive.conversion, "aAbBCeEfFgGmnpS$'"))
    rho_fail(formatter->line, "a '%%' in a format must be followed by one of d i u x X o c s %%");
  return directive;
}

static void add_padded(const char *bytes, size_t length, int width) {
  size_t wanted = (size_t)(width < 0 ? -width : width);
  size_t padding = wanted > length ? wanted - length : 0;
  char *place = rho_buffer_extend(&text, length + padding);
  memset(width < 0 ? place + length : place, ' ', padding);
  memcpy(width < 0 ? place : place + padding, bytes, length);
}

static void add_integer(Directive directive, long long number) {
  if (directive.conversion == 'd' && !*directive.flags && !directive.width && directive.precision < 0) {
    rho_buffer_add_integer(&text, number);
    return;
  }
  char format[24];
  snprintf(format, sizeof format, "%%%s*.*ll%c", directive.flags, directive.conversion);
  size_t length = (size_t)snprintf(NULL, 0, format, directive.width, directive.precision, number);
  snprintf(rho_buffer_extend(&text, length + 1), length + 1, format, directive.width, directive.precision, number);
  text.length--;
}

static void add_directive(Formatter *formatter) {
  const char *start = formatter->cursor - 1;
  Directive directive = parse_directive(formatter);
  if (!is_one_of(directive.conversion, "diuxXocs%")) {
    // It means nothing to the C library either, which prints it. Programs rely on that for "%rip".
    rho_buffer_add(&text, start, (size_t)(formatter->cursor - start));
  } else if (directive.conversion == '%') {
    rho_buffer_add_text(&text, "%");
  } else if (directive.conversion == 'c') {
    add_padded(&(char){(char)next_integer(formatter)}, 1, directive.width);
  } else if (directive.conversion == 's') {
    RhoValue string = rho_lama_as_string(next_argument(formatter), formatter->line);
    size_t most = directive.precision < 0 ? rho_length(string) : (size_t)directive.precision;
    add_padded(rho_bytes(string), strnlen(rho_bytes(string), most), directive.width);
  } else {
    add_integer(directive, next_integer(formatter));
  }
}

static void add_formatted(RhoValue format, RhoValue arguments, RhoLine line) {
  const char *start = rho_bytes(rho_lama_as_string(format, line));
  Formatter formatter = {start, start + strlen(start), arguments, 0, line};
  do {
    size_t plain = strcspn(formatter.cursor, "%");
    rho_buffer_add(&text, formatter.cursor, plain);
    formatter.cursor += plain;
    if (formatter.cursor++ < formatter.end)
      add_directive(&formatter);
  } while (formatter.cursor < formatter.end);
}

RhoValue rho_lama_sprintf(RhoValue format, RhoValue arguments, RhoLine line) {
  add_formatted(format, arguments, line);
  return rho_buffer_take(&text);
}

static RhoValue print(RhoOutput *output, RhoValue format, RhoValue arguments, RhoLine line) {
  add_formatted(format, arguments, line);
  rho_output(output, text.bytes, text.length);
  text.length = 0;
  return rho_integer(0);
}

RhoValue rho_lama_printf(RhoValue format, RhoValue arguments, RhoLine line) {
  return print(&rho_standard_output, format, arguments, line);
}

RhoValue rho_lama_fprintf(RhoValue file, RhoValue format, RhoValue arguments, RhoLine line) {
  return print(rho_lama_as_file(file, line), format, arguments, line);
}

RhoValue rho_lama_assert(RhoValue condition, RhoValue format, RhoValue arguments, RhoLine line) {
  if (condition == rho_integer(0))
    rho_lama_failure(format, arguments, line);
  return rho_integer(0);
}

void rho_lama_failure(RhoValue format, RhoValue arguments, RhoLine line) {
  add_formatted(format, arguments, line);
  rho_fail_text(line, text.bytes, text.length);
}
