#include "runtime/scheme/contract/reader.h"

#include "runtime/core/contract/utf8.h"
#include "runtime/scheme/contract/numerals.h"
#include "runtime/scheme/contract/unicode.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { END = -1 };

// The names of R7RS come first. Older programs use the rest.
static const struct {
  const char *name;
  uint32_t code;
} character_names[] = {{"alarm", 7},     {"backspace", 8}, {"delete", 127}, {"escape", 27},  {"newline", 10},
                       {"null", 0},      {"return", 13},   {"space", 32},   {"tab", 9},      {"nul", 0},
                       {"linefeed", 10}, {"esc", 27},      {"altmode", 27}, {"rubout", 127}, {"page", 12}};

enum { STANDARD_NAME_COUNT = 9, NAME_COUNT = sizeof character_names / sizeof *character_names };

// What a backslash and a letter stand for.
static const struct {
  char letter;
  unsigned char code;
} escapes[] = {{'a', '\a'}, {'b', '\b'}, {'t', '\t'}, {'n', '\n'}, {'r', '\r'}};

enum { ESCAPE_COUNT = sizeof escapes / sizeof *escapes };

static bool is_space(int c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

static bool is_delimiter(int c) {
  return c == END || is_space(c) || c == '(' || c == ')' || c == '[' || c == ']' || c == '"' || c == ';' || c == '|';
}

const char *rho_scheme_character_name(uint32_t code) {
  for (size_t i = 0; i < STANDARD_NAME_COUNT; i++)
    if (character_names[i].code == code)
      return character_names[i].name;
  return NULL;
}

char rho_scheme_escape_letter(uint32_t code, char quote) {
  if (code == (uint32_t)quote || code == '\\')
    return (char)code;
  for (size_t i = 0; i < ESCAPE_COUNT; i++)
    if (escapes[i].code == code)
      return escapes[i].letter;
  return '\0';
}

bool rho_scheme_needs_bars(const char *name, size_t length) {
  for (size_t i = 0; i < length; i++)
    if (is_delimiter((unsigned char)name[i]) || (unsigned char)name[i] < ' ' || strchr("'`,\\\x7f", name[i]))
      return true;
  bool starts_as_number = length > 6 && rho_scheme_scan_numeral(name, 6, 10).not_a_number;
  return length == 0 || *name == '#' || (length == 1 && *name == '.') || starts_as_number ||
         rho_scheme_scan_numeral(name, length, 10).kind != RHO_NO_NUMERAL;
}

// Characters and tokens.

__attribute__((noreturn, format(printf, 3, 4))) static void fail(RhoReader *reader, const char *place,
                                                                 const char *format, ...) {
  char message[200];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  reader->place = place;
  reader->builder->fail(reader, message);
  __builtin_unreachable();
}

static int peek(RhoReader *reader) {
  if (reader->cursor == reader->end && !(reader->builder->refill && reader->builder->refill(reader)))
    return END;
  return (unsigned char)*reader->cursor;
}

static int next(RhoReader *reader) {
  int c = peek(reader);
  reader->cursor += c != END;
  return c;
}

static bool accept(RhoReader *reader, int c) { return peek(reader) == c && next(reader) == c; }

static void add_byte(RhoReader *reader, int byte) {
  if (reader->token_length == reader->token_capacity) {
    char *grown = realloc(reader->token, 2 * reader->token_capacity + 64);
    if (!grown)
      fail(reader, reader->place, "out of memory");
    reader->token = grown;
    reader->token_capacity = 2 * reader->token_capacity + 64;
  }
  reader->token[reader->token_length++] = (char)byte;
}

static void add_character(RhoReader *reader, uint32_t code) {
  char bytes[RHO_UTF8_LIMIT];
  for (size_t i = 0, length = rho_utf8_encode(bytes, code); i < length; i++)
    add_byte(reader, bytes[i]);
}

// Returns the token, with a zero byte after it.
static const char *end_token(RhoReader *reader) {
  add_byte(reader, '\0');
  reader->token_length--;
  return reader->token;
}

static void fold_token(RhoReader *reader) {
  size_t length = reader->token_length;
  for (size_t i = 0; i < length;) {
    uint32_t code;
    i += rho_utf8_decode(reader->token + i, length - i, &code);
    add_character(reader, rho_scheme_unicode_map(RHO_FOLDED_CASE, code));
  }
  reader->token_length -= length;
  memmove(reader->token, reader->token + length, reader->token_length);
  end_token(reader);
}

// Reads from the given byte up to a delimiter.
static const char *read_word(RhoReader *reader, int first) {
  reader->token_length = 0;
  add_byte(reader, first);
  while (!is_delimiter(peek(reader)))
    add_byte(reader, *reader->cursor++);
  return end_token(reader);
}

static bool parse_code(const char *digits, size_t count, uint32_t *code) {
  *code = 0;
  for (size_t i = 0; i < count; i++)
    if (rho_digit_value(digits[i]) >= 16 || (*code = *code * 16 + rho_digit_value(digits[i])) > 0x10ffff)
      return false;
  return count > 0 && rho_is_character_code(*code);
}

static void skip_blanks(RhoReader *reader) {
  while (accept(reader, ' ') || accept(reader, '\t')) {
  }
}

static bool accept_line_end(RhoReader *reader) {
  bool carriage_return = accept(reader, '\r');
  return accept(reader, '\n') || carriage_return;
}

// After a backslash, blanks and a line end join two lines.
static void skip_continuation(RhoReader *reader, const char *backslash) {
  skip_blanks(reader);
  if (!accept_line_end(reader))
    fail(reader, backslash, "a backslash and spaces must end their line");
  skip_blanks(reader);
}

// The digits are gathered at the end of the token, and then replaced by their character.
static void read_code_escape(RhoReader *reader, const char *backslash) {
  size_t start = reader->token_length;
  while (rho_digit_value(peek(reader)) < 16)
    add_byte(reader, next(reader));
  const char *digits = end_token(reader) + start;
  uint32_t code;
  if (!accept(reader, ';') || !parse_code(digits, reader->token_length - start, &code))
    fail(reader, backslash, "expected a character's code in hexadecimal and a ';', as in \\x41;");
  reader->token_length = start;
  add_character(reader, code);
}

// What the byte after a backslash stands for.
static int unescape(RhoReader *reader, const char *backslash, int c) {
  if (c == '"' || c == '|' || c == '\\' || c == '\'')
    return c;
  for (size_t i = 0; i < ESCAPE_COUNT; i++)
    if (escapes[i].letter == c)
      return escapes[i].code;
  fail(reader, backslash, "unknown escape; write \\\\ for a backslash");
}

// escape = "\" ( blanks line-end blanks | "x" hex-digits ";" | letter | quote | "\" )
static void read_escape(RhoReader *reader) {
  const char *backslash = reader->cursor - 1;
  int c = peek(reader);
  if (is_space(c)) {
    skip_continuation(reader, backslash);
  } else if (accept(reader, 'x') || accept(reader, 'X')) {
    read_code_escape(reader, backslash);
  } else if (c != END) {
    add_byte(reader, unescape(reader, backslash, c));
    next(reader);
  }
}

static RhoValue read_quoted(RhoReader *reader, int quote) {
  reader->token_length = 0;
  for (int c; (c = next(reader)) != quote;)
    if (c == END)
      fail(reader, reader->place, quote == '"' ? "this string has no closing quote" : "this name has no closing '|'");
    else if (c == '\\')
      read_escape(reader);
    else if (c != '\r' || peek(reader) != '\n')
      add_byte(reader, c == '\r' ? '\n' : c);
  const char *text = end_token(reader);
  return reader->builder->atom(reader, quote == '"' ? RHO_STRING_ATOM : RHO_SYMBOL_ATOM, text, reader->token_length);
}

static uint32_t read_character(RhoReader *reader) {
  if (peek(reader) == END)
    fail(reader, reader->place, "expected a character after #\\");
  const char *word = read_word(reader, next(reader));
  uint32_t code;
  if (rho_utf8_decode(word, reader->token_length, &code) == reader->token_length ||
      (*word == 'x' && parse_code(word + 1, reader->token_length - 1, &code)))
    return code;
  for (size_t i = 0; i < NAME_COUNT; i++)
    if (strcasecmp(word, character_names[i].name) == 0)
      return character_names[i].code;
  fail(reader, reader->place, "there is no character #\\%.40s", word);
}

// Takes the token for a number or else a symbol.
static RhoValue finish_atom(RhoReader *reader) {
  char first = *reader->token;
  bool may_be_number = first == '#' || first == '+' || first == '-' || first == '.' || rho_digit_value(first) < 10;
  int kind =
      may_be_number ? (int)rho_scheme_scan_numeral(reader->token, reader->token_length, 10).kind : RHO_NO_NUMERAL;
  if (kind == RHO_COMPLEX_NUMERAL)
    fail(reader, reader->place, "complex numbers, such as %.40s, are not supported", reader->token);
  if (kind == RHO_NO_NUMERAL && first == '#')
    fail(reader, reader->place, "unknown syntax %.40s", reader->token);
  if (kind == RHO_NO_NUMERAL && reader->folds_case)
    fold_token(reader);
  return reader->builder->atom(reader, kind == RHO_NO_NUMERAL ? RHO_SYMBOL_ATOM : RHO_NUMBER_ATOM, reader->token,
                               reader->token_length);
}

// Comments.

static void skip_line(RhoReader *reader) {
  for (int c = 0; c != '\n' && c != '\r' && c != END;)
    c = next(reader);
}

static void skip_block_comment(RhoReader *reader) {
  for (size_t depth = 1; depth > 0;) {
    int c = next(reader);
    if (c == END)
      fail(reader, reader->place, "this comment has no closing |#");
    depth += c == '#' && accept(reader, '|');
    depth -= c == '|' && accept(reader, '#');
  }
}

// Data.

typedef struct Item {
  enum { DATUM, COMMENT, DOT, CLOSER, NOTHING } kind;
  RhoValue datum; // of a closer, the bracket
  const char *place;
} Item;

static Item read_item(RhoReader *reader);

static Item datum_item(RhoValue datum) { return (Item){DATUM, datum, NULL}; }

static RhoValue read_operand(RhoReader *reader, const char *after) {
  const char *place = reader->place;
  Item item = read_item(reader);
  if (item.kind != DATUM)
    fail(reader, place, "expected a datum after %s", after);
  reader->place = place;
  return item.datum;
}

static RhoValue make_pair(RhoReader *reader, const char *place, RhoValue head, RhoValue tail) {
  reader->place = place;
  return reader->builder->pair(reader, head, tail);
}

// list = { datum } closer | datum { datum } "." datum closer
static RhoValue read_list(RhoReader *reader, int opener, bool may_be_dotted) {
  const char *start = reader->place;
  RhoValue empty = reader->builder->constant(reader, RHO_EMPTY_LIST);
  RhoValue list = empty;
  RhoValue last = 0;
  Item item = read_item(reader);
  for (; item.kind == DATUM; item = read_item(reader)) {
    RhoValue pair = make_pair(reader, last ? item.place : start, item.datum, empty);
    if (last)
      reader->builder->set_tail(last, pair);
    else
      list = pair;
    last = pair;
  }
  bool dotted = item.kind == DOT && last && may_be_dotted;
  if (dotted) {
    reader->builder->set_tail(last, read_operand(reader, "'.'"));
    item = read_item(reader);
  }
  int closer = opener == '[' ? ']' : ')';
  if (item.kind == NOTHING)
    fail(reader, start, "this '%c' has no closing '%c'", opener, closer);
  if (item.kind != CLOSER || item.datum != (RhoValue)closer)
    fail(reader, item.place, item.kind == DOT ? "expected a datum or '%c', found '.'" : "expected '%c' here", closer);
  reader->place = item.place;
  if (last && !dotted)
    reader->builder->set_tail(last, reader->builder->constant(reader, RHO_EMPTY_LIST));
  reader->place = start;
  return list;
}

static RhoValue read_abbreviation(RhoReader *reader, const char *name, const char *mark) {
  const char *start = reader->place;
  RhoValue empty = reader->builder->constant(reader, RHO_EMPTY_LIST);
  RhoValue keyword = reader->builder->atom(reader, RHO_SYMBOL_ATOM, name, strlen(name));
  return make_pair(reader, start, keyword, make_pair(reader, start, read_operand(reader, mark), empty));
}

// label = "#" digits ( "=" datum | "#" )
static RhoValue read_label(RhoReader *reader) {
  uint32_t number = 0;
  while (rho_digit_value(peek(reader)) < 10 && number < INT32_MAX / 10)
    number = number * 10 + rho_digit_value(next(reader));
  if (accept(reader, '=')) {
    RhoValue label = reader->builder->open_label(reader, number);
    RhoValue datum = read_operand(reader, "a label");
    if (datum == label)
      fail(reader, reader->place, "this label stands only for itself");
    return reader->builder->close_label(label, datum);
  }
  if (!accept(reader, '#'))
    fail(reader, reader->place, "expected '=' or '#' after the number of a label");
  RhoValue datum = reader->builder->find_label(reader, number);
  if (!datum)
    fail(reader, reader->place, "no datum has the label #%u= yet", number);
  return datum;
}

static Item read_hash_word(RhoReader *reader) {
  const char *word = read_word(reader, '#') + 1;
  if (strcasecmp(word, "u8") == 0 && accept(reader, '('))
    return datum_item(reader->builder->vector(reader, read_list(reader, '(', false), true));
  bool truth = strcasecmp(word, "t") == 0 || strcasecmp(word, "true") == 0;
  if (truth || strcasecmp(word, "f") == 0 || strcasecmp(word, "false") == 0)
    return datum_item(reader->builder->constant(reader, truth ? RHO_TRUE : RHO_FALSE));
  if (strcasecmp(word, "!fold-case") == 0 || strcasecmp(word, "!no-fold-case") == 0)
    reader->folds_case = (word[1] | 0x20) == 'f';
  else if (strcmp(word, "!") == 0 || strncmp(word, "!/", 2) == 0 || strcmp(word, "lang") == 0)
    skip_line(reader);
  else if (strcmp(word, "!r7rs") != 0)
    return datum_item(finish_atom(reader));
  return (Item){.kind = COMMENT};
}

static Item read_hash(RhoReader *reader) {
  if (accept(reader, '('))
    return datum_item(reader->builder->vector(reader, read_list(reader, '(', false), false));
  if (accept(reader, '\\'))
    return datum_item(reader->builder->constant(reader, rho_character(read_character(reader))));
  if (rho_digit_value(peek(reader)) < 10)
    return datum_item(read_label(reader));
  if (accept(reader, '|'))
    skip_block_comment(reader);
  else if (accept(reader, ';'))
    read_operand(reader, "#;");
  else
    return read_hash_word(reader);
  return (Item){.kind = COMMENT};
}

static Item read_item_from(RhoReader *reader, int c) {
  switch (c) {
  case END: return (Item){.kind = NOTHING};
  case ';': skip_line(reader); return (Item){.kind = COMMENT};
  case ')':
  case ']': return (Item){.kind = CLOSER, .datum = (RhoValue)c};
  case '(':
  case '[': return datum_item(read_list(reader, c, true));
  case '"':
  case '|': return datum_item(read_quoted(reader, c));
  case '\'': return datum_item(read_abbreviation(reader, "quote", "a quote"));
  case '`': return datum_item(read_abbreviation(reader, "quasiquote", "a backquote"));
  case ',':
    return datum_item(read_abbreviation(reader, accept(reader, '@') ? "unquote-splicing" : "unquote", "a comma"));
  case '#': return read_hash(reader);
  default:
    if (c < ' ' || c == 0x7f)
      fail(reader, reader->place, "unexpected byte 0x%02x", c);
    return strcmp(read_word(reader, c), ".") == 0 ? (Item){.kind = DOT} : datum_item(finish_atom(reader));
  }
}

static Item read_item(RhoReader *reader) {
  Item item = {.kind = COMMENT};
  while (item.kind == COMMENT) {
    while (is_space(peek(reader)))
      reader->cursor++;
    const char *place = reader->place = reader->cursor;
    if (++reader->depth > reader->depth_limit)
      fail(reader, place, "this is nested more than %zu deep", reader->depth_limit);
    item = read_item_from(reader, next(reader));
    item.place = place;
    reader->depth--;
  }
  return item;
}

bool rho_scheme_read_datum(RhoReader *reader, RhoValue *datum) {
  Item item = read_item(reader);
  if (item.kind == CLOSER)
    fail(reader, item.place, "this '%c' closes nothing", (int)item.datum);
  if (item.kind == DOT)
    fail(reader, item.place, "a '.' belongs inside a list");
  *datum = item.datum;
  return item.kind == DATUM;
}
