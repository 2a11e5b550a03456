#include "frontend/languages/microscala/lexer.h"

#include "frontend/support/diagnostics.h"

static const char foreign_words[] =
    "abstract case catch class do extends false final finally for implicit import lazy match new null override "
    "package private protected sealed super this throw trait true try type val with yield";

static const char *const foreign_symbols[] = {":::", ">>>", "+=", "-=", "*=", "/=", "=>",
                                              "<<",  ">>",  "++", "%",  "^",  "~"};

static void refuse(Scanner *scanner, Token *token, size_t length, const char *what) {
  diagnostics_error(scanner->compilation, token->position, "MicroScala does not have %s", what);
  scanner->cursor += length;
  token->kind = TOKEN_ERROR;
}

static size_t word_length(const char *text) {
  size_t length = 0;
  while (is_letter(text[length]) || is_digit(text[length]) || text[length] == '_')
    length++;
  return length;
}

static size_t quoted_length(const char *text) {
  size_t length = 1;
  while (text[length] && text[length] != '\n' && text[length] != text[0])
    length += text[length] == '\\' && text[length + 1] ? 2 : 1;
  return length + (text[length] == text[0]);
}

static void refuse_number(Scanner *scanner, Token *token) {
  const char *text = scanner->cursor;
  size_t digits = strspn(text, "0123456789");
  if (text[digits] == '.' && is_digit(text[digits + 1]))
    refuse(scanner, token, digits + 1 + word_length(text + digits + 1), "floating-point numbers");
  else if (word_length(text) > digits)
    refuse(scanner, token, word_length(text), "numbers other than plain decimal ones");
}

static void scan_foreign(Scanner *scanner, Token *token) {
  Arena *arena = scanner->compilation->arena;
  const char *text = scanner->cursor;
  if (*text == '"' || *text == '\'') {
    refuse(scanner, token, quoted_length(text), *text == '"' ? "strings" : "characters");
  } else if (is_digit(*text)) {
    refuse_number(scanner, token);
  } else if (is_letter(*text)) {
    const char *word = arena_copy(arena, text, word_length(text));
    if (text_has_word(foreign_words, word))
      refuse(scanner, token, strlen(word),
             arena_format(arena, "'%s'%s", word, string_equal(word, "val") ? "; use 'var'" : ""));
  } else {
    for (size_t i = 0; i < COUNT_OF(foreign_symbols) && scanner->cursor == text; i++)
      if (scanner_looking_at(scanner, foreign_symbols[i]))
        refuse(scanner, token, strlen(foreign_symbols[i]), arena_format(arena, "'%s'", foreign_symbols[i]));
  }
}

const Lexicon scala_lexicon = {
    .line_comment = "//",
    .comment_open = "/*",
    .comment_close = "*/",
    .comments_nest = true,
    .name_starts = "_",
    .name_continues = "_",
    .keywords = "def else if Nil object return var while",
    .symbols = "( ) [ ] { } , ; : . = || && ! < <= > >= == != :: + - * /",
    .scan_special = scan_foreign,
};
