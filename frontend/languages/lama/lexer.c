#include "frontend/languages/lama/lexer.h"

#include "frontend/support/diagnostics.h"
#include "runtime/core/contract/layout.h"

#include <inttypes.h>

static bool is_operator_character(char c) { return is_one_of(c, "+*/%$#@!|&^~?<>:=\\-"); }

// Returns what a backslash and `letter` stand for, or 0 if they stand for themselves.
static char escaped(char letter) {
  switch (letter) {
  case 'n': return '\n';
  case 't': return '\t';
  case 'r': return '\r';
  default: return 0;
  }
}

static void scan_string(Scanner *scanner, Token *token) {
  Arena *arena = scanner->compilation->arena;
  TextBuilder text = {0};
  for (scanner->cursor++; *scanner->cursor != '"' || scanner->cursor[1] == '"';) {
    if (scanner->cursor == scanner->end || *scanner->cursor == '\n') {
      diagnostics_error(scanner->compilation, token->position, "this string has no closing quote");
      token->kind = TOKEN_ERROR;
      return;
    }
    char c = *scanner->cursor++;
    if (c == '"')
      scanner->cursor++;
    else if (c == '\\' && escaped(*scanner->cursor))
      c = escaped(*scanner->cursor++);
    else if (c == '\\' && scanner_accept(scanner, "\\"))
      vector_push(arena, text, '\\');
    vector_push(arena, text, c);
  }
  scanner->cursor++;
  token->kind = TOKEN_STRING;
  token->string = text_built(text);
}

static void scan_character(Scanner *scanner, Token *token) {
  const char *text = ++scanner->cursor;
  bool doubled = text[0] == '\'' && text[1] == '\'';
  bool escape = text[0] == '\\' && escaped(text[1]);
  size_t length = doubled || escape ? 2 : 1;
  if (text < scanner->end && (doubled || *text != '\'') && text[length] == '\'') {
    scanner->cursor += length + 1;
    token->kind = TOKEN_SPECIAL;
    token->integer = (unsigned char)(escape ? escaped(text[1]) : text[0]);
    return;
  }
  diagnostics_error(scanner->compilation, token->position,
                    "single quotes must hold one ASCII character; a string takes double quotes");
  scanner->cursor += strcspn(text, "'\n");
  scanner_accept(scanner, "'");
  token->kind = TOKEN_ERROR;
}

static void scan_operator_run(Scanner *scanner, Token *token) {
  const char *start = scanner->cursor;
  while (is_operator_character(*scanner->cursor) && !scanner_looking_at(scanner, "--") &&
         scanner->cursor - start < LAMA_OPERATOR_LENGTH_LIMIT)
    scanner->cursor++;
  token->kind = TOKEN_FIXED;
}

static void scan_special(Scanner *scanner, Token *token) {
  if (*scanner->cursor == '"')
    scan_string(scanner, token);
  else if (*scanner->cursor == '\'')
    scan_character(scanner, token);
  else if (is_operator_character(*scanner->cursor))
    scan_operator_run(scanner, token);
}

// Words that mean something only after `#` or in the head of an operator's definition stay names.
const Lexicon lama_lexicon = {
    .line_comment = "--",
    .comment_open = "(*",
    .comment_close = "*)",
    .comments_nest = true,
    .name_continues = "_'",
    .keywords = "case do elif else esac eta false fi for fun if import in infix infixl infixr lazy let od of public "
                "skip syntax then true var while",
    .symbols = "( ) [ ] { } , ; . _",
    .scan_special = scan_special,
};

bool lama_is_operator_run(const Token *token) {
  return token->kind == TOKEN_FIXED && is_operator_character(token->spelling[0]);
}

bool lama_at_symbol(const Parser *parser, const char *symbol) {
  const Token *token = parser_peek(parser);
  return lama_is_operator_run(token) && strncmp(token->spelling, symbol, strlen(symbol)) == 0;
}

bool lama_accept_symbol(Parser *parser, const char *symbol) {
  if (!lama_at_symbol(parser, symbol))
    return false;
  parser_advance_part(parser, (uint32_t)strlen(symbol));
  return true;
}

void lama_expect_symbol(Parser *parser, const char *symbol) {
  if (!lama_accept_symbol(parser, symbol))
    parser_expect(parser, symbol);
}

bool lama_at_constructor(const Parser *parser) {
  return parser_at_kind(parser, TOKEN_NAME) && is_upper(parser_peek(parser)->spelling[0]);
}

bool lama_at_variable(const Parser *parser) {
  return parser_at_kind(parser, TOKEN_NAME) && !lama_at_constructor(parser);
}

bool lama_at_literal(const Parser *parser) {
  const Token *token = parser_peek(parser);
  if (token_is(token, "-"))
    return parser_peek_ahead(parser, 1)->kind == TOKEN_INTEGER;
  return token->kind == TOKEN_INTEGER || token->kind == TOKEN_SPECIAL || token_is_any(token, "true false");
}

int64_t lama_parse_literal(Parser *parser) {
  bool negative = parser_accept(parser, "-");
  const Token *token = parser_advance(parser);
  if (token->kind == TOKEN_FIXED)
    return token_is(token, "true");
  if (token->integer <= (uint64_t)RHO_INTEGER_MAX + negative)
    return negative ? -(int64_t)token->integer : (int64_t)token->integer;
  diagnostics_error(parser->compilation, token->position,
                    "this number does not fit in 63 bits; the largest is %" PRId64, RHO_INTEGER_MAX);
  return 0;
}
