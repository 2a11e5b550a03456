#include "tools/rhoc/depfile.h"

#include "frontend/support/imports.h"
#include "frontend/support/scanner.h"
#include "tools/rhoc/exit.h"

static void write_path(const char *path, FILE *out) {
  if (strchr(path, '\n'))
    exit_failed("a depfile cannot name a file that has a line end in its name");
  while (strncmp(path, "./", 2) == 0 && path[2] != '/')
    path += 2;
  for (; *path; path++) {
    // Backslashes count as escapes only when they come before a character that needs one.
    if (is_one_of(path[strspn(path, "\\")], " \t#:"))
      fputc('\\', out);
    if (*path == '$')
      fputc('$', out);
    fputc(*path, out);
  }
}

void depfile_write(const Compilation *compilation, const char *target, FILE *out) {
  Paths files = {0};
  Map listed = {0};
  Names names = {0};
  for_each (source, compilation->sources) {
    Name file = names_intern(compilation->arena, &names, text_of(source_file(source)));
    if (!source->is_library && !source->is_string && imports_if_file(file) && !map_get(&listed, key_of_pointer(file)))
      vector_push(compilation->arena, files, file);
    map_put(compilation->arena, &listed, key_of_pointer(file), source);
  }
  for_each (file, compilation->also_read)
    vector_push(compilation->arena, files, file);
  write_path(target, out);
  fputc(':', out);
  for_each (file, files) {
    fputs(" \\\n  ", out);
    write_path(file, out);
  }
  fputc('\n', out);
  for_each (file, files)
    if (!string_equal(file, compilation->sources.items[0]->path)) {
      write_path(file, out);
      fputs(":\n", out);
    }
}
