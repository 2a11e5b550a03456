// Writes and reads a depfile, in Make's syntax. For a main.lua that requires util.lua:
//
//   main: main.lua util.lua
//   util.lua:
#include "tools/rhoc/depfile.h"

#include "frontend/support/imports.h"
#include "frontend/support/scanner.h"
#include "tools/rhoc/exit.h"

static const char *without_current_folder(const char *path) {
  while (strncmp(path, "./", strlen("./")) == 0 && strncmp(path, ".//", strlen(".//")) != 0)
    path += strlen("./");
  return path;
}

// Backslashes count as escapes only when they come before a character that needs one.
static bool needs_backslash(const char *rest) {
  size_t backslash_count = strspn(rest, "\\");
  return is_one_of(rest[backslash_count], " \t#:");
}

static void write_path(const char *path, FILE *out) {
  if (strchr(path, '\n'))
    exit_failed("a depfile cannot name a file that has a line end in its name");
  for (const char *rest = without_current_folder(path); *rest; rest++) {
    if (needs_backslash(rest))
      fputc('\\', out);
    if (*rest == '$')
      fputc('$', out);
    fputc(*rest, out);
  }
}

// Several sources may come from one file, which is listed once.
static Paths files_that_were_read(const Compilation *compilation) {
  Arena *arena = compilation->arena;
  Paths files = {0};
  Names names = {0};
  Map seen = {0};
  for_each (source, compilation->sources) {
    Name file = names_intern(arena, &names, text_of(source_file(source)));
    bool is_users_file = !source->is_library && !source->is_string && imports_if_file(file);
    if (is_users_file && !map_get(&seen, key_of_pointer(file)))
      vector_push(arena, files, file);
    map_put(arena, &seen, key_of_pointer(file), source);
  }
  for_each (file, compilation->also_read)
    vector_push(arena, files, file);
  return files;
}

void depfile_write(const Compilation *compilation, const char *target, FILE *out) {
  Paths files = files_that_were_read(compilation);
  write_path(target, out);
  fputc(':', out);
  for_each (file, files) {
    fputs(" \\\n  ", out);
    write_path(file, out);
  }
  fputc('\n', out);

  const Source *main_source = compilation->sources.items[0];
  for_each (file, files)
    if (!string_equal(file, main_source->path)) {
      write_path(file, out);
      fputs(":\n", out);
    }
}

// Takes one path off the text, and undoes its escapes.
static const char *read_path(Arena *arena, const char **text) {
  TextBuilder path = {0};
  const char *rest = *text;
  for (; *rest && !is_one_of(*rest, " \n"); rest++) {
    bool is_escape = *rest == '\\' && is_one_of(rest[1], " \t#:");
    if (is_escape || strncmp(rest, "$$", strlen("$$")) == 0)
      rest++;
    vector_push(arena, path, *rest);
  }
  vector_push(arena, path, '\0');
  *text = rest;
  return path.items;
}

Paths depfile_read(Arena *arena, Text depfile) {
  const char *rest = arena_copy(arena, depfile.bytes, depfile.length);
  read_path(arena, &rest); // the target
  Paths files = {0};
  while (*rest && *rest != '\n') {
    if (*rest == ' ')
      rest++;
    else if (strncmp(rest, "\\\n", strlen("\\\n")) == 0)
      rest += strlen("\\\n");
    else
      vector_push(arena, files, read_path(arena, &rest));
  }
  return files;
}
