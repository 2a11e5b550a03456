// The formats of `io.read`: a line, a count of bytes, all the rest, or a number. Each gives nil if there is nothing to
// read.
#include "runtime/lua/library/reading.h"

#include "runtime/core/signals.h"
#include "runtime/lua/contract/numerals.h"
#include "runtime/lua/streams.h"

#include <ctype.h>
#include <stdlib.h>

enum { NUMERAL_LIMIT = 200 };

static RhoValue read_line(FILE *stream, bool keeps_end) {
  enum { KEPT_CAPACITY = 64 << 10 }; // for the next line
  static char *line;
  static size_t capacity;
  ssize_t length = getline(&line, &capacity, stream);
  if (length < 0)
    return RHO_NIL;
  if (!keeps_end && line[length - 1] == '\n')
    length--;
  RhoValue string = rho_lua_string(line, (size_t)length);
  if (capacity > KEPT_CAPACITY) {
    free(line);
    line = NULL;
    capacity = 0;
  }
  return string;
}

// The pieces double, so a large count takes no more memory than the file needs.
static RhoValue read_at_most(FILE *stream, size_t count) {
  RhoText text = {0};
  while (text.length < count) {
    size_t wanted = rho_smaller_size(count - text.length, text.length + BUFSIZ);
    size_t got = fread_unlocked(rho_lua_extend_text(&text, wanted), 1, wanted, stream);
    text.length -= wanted - got;
    if (got < wanted)
      break;
  }
  return rho_lua_finish_text(&text);
}

// A count of 0 tests for the end of the file.
static RhoValue read_bytes(FILE *stream, size_t count) {
  if (count == 0) {
    int next = getc(stream);
    ungetc(next, stream);
    return next == EOF ? RHO_NIL : rho_lua_text("");
  }
  RhoValue bytes = read_at_most(stream, count);
  return rho_length(bytes) > 0 ? bytes : RHO_NIL;
}

typedef struct Numeral {
  FILE *stream;
  char text[NUMERAL_LIMIT + 1];
  size_t length;
  bool is_too_long;
} Numeral;

// Adds the next character to the numeral if it is one of these.
static bool take(Numeral *numeral, const char *characters) {
  int c = getc_unlocked(numeral->stream);
  if (c > 0 && strchr(characters, c)) {
    if (numeral->length < NUMERAL_LIMIT) {
      numeral->text[numeral->length++] = (char)c;
      return true;
    }
    numeral->is_too_long = true;
  }
  ungetc(c, numeral->stream);
  return false;
}

static size_t take_all(Numeral *numeral, const char *characters) {
  size_t count = 0;
  while (take(numeral, characters))
    count++;
  return count;
}

static void skip_spaces(FILE *stream) {
  int c = getc_unlocked(stream);
  while (isspace(c))
    c = getc_unlocked(stream);
  ungetc(c, stream);
}

// numeral = [ sign ] [ "0x" ] { digit } [ "." { digit } ] [ exponent [ sign ] { decimal_digit } ]
// Takes the longest text that could be the start of one.
static RhoValue read_number(FILE *stream) {
  static const char decimal[] = "0123456789";
  static const char hexadecimal[] = "0123456789abcdefABCDEF";
  skip_spaces(stream);
  Numeral numeral = {.stream = stream};
  take(&numeral, "+-");
  size_t digit_count = 0;
  bool is_hexadecimal = false;
  if (take(&numeral, "0")) {
    is_hexadecimal = take(&numeral, "xX");
    if (!is_hexadecimal)
      digit_count++;
  }
  const char *digits = is_hexadecimal ? hexadecimal : decimal;
  digit_count += take_all(&numeral, digits);
  if (take(&numeral, (char[]){'.', rho_lua_decimal_point(), '\0'}))
    digit_count += take_all(&numeral, digits);
  if (digit_count > 0 && take(&numeral, is_hexadecimal ? "pP" : "eE")) {
    take(&numeral, "+-");
    take_all(&numeral, decimal);
  }
  if (numeral.is_too_long)
    return RHO_NIL;
  return rho_lua_to_number(rho_lua_string(numeral.text, numeral.length));
}

typedef struct Format {
  enum { LINE, LINE_WITH_END, NUMBER, BYTES, REST } kind;
  size_t count; // of BYTES
} Format;

static Format format_argument(const RhoCall *call, uint32_t number) {
  if (number > call->count)
    return (Format){.kind = LINE};
  if (rho_is_lua_number(rho_argument(call, number)))
    return (Format){.kind = BYTES, .count = (size_t)rho_lua_integer_argument(call, number)};
  const char *format = rho_lua_text_argument(call, number);
  if (*format == '*') // as older versions of Lua wrote it
    format++;
  switch (*format) {
  case 'n': return (Format){.kind = NUMBER};
  case 'a': return (Format){.kind = REST};
  case 'l': return (Format){.kind = LINE};
  case 'L': return (Format){.kind = LINE_WITH_END};
  default: rho_lua_bad_argument(call, number, "invalid format");
  }
}

static RhoValue read_format(FILE *stream, Format format) {
  switch (format.kind) {
  case NUMBER: return read_number(stream);
  case BYTES: return read_bytes(stream, format.count);
  case REST: return read_at_most(stream, SIZE_MAX);
  default: return read_line(stream, format.kind == LINE_WITH_END);
  }
}

// Whether a word lies between `next` and `end`, with a space after it.
static bool has_whole_word(const char *next, const char *end) {
  while (next < end && isspace((unsigned char)*next))
    next++;
  while (next < end && !isspace((unsigned char)*next))
    next++;
  return next < end;
}

// Whether the stream's buffer has all that the format will take.
static bool is_buffered(const FILE *stream, Format format) {
  const char *next = stream->_IO_read_ptr;
  const char *end = stream->_IO_read_end;
  if (next >= end)
    return false;
  switch (format.kind) {
  case NUMBER: return has_whole_word(next, end);
  case BYTES: return format.count <= (size_t)(end - next);
  case REST: return false;
  default: return memchr(next, '\n', (size_t)(end - next)) != NULL;
  }
}

// A prompt must show before the program waits, and Ctrl-C must end the wait.
static RhoValue read_item(const RhoCall *call, FILE *stream, uint32_t number) {
  Format format = format_argument(call, number);
  if (is_buffered(stream, format))
    return read_format(stream, format);
  rho_lua_flush_out();
  rho_let_interrupt_break_calls(true);
  RhoValue item = RHO_NIL;
  if (!rho_lua_is_interrupted || rho_lua_is_finalising)
    item = read_format(stream, format);
  rho_let_interrupt_break_calls(false);
  rho_lua_check_interrupt(call->line);
  return item;
}

RhoResults rho_lua_read_items(const RhoCall *call, FILE *stream, uint32_t first) {
  RhoValue values[call->count + 1];
  uint32_t count = 0;
  clearerr_unlocked(stream);
  RhoValue item;
  do {
    item = read_item(call, stream, first + count);
    values[count++] = item;
  } while (item != RHO_NIL && first + count <= call->count);
  if (ferror_unlocked(stream))
    return rho_lua_system_result(false, NULL);
  return rho_lua_return(values, count);
}
