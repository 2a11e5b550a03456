#include "frontend/support/scanner.h"

#include "frontend/support/diagnostics.h"

Position scanner_position(const Scanner *scanner) {
  return scanner->source->start + (Position)(scanner->cursor - scanner->source->text.bytes);
}

bool scanner_looking_at(const Scanner *scanner, const char *text) {
  return text && *scanner->cursor == *text && strncmp(scanner->cursor, text, strlen(text)) == 0;
}

bool scanner_accept(Scanner *scanner, const char *text) {
  if (!scanner_looking_at(scanner, text))
    return false;
  scanner->cursor += strlen(text);
  return true;
}

unsigned scanner_digit_value(char c) {
  if (is_digit(c))
    return (unsigned)(c - '0');
  return is_one_of(c, "abcdefABCDEF") ? (unsigned)((c | 0x20) - 'a' + 10) : 16;
}

// Returns false if the comment has no end.
static bool skip_block_comment(Scanner *scanner) {
  const Lexicon *lexicon = scanner->lexicon;
  Position start = scanner_position(scanner);
  scanner_accept(scanner, lexicon->comment_open);
  for (size_t depth = 1; depth > 0;) {
    if (scanner->cursor == scanner->end) {
      diagnostics_error(scanner->compilation, start, "this comment has no closing '%s'", lexicon->comment_close);
      return false;
    }
    if (scanner_accept(scanner, lexicon->comment_close))
      depth--;
    else if (lexicon->comments_nest && scanner_accept(scanner, lexicon->comment_open))
      depth++;
    else
      scanner->cursor++;
  }
  return true;
}

static bool skip_space(Scanner *scanner) {
  for (;;) {
    if (scanner->lexicon->skip_special && !scanner->lexicon->skip_special(scanner))
      return false;
    if (is_one_of(*scanner->cursor, " \t\n\f\v")) {
      scanner->cursor++;
    } else if (scanner_looking_at(scanner, scanner->lexicon->line_comment)) {
      while (scanner->cursor < scanner->end && *scanner->cursor != '\n')
        scanner->cursor++;
    } else if (!scanner_looking_at(scanner, scanner->lexicon->comment_open)) {
      return true;
    } else if (!skip_block_comment(scanner)) {
      return false;
    }
  }
}

static void scan_name(Scanner *scanner, Token *token) {
  do
    scanner->cursor++;
  while (is_letter(*scanner->cursor) || is_digit(*scanner->cursor) ||
         is_one_of(*scanner->cursor, scanner->lexicon->name_continues));
  token->kind = TOKEN_NAME;
}

static unsigned scan_radix(Scanner *scanner) {
  const char *text = scanner->cursor;
  if (!scanner->lexicon->radix_prefixes || text[0] != '0' || !is_one_of(text[1], "xXoO"))
    return 10;
  unsigned radix = is_one_of(text[1], "xX") ? 16 : 8;
  if (scanner_digit_value(text[2]) >= radix)
    return 10;
  scanner->cursor += 2;
  return radix;
}

static void scan_integer(Scanner *scanner, Token *token) {
  unsigned radix = scan_radix(scanner);
  token->kind = TOKEN_INTEGER;
  for (; scanner_digit_value(*scanner->cursor) < radix; scanner->cursor++)
    if (__builtin_mul_overflow(token->integer, radix, &token->integer) ||
        __builtin_add_overflow(token->integer, scanner_digit_value(*scanner->cursor), &token->integer))
      token->integer = UINT64_MAX;
}

static bool scan_symbol(Scanner *scanner, Token *token) {
  size_t longest = 0;
  for (const char *symbols = scanner->lexicon->symbols; *symbols;) {
    Text symbol = text_next_word(&symbols);
    if (symbol.length > longest && *symbol.bytes == *scanner->cursor &&
        strncmp(scanner->cursor, symbol.bytes, symbol.length) == 0)
      longest = symbol.length;
  }
  scanner->cursor += longest;
  token->kind = TOKEN_FIXED;
  return longest > 0;
}

const char *scanner_lookalike_advice(uint32_t character) {
  switch (character) {
  case 0x00a0:
  case 0x202f: return ", a no-break space; use a plain space";
  case 0x200b:
  case 0xfeff: return ", a zero-width space; delete it";
  case 0x2018:
  case 0x2019: return ", a typographic quote; use the plain '";
  case 0x201c:
  case 0x201d: return ", a typographic quote; use the plain \"";
  case 0x2013:
  case 0x2014:
  case 0x2212: return ", a typographic dash; use the plain -";
  default: return "";
  }
}

// Knows only the bytes that there is advice on.
static uint32_t in_windows_1252(unsigned char byte) {
  static const uint16_t from_0x91[] = {0x2018, 0x2019, 0x201c, 0x201d, 0x2022, 0x2013, 0x2014};
  return byte >= 0x91 && byte < 0x91 + COUNT_OF(from_0x91) ? from_0x91[byte - 0x91] : byte;
}

static void scan_stray(Scanner *scanner, Token *token) {
  uint32_t character;
  size_t length = text_decode_utf8(scanner->cursor, &character);
  if (character > ' ' && character < 0x7f)
    diagnostics_error(scanner->compilation, token->position, "unexpected character '%c'", (char)character);
  else if (length == 1)
    diagnostics_error(scanner->compilation, token->position, "unexpected byte 0x%02X%s",
                      (unsigned char)*scanner->cursor,
                      scanner_lookalike_advice(in_windows_1252((unsigned char)*scanner->cursor)));
  else
    diagnostics_error(scanner->compilation, token->position, "unexpected character U+%04X%s", character,
                      scanner_lookalike_advice(character));
  scanner->cursor += length;
  token->kind = TOKEN_ERROR;
}

static void scan_ordinary(Scanner *scanner, Token *token) {
  if (is_letter(*scanner->cursor) || is_one_of(*scanner->cursor, scanner->lexicon->name_starts))
    scan_name(scanner, token);
  else if (is_digit(*scanner->cursor))
    scan_integer(scanner, token);
  else if (!scan_symbol(scanner, token))
    scan_stray(scanner, token);
}

static Token scan_token(Scanner *scanner) {
  bool closed = skip_space(scanner);
  const char *start = scanner->cursor;
  Token token = {.kind = closed ? TOKEN_END : TOKEN_ERROR, .position = scanner_position(scanner)};
  if (start < scanner->end && scanner->lexicon->scan_special)
    scanner->lexicon->scan_special(scanner, &token);
  if (start < scanner->end && scanner->cursor == start)
    scan_ordinary(scanner, &token);
  token.length = (uint32_t)(scanner->cursor - start);
  Compilation *compilation = scanner->compilation;
  token.spelling = names_intern(compilation->arena, &compilation->names, (Text){start, token.length});
  if (token.kind == TOKEN_NAME && text_has_word(scanner->lexicon->keywords, token.spelling))
    token.kind = TOKEN_FIXED;
  return token;
}

Tokens scanner_scan(Compilation *compilation, const Source *source, const Lexicon *lexicon) {
  Scanner scanner = {compilation, source, lexicon, source->text.bytes, source->text.bytes + source->text.length};
  Tokens tokens = {0};
  do {
    // A file that is not text at all is given up early.
    if (compilation->error_count >= DIAGNOSTIC_LIMIT)
      scanner.cursor = scanner.end;
    vector_push(compilation->arena, tokens, scan_token(&scanner));
  } while (vector_last(tokens).kind != TOKEN_END);
  return tokens;
}
