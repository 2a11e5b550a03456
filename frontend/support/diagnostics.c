#include "frontend/support/diagnostics.h"

#include <stdlib.h>

typedef enum { ERROR, WARNING, NOTE } Severity;

struct Diagnostic {
  Severity severity;
  Position position;
  uint32_t order;
  const char *message;
  Diagnostic *note;
};

// Bytes of a long line that are shown on each side of the caret.
enum { CONTEXT = 100 };

static void report(Compilation *compilation, Severity severity, Position position, const char *format,
                   va_list arguments) __attribute__((format(printf, 4, 0)));

static void report(Compilation *compilation, Severity severity, Position position, const char *format,
                   va_list arguments) {
  bool kept = severity == ERROR ? ++compilation->error_count <= DIAGNOSTIC_LIMIT
              : severity == WARNING
                  ? ++compilation->warning_count <= DIAGNOSTIC_LIMIT
                  : compilation->error_count + compilation->warning_count == compilation->diagnostics.count;
  if (!kept)
    return;
  Arena *arena = compilation->arena;
  Diagnostic *diagnostic = arena_new(arena, Diagnostic, severity, position, compilation->diagnostics.count,
                                     arena_format_list(arena, format, arguments), NULL);
  if (severity == NOTE)
    vector_last(compilation->diagnostics)->note = diagnostic;
  else
    vector_push(arena, compilation->diagnostics, diagnostic);
}

#define DEFINE_REPORTER(name, severity) \
  void name(Compilation *compilation, Position position, const char *format, ...) { \
    va_list arguments; \
    va_start(arguments, format); \
    report(compilation, severity, position, format, arguments); \
    va_end(arguments); \
  }

DEFINE_REPORTER(diagnostics_error, ERROR)
DEFINE_REPORTER(diagnostics_warning, WARNING)
DEFINE_REPORTER(diagnostics_add_note, NOTE)

DiagnosticMark diagnostics_mark(const Compilation *compilation) {
  return (DiagnosticMark){compilation->diagnostics.count, compilation->error_count, compilation->warning_count};
}

void diagnostics_rewind(Compilation *compilation, DiagnosticMark mark) {
  compilation->diagnostics.count = mark.count;
  compilation->error_count = mark.error_count;
  compilation->warning_count = mark.warning_count;
}

uint32_t diagnostics_first_error(const Compilation *compilation) {
  uint32_t index = 0;
  while (compilation->diagnostics.items[index]->severity != ERROR)
    index++;
  return index;
}

Position diagnostics_position(const Compilation *compilation, uint32_t index) {
  return index < compilation->diagnostics.count ? compilation->diagnostics.items[index]->position : 0;
}

const char *diagnostics_message(const Compilation *compilation, uint32_t index) {
  return compilation->diagnostics.items[index]->message;
}

const char *diagnostics_note(const Compilation *compilation, uint32_t index, Position *position) {
  const Diagnostic *note = compilation->diagnostics.items[index]->note;
  *position = note ? note->position : 0;
  return note ? note->message : NULL;
}

// Control characters and malformed bytes would garble the terminal, so they show as '?'.
static void print_visible(FILE *out, const char *from, const char *to) {
  while (from < to) {
    uint32_t character;
    size_t length = text_decode_utf8(from, &character);
    if ((character < ' ' && character != '\t') || (character >= 0x7f && character < 0xa0) || character == 0xfffd)
      fputc('?', out);
    else
      fwrite(from, 1, length, out);
    from += length;
  }
}

// Prints white space as wide as the text. Tabs stay tabs, whatever their width is.
static void print_blank(FILE *out, const char *from, const char *to) {
  while (from < to) {
    uint32_t character;
    from += text_decode_utf8(from, &character);
    if (character == '\t')
      fputc('\t', out);
    else
      fprintf(out, "%*s", (int)text_character_width(character), "");
  }
}

static void print_excerpt(FILE *out, Location location, bool colour) {
  Text line = source_line(location.source, location.line);
  const char *end = line.bytes + line.length;
  const char *caret = line.bytes + location.column - 1;
  const char *from = caret - line.bytes > CONTEXT ? caret - CONTEXT : line.bytes;
  const char *to = end - caret > CONTEXT ? caret + CONTEXT : end;
  bool cut = from > line.bytes;
  fputs(cut ? "..." : "", out);
  print_visible(out, from, to);
  fprintf(out, "%s\n%s", to < end ? "..." : "", cut ? "   " : "");
  print_blank(out, from, caret);
  fputs(colour ? "\033[1;32m^\033[0m\n" : "^\n", out);
}

static void print_diagnostic(Compilation *compilation, const Diagnostic *diagnostic, FILE *out, bool colour) {
  static const char *const words[] = {"error", "warning", "note"};
  static const char *const colours[] = {"\033[1;31m", "\033[1;35m", "\033[1;36m"};
  Location location = sources_locate(&compilation->sources, diagnostic->position);
  fprintf(out, "%s:%u:%u: %s%s:%s ", location.source->path, location.line, location.column,
          colour ? colours[diagnostic->severity] : "", words[diagnostic->severity], colour ? "\033[0m" : "");
  print_visible(out, diagnostic->message, strchr(diagnostic->message, '\0'));
  fputc('\n', out);
  print_excerpt(out, location, colour);
}

static int compare_diagnostics(const void *left, const void *right) {
  const Diagnostic *a = *(Diagnostic *const *)left;
  const Diagnostic *b = *(Diagnostic *const *)right;
  return key_of_pair(a->position, a->order) < key_of_pair(b->position, b->order) ? -1 : 1;
}

void diagnostics_print(Compilation *compilation, FILE *out, bool colour) {
  if (compilation->diagnostics.count == 0)
    return;
  qsort(compilation->diagnostics.items, compilation->diagnostics.count, sizeof(Diagnostic *), compare_diagnostics);
  for_each (diagnostic, compilation->diagnostics)
    for (const Diagnostic *part = diagnostic; part; part = part->note)
      print_diagnostic(compilation, part, out, colour);
  uint32_t dropped = compilation->error_count + compilation->warning_count - compilation->diagnostics.count;
  if (dropped > 0)
    fprintf(out, "%u more message%s not shown\n", dropped, plural(dropped));
}
