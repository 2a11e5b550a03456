// Finds the file that a `load` names.
#include "frontend/languages/scheme/load_paths.h"

#include <sys/stat.h>

// (load "tools") must not take the program that was compiled from tools.scm.
static bool is_executable(const char *path) {
  static const char elf_mark[] = "\177ELF";
  char start[sizeof elf_mark] = "";
  FILE *file = fopen(path, "rbe");
  if (!file)
    return false;
  size_t length = fread(start, 1, strlen(elf_mark), file);
  fclose(file);
  return length > 0 && string_equal(start, elf_mark);
}

// A pipe or a terminal may be loaded too, but must not be looked into.
static bool may_hold_source(const char *path) {
  struct stat status;
  if (stat(path, &status) != 0 || S_ISDIR(status.st_mode))
    return false;
  return !S_ISREG(status.st_mode) || !is_executable(path);
}

const char *scheme_find_loaded(Arena *arena, const char *folder, const char *name) {
  static const char *const suffixes[] = {"", ".scm"};
  if (*name == '/')
    folder = "";
  for (size_t i = 0; i < COUNT_OF(suffixes); i++) {
    const char *path = arena_format(arena, "%s%s%s", folder, name, suffixes[i]);
    if (may_hold_source(path))
      return path;
  }
  return NULL;
}
