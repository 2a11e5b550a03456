#include "frontend/languages/lua/lexer.h"

#include "frontend/support/diagnostics.h"
#include "runtime/lua/contract/numerals.h"

static void fail(Scanner *scanner, Token *token, Position position, const char *message) {
  if (token->kind != TOKEN_ERROR)
    diagnostics_error(scanner->compilation, position, "%s", message);
  token->kind = TOKEN_ERROR;
}

// The length of a long bracket, such as [==[, at the cursor; or 0.
static size_t bracket_length(const char *cursor, char bracket) {
  size_t level = *cursor == bracket ? strspn(cursor + 1, "=") : 0;
  return *cursor == bracket && cursor[level + 1] == bracket ? level + 2 : 0;
}

// Moves past a long string or comment, and returns whether it has an end.
static bool scan_long(Scanner *scanner, Text *contents) {
  size_t length = bracket_length(scanner->cursor, '[');
  scanner->cursor += length;
  scanner_accept(scanner, "\n");
  const char *start = scanner->cursor;
  while (scanner->cursor < scanner->end && bracket_length(scanner->cursor, ']') != length)
    scanner->cursor++;
  *contents = (Text){start, (size_t)(scanner->cursor - start)};
  bool closed = scanner->cursor < scanner->end;
  scanner->cursor += closed ? length : 0;
  return closed;
}

static bool skip_special(Scanner *scanner) {
  if (scanner->cursor == scanner->source->text.bytes && *scanner->cursor == '#' && !scanner->source->is_string)
    while (scanner->cursor < scanner->end && *scanner->cursor != '\n')
      scanner->cursor++;
  while (scanner_looking_at(scanner, "--") && bracket_length(scanner->cursor + 2, '[')) {
    Position start = scanner_position(scanner);
    scanner->cursor += 2;
    if (!scan_long(scanner, &(Text){0})) {
      diagnostics_error(scanner->compilation, start, "unfinished long comment");
      return false;
    }
  }
  return true;
}

// Returns the number that up to `most` digits spell. `count` gets how many there were.
static uint64_t scan_digits(Scanner *scanner, unsigned radix, size_t most, size_t *count) {
  uint64_t value = 0;
  for (*count = 0; *count < most && scanner_digit_value(*scanner->cursor) < radix && value <= UINT32_MAX; ++*count)
    value = value * radix + scanner_digit_value(*scanner->cursor++);
  return value;
}

// Returns what is wrong with the escape after a backslash, or null.
static const char *scan_escape(Scanner *scanner, TextBuilder *bytes) {
  static const char letters[] = "abfnrtv\\\"'\n";
  static const char meanings[] = "\a\b\f\n\r\t\v\\\"'\n";
  Arena *arena = scanner->compilation->arena;
  size_t count;
  if (is_one_of(*scanner->cursor, letters)) {
    vector_push(arena, *bytes, meanings[strchr(letters, *scanner->cursor++) - letters]);
  } else if (scanner_accept(scanner, "z")) {
    scanner->cursor += strspn(scanner->cursor, " \t\n\f\v");
  } else if (scanner_accept(scanner, "x")) {
    vector_push(arena, *bytes, (char)scan_digits(scanner, 16, 2, &count));
    return count == 2 ? NULL : "\\x needs two hexadecimal digits";
  } else if (scanner_accept(scanner, "u{")) {
    uint64_t code = scan_digits(scanner, 16, SIZE_MAX, &count);
    text_append_utf8(arena, bytes, code & INT32_MAX);
    return code > INT32_MAX                        ? "UTF-8 value too large"
           : count && scanner_accept(scanner, "}") ? NULL
                                                   : "\\u needs hexadecimal digits in braces";
  } else {
    uint64_t code = scan_digits(scanner, 10, 3, &count);
    vector_push(arena, *bytes, (char)code);
    return count == 0         ? "invalid escape sequence; write \\\\ for a backslash"
           : code > UINT8_MAX ? "decimal escape too large"
                              : NULL;
  }
  return NULL;
}

static void scan_string(Scanner *scanner, Token *token) {
  TextBuilder bytes = {0};
  char quote[] = {*scanner->cursor++, '\0'};
  token->kind = TOKEN_STRING;
  while (!scanner_accept(scanner, quote)) {
    Position position = scanner_position(scanner);
    const char *fault = NULL;
    if (scanner->cursor == scanner->end || *scanner->cursor == '\n') {
      fail(scanner, token, token->position, "unfinished string");
      return;
    }
    if (!scanner_accept(scanner, "\\"))
      vector_push(scanner->compilation->arena, bytes, *scanner->cursor++);
    else if ((fault = scan_escape(scanner, &bytes)))
      fail(scanner, token, position, fault);
  }
  token->string = text_built(bytes);
}

static void scan_numeral(Scanner *scanner, Token *token) {
  const char *start = scanner->cursor;
  const char *exponent = *start == '0' && is_one_of(start[1], "xX") ? "pP" : "eE";
  for (char c; is_digit(c = *scanner->cursor) || is_letter(c) || is_one_of(c, "._");)
    scanner->cursor += is_one_of(c, exponent) && is_one_of(scanner->cursor[1], "+-") ? 2 : 1;
  size_t length = (size_t)(scanner->cursor - start);
  token->kind = TOKEN_SPECIAL;
  if (rho_lua_parse_number(arena_copy(scanner->compilation->arena, start, length), length).kind == RHO_NOT_A_NUMBER)
    fail(scanner, token, token->position, "malformed number");
}

static void scan_special(Scanner *scanner, Token *token) {
  const char *next = scanner->cursor;
  if (*next == '"' || *next == '\'') {
    scan_string(scanner, token);
  } else if (is_digit(*next) || (*next == '.' && is_digit(next[1]))) {
    scan_numeral(scanner, token);
  } else if (bracket_length(next, '[')) {
    token->kind = TOKEN_STRING;
    if (!scan_long(scanner, &token->string))
      fail(scanner, token, token->position, "unfinished long string");
  }
}

const Lexicon front_lua_lexicon = {
    .line_comment = "--",
    .skip_special = skip_special,
    .name_starts = "_",
    .name_continues = "_",
    .keywords = "and break do else elseif end false for function goto if in local nil not or repeat return then true "
                "until while",
    .symbols = "+ - * / % ^ # & ~ | << >> // == ~= != <= >= < > = ( ) { } [ ] :: ; : , . .. ...",
    .scan_special = scan_special,
};
