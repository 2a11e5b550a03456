// The files of the built-in libraries, such as (srfi 1). They are those in the folders of runtime/scheme/library,
// and are part of the compiler. One is parsed only when it is imported.
//
// A built-in library is an ordinary `define-library`, but is treated as the standard library is: it sees every
// standard name and primitive, its code has no positions, and a definition is expanded only if it is reached.
#include "frontend/languages/scheme/expander.h"
#include "frontend/languages/scheme/parser.h"

// Each file's path and then its text, with a zero byte after both. An empty path ends them. CMake lists the files.
#define BUILT_IN_FILE(path) ".asciz \"" path "\"\n.incbin \"runtime/scheme/library/" path "\"\n.byte 0\n"
__asm__(".pushsection .rodata\nscheme_built_in_files:\n" BUILT_IN_FILES ".byte 0\n.popsection");
extern const char scheme_built_in_files[];

// The names that R7RS-large gives to SRFIs, and those of the two halves of SRFI 41.
static const struct {
  const char *alias, *path;
} aliases[] = {
    {"scheme/bitwise", "srfi/151"},   {"scheme/charset", "srfi/14"},     {"scheme/comparator", "srfi/128"},
    {"scheme/generator", "srfi/158"}, {"scheme/hash-table", "srfi/125"}, {"scheme/list", "srfi/1"},
    {"scheme/sort", "srfi/132"},      {"scheme/stream", "srfi/41"},      {"scheme/vector", "srfi/133"},
    {"srfi/41/derived", "srfi/41"},   {"srfi/41/primitive", "srfi/41"},
};

static const char *after_string(const char *string) { return string + strlen(string) + 1; }

static const char *find_text(const char *file) {
  const char *path = scheme_built_in_files;
  while (*path) {
    const char *text = after_string(path);
    if (string_equal(path, file))
      return text;
    path = after_string(text);
  }
  return NULL;
}

// Guile calls (srfi 1) (srfi srfi-1), and R6RS calls it (srfi :1) or (srfi :1 lists).
static const char *usual_path(Arena *arena, const char *path) {
  static const char *const srfi_prefixes[] = {"srfi/srfi-", "srfi/:"};
  for (size_t i = 0; i < COUNT_OF(aliases); i++)
    if (string_equal(path, aliases[i].alias))
      return aliases[i].path;
  for (size_t i = 0; i < COUNT_OF(srfi_prefixes); i++) {
    size_t length = strlen(srfi_prefixes[i]);
    if (strncmp(path, srfi_prefixes[i], length) == 0) {
      const char *number = path + length;
      return arena_format(arena, "srfi/%.*s", (int)strcspn(number, "/"), number);
    }
  }
  return path;
}

Name scheme_built_in_path(Expander *expander, Name path) {
  const char *usual = usual_path(expander->arena, path);
  if (!find_text(arena_format(expander->arena, "%s.sld", usual)))
    return NULL;
  return intern(expander->compilation, usual);
}

Datums scheme_read_built_in(Expander *expander, const char *file) {
  const char *text = find_text(file);
  assert(text);
  return scheme_datum_elements(expander->arena, scheme_parse(expander->compilation, text_of(text), 0, false), NULL);
}

Datums scheme_read_built_in_srfis(Expander *expander) {
  Datums definitions = {0};
  for (const char *path = scheme_built_in_files; *path; path = after_string(after_string(path)))
    if (strncmp(path, "srfi/", strlen("srfi/")) == 0 && strstr(path, ".sld"))
      vector_push(expander->arena, definitions, first_of(scheme_read_built_in(expander, path)));
  return definitions;
}
