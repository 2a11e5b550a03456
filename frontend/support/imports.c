#include "frontend/support/imports.h"

#include "frontend/support/diagnostics.h"

#include <errno.h>
#include <sys/stat.h>

// Of all sources together. A Position counts their bytes.
enum { PROGRAM_SIZE_LIMIT = 4 * SOURCE_SIZE_LIMIT };

bool read_whole_stream(Arena *arena, FILE *stream, Text *contents) {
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

static const char *if_file(const char *path) {
  struct stat status;
  return stat(path, &status) == 0 && S_ISREG(status.st_mode) ? path : NULL;
}

const char *find_import(const Compilation *compilation, const Source *beside, const char *name) {
  if (*name == '/')
    return if_file(name);
  const char *slash = strrchr(beside->path, '/');
  const char *found = if_file(
      arena_format(compilation->arena, "%.*s%s", slash ? (int)(slash + 1 - beside->path) : 0, beside->path, name));
  for_each (folder, compilation->folders)
    found = found ?: if_file(arena_format(compilation->arena, "%s/%s", folder, name));
  return found;
}

const Source *load_import(Compilation *compilation, const char *path, Position mention) {
  if (vector_last(compilation->sources)->start > PROGRAM_SIZE_LIMIT) {
    report_error(compilation, mention, "the program's files are larger than the limit of %d MiB",
                 PROGRAM_SIZE_LIMIT >> 20);
    return NULL;
  }
  FILE *file = fopen(path, "rbe");
  Text text;
  bool read = file && read_whole_stream(compilation->arena, file, &text);
  if (!read)
    report_error(compilation, mention, "cannot read '%s': %s", path, strerror(errno));
  if (file)
    fclose(file);
  return read ? sources_add(compilation->arena, &compilation->sources, path, text) : NULL;
}
