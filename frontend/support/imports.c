#include "frontend/support/imports.h"

#include "frontend/support/diagnostics.h"

#include <errno.h>
#include <sys/stat.h>

// Of all sources together. A Position counts their bytes.
enum { PROGRAM_SIZE_LIMIT = 4 * SOURCE_SIZE_LIMIT };

bool imports_read_stream(Arena *arena, FILE *stream, Text *contents) {
  TextBuilder text = {0};
  for (int byte; (byte = getc_unlocked(stream)) != EOF;) {
    if (text.count == SOURCE_SIZE_LIMIT) {
      errno = EFBIG;
      return false;
    }
    vector_push(arena, text, (char)byte);
  }
  *contents = text_built(text);
  return !ferror(stream);
}

bool imports_read_file(Arena *arena, const char *path, Text *contents) {
  FILE *file = fopen(path, "rbe");
  bool read = file && imports_read_stream(arena, file, contents);
  int cause = errno;
  if (file)
    fclose(file);
  errno = cause;
  return read;
}

const char *imports_folder_of(Arena *arena, const char *path) {
  const char *slash = strrchr(path, '/');
  return arena_format(arena, "%.*s", slash ? (int)(slash + 1 - path) : 0, path);
}

const char *imports_if_file(const char *path) {
  struct stat status;
  return stat(path, &status) == 0 && S_ISREG(status.st_mode) ? path : NULL;
}

const char *imports_find(const Compilation *compilation, const Source *beside, const char *name) {
  if (*name == '/')
    return imports_if_file(name);
  const char *found = imports_if_file(
      arena_format(compilation->arena, "%s%s", imports_folder_of(compilation->arena, beside->path), name));
  for_each (folder, compilation->folders)
    found = found ?: imports_if_file(arena_format(compilation->arena, "%s/%s", folder, name));
  return found;
}

const Source *imports_load(Compilation *compilation, const char *path, Position mention) {
  if (vector_last(compilation->sources)->start > PROGRAM_SIZE_LIMIT) {
    diagnostics_error(compilation, mention, "the program's files are larger than the limit of %d MiB",
                      PROGRAM_SIZE_LIMIT >> 20);
    return NULL;
  }
  Text text;
  if (imports_read_file(compilation->arena, path, &text))
    return sources_add(compilation->arena, &compilation->sources, path, text);
  diagnostics_error(compilation, mention, "cannot read '%s': %s", path, strerror(errno));
  return NULL;
}
