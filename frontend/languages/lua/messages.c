#include "frontend/languages/lua/messages.h"

#include "frontend/support/scanner.h"

typedef struct Fault {
  Arena *arena;
  const char *message;
  const char *at; // in the source
  const Source *source;
  uint32_t line;
  const char *opener; // such as "to close this 'if'", or null
  uint32_t opener_line;
} Fault;

static bool starts_with(const char *text, const char *start) { return strncmp(text, start, strlen(start)) == 0; }

static const char *expected_phrase(const Fault *fault, const char *wanted) {
  static const char *const phrases[][2] = {{"an expression", "unexpected symbol"},
                                           {"'=' or a call", "syntax error"},
                                           {"a name", "<name> expected"},
                                           {"'('", "function arguments expected"},
                                           {"the end of the block after 'return'", "<eof> expected"}};
  for (size_t i = 0; i < COUNT_OF(phrases); i++)
    if (string_equal(wanted, phrases[i][0]))
      return phrases[i][1];
  if (!fault->opener || fault->opener_line == fault->line)
    return arena_format(fault->arena, "%s expected", wanted);
  return arena_format(fault->arena, "%s expected (to close %s at line %u)", wanted, strchr(fault->opener, '\''),
                      fault->opener_line);
}

// "expected X, found Y"
static const char *word_expectation(Fault *fault, const char *found) {
  const char *wanted = fault->message + strlen("expected ");
  const char *token = found + strlen(", found ");
  if (*token != '\'')
    fault->line = fault->source->line_offsets.count;
  return arena_format(fault->arena, "%s near %s",
                      expected_phrase(fault, arena_copy(fault->arena, wanted, (size_t)(found - wanted))),
                      *token == '\'' ? token : "<eof>");
}

// The text of a string from its quote, as far as the character at which an escape went wrong.
static const char *word_escape(const Fault *fault, const char *complaint) {
  const char *start = fault->at;
  while (start > fault->source->text.bytes && !is_one_of(*start, "\"'\n"))
    start--;
  const char *end = fault->at + 1;
  if (*end == 'x')
    end += 1 + (scanner_digit_value(end[1]) < 16);
  else if (*end == 'u')
    end += end[1] == '{' ? 2 + strspn(end + 2, "0123456789abcdefABCDEF") - starts_with(complaint, "UTF-8") : 1;
  else if (is_digit(*end))
    end += 3;
  return arena_format(fault->arena, "%s near '%.*s'", complaint, (int)(end - start) + (*end != '\0'), start);
}

// lua5.4 stops after the first letter that no numeral has.
static size_t numeral_length(const char *text) {
  bool is_hexadecimal = *text == '0' && is_one_of(text[1], "xX");
  const char *exponent = is_hexadecimal ? "pP" : "eE";
  const char *end = text + (is_hexadecimal ? 2 : 0);
  while (is_one_of(*end, exponent) || is_one_of(*end, "0123456789abcdefABCDEF."))
    end += is_one_of(*end, exponent) && is_one_of(end[1], "+-") ? 2 : 1;
  return (size_t)(end - text) + (is_letter(*end) || *end == '_');
}

static const char *word_token(Fault *fault) {
  size_t length = 0;
  for (const char *text = fault->at; text[length] && text[length] != '\n'; length++)
    if (text[length] == '\\' && text[length + 1])
      length += text[length + 1] == 'z' ? 1 + strspn(text + length + 2, " \t\n\f\v") : 1;
  if (starts_with(fault->message, "malformed number"))
    length = numeral_length(fault->at);
  else if (starts_with(fault->message, "unfinished long") || !fault->at[length])
    length = 0;
  if (length > 0)
    return arena_format(fault->arena, "%s near '%.*s'", fault->message, (int)length, fault->at);
  uint32_t first_line = fault->line;
  fault->line = fault->source->line_offsets.count;
  return strstr(fault->message, "long")
             ? arena_format(fault->arena, "%s (starting at line %u) near <eof>", fault->message, first_line)
             : arena_format(fault->arena, "%s near <eof>", fault->message);
}

static const char *word(Fault *fault) {
  static const char *const escapes[][2] = {{"\\x needs", "hexadecimal digit expected"},
                                           {"\\u needs", "hexadecimal digit expected"},
                                           {"UTF-8 value", "UTF-8 value too large"},
                                           {"invalid escape", "invalid escape sequence"},
                                           {"decimal escape", "decimal escape too large"}};
  const char *message = fault->message;
  for (size_t i = 0; i < COUNT_OF(escapes); i++)
    if (starts_with(message, escapes[i][0]))
      return word_escape(fault, escapes[i][1]);
  if (starts_with(message, "expected ") && strstr(message, ", found "))
    return word_expectation(fault, strstr(message, ", found "));
  if (starts_with(message, "unfinished ") || starts_with(message, "malformed number"))
    return word_token(fault);
  if (strstr(message, "closes nothing"))
    return arena_format(fault->arena, "<eof> expected near %.*s", (int)strcspn(strchr(message, '\''), " "),
                        strchr(message, '\''));
  if (starts_with(message, "unexpected") || starts_with(message, "stray"))
    return *fault->at >= ' ' && *fault->at < 0x7f
               ? arena_format(fault->arena, "unexpected symbol near '%c'", *fault->at)
               : arena_format(fault->arena, "unexpected symbol near '<\\%d>'", (unsigned char)*fault->at);
  return message;
}

const char *front_lua_word_error(const Compilation *compilation, DiagnosticMark mark) {
  uint32_t first = mark.count;
  for (uint32_t i = first; diagnostics_position(compilation, i); i++)
    first = diagnostics_position(compilation, i) < diagnostics_position(compilation, first) ? i : first;
  Position position = diagnostics_position(compilation, first);
  Location location = sources_locate(&compilation->sources, position);
  const Source *source = location.source;
  Fault fault = {compilation->arena, diagnostics_message(compilation, first),
                 source->text.bytes + (position - source->start), source, .line = location.line};
  Position opened = 0;
  if ((fault.opener = diagnostics_note(compilation, first, &opened)))
    fault.opener_line = sources_locate(&compilation->sources, opened).line;
  const char *worded = word(&fault);
  return arena_format(compilation->arena, "%s:%u: %s", source->path, fault.line, worded);
}
