// Scans what the shared scanner does not know: strings, and names with sigils.
#include "frontend/ir/lexer.h"

#include "frontend/support/diagnostics.h"

#include <assert.h>

enum { HEXADECIMAL = 16 };

bool ir_is_name_character(char c) { return is_letter(c) || is_digit(c) || is_one_of(c, "_.'"); }

static bool is_sigil(char c) {
  switch (c) {
  case SIGIL_FUNCTION:
  case SIGIL_DATA:
  case SIGIL_GLOBAL:
  case SIGIL_LOCAL:
  case SIGIL_TEMPORARY:
  case SIGIL_BLOCK: return true;
  default: return false;
  }
}

static bool is_hexadecimal(char c) { return scanner_digit_value(c) < HEXADECIMAL; }

// byte = "\" hex hex | character
static char scan_byte(Scanner *scanner) {
  const char *start = scanner->cursor;
  if (start[0] != '\\' || !is_hexadecimal(start[1]) || !is_hexadecimal(start[2])) {
    scanner->cursor++;
    return *start;
  }
  unsigned high = scanner_digit_value(start[1]);
  unsigned low = scanner_digit_value(start[2]);
  scanner->cursor += strlen("\\00");
  return (char)(high * HEXADECIMAL + low);
}

// string = '"' { byte } '"'
static void scan_quoted(Scanner *scanner, Token *token) {
  assert(*scanner->cursor == '"');
  scanner->cursor++;
  TextBuilder bytes = {0};
  while (!scanner_accept(scanner, "\"")) {
    if (scanner->cursor == scanner->end || *scanner->cursor == '\n') {
      diagnostics_error(scanner->compilation, token->position, "this string has no closing quote");
      token->kind = TOKEN_ERROR;
      return;
    }
    vector_push(scanner->compilation->arena, bytes, scan_byte(scanner));
  }
  token->string = text_built(bytes);
}

// name = string | { name-character }
static void scan_name(Scanner *scanner, Token *token) {
  if (*scanner->cursor == '"') {
    scan_quoted(scanner, token);
    return;
  }
  const char *start = scanner->cursor;
  while (ir_is_name_character(*scanner->cursor))
    scanner->cursor++;
  token->string = (Text){.bytes = start, .length = (size_t)(scanner->cursor - start)};
}

// special = string | sigil name
static void scan_special(Scanner *scanner, Token *token) {
  if (*scanner->cursor == '"') {
    token->kind = TOKEN_STRING;
    scan_quoted(scanner, token);
  } else if (is_sigil(*scanner->cursor)) {
    token->kind = TOKEN_SPECIAL;
    scanner->cursor++;
    scan_name(scanner, token);
  }
}

const Lexicon ir_lexicon = {
    .line_comment = ";",
    .name_continues = "_",
    .keywords = "",
    .symbols = "( ) { } , : = ! * -",
    .scan_special = scan_special,
};
