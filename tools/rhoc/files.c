#include "tools/rhoc/files.h"

#include "frontend/support/imports.h"
#include "tools/rhoc/exit.h"
#include "tools/rhoc/temporaries.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static Text read_stream(Arena *arena, FILE *file, const char *path) {
  Text text;
  if (imports_read_stream(arena, file, &text))
    return text;
  if (errno == EFBIG)
    exit_failed("'%s' is larger than the limit of %d MiB", path, SOURCE_SIZE_LIMIT >> 20);
  exit_wrong_call("cannot read '%s': %s", path, strerror(errno));
}

Text files_read(Arena *arena, const char *path) {
  if (string_equal(path, "-"))
    return read_stream(arena, stdin, path);
  FILE *file = fopen(path, "rbe");
  if (!file)
    exit_wrong_call("cannot read '%s': %s", path, strerror(errno));
  Text text = read_stream(arena, file, path);
  fclose(file);
  return text;
}

void files_refuse_to_overwrite(const char *output, const char *input) {
  struct stat written;
  struct stat source;
  if (output && stat(output, &written) == 0 && S_ISREG(written.st_mode) &&
      (string_equal(input, "-") ? fstat(STDIN_FILENO, &source) : stat(input, &source)) == 0 &&
      written.st_dev == source.st_dev && written.st_ino == source.st_ino)
    exit_wrong_call("the output '%s' would replace the source '%s'; choose another with -o", output, input);
}

// The file itself need not exist.
static const char *absolute(Arena *arena, const char *path) {
  const char *folder = imports_folder_of(arena, path);
  const char *resolved = realpath(*folder ? folder : ".", arena_allocate(arena, PATH_MAX));
  return resolved ? arena_format(arena, "%s/%s", resolved, path + strlen(folder)) : path;
}

void files_refuse_to_share(Arena *arena, const char *output, const char *other) {
  struct stat existing;
  if (other && !string_equal(other, "-") && (stat(other, &existing) != 0 || S_ISREG(existing.st_mode)) &&
      string_equal(absolute(arena, output), absolute(arena, other)))
    exit_wrong_call("two outputs would both be written to '%s'; choose another with -o", other);
}

const char *files_runtime_path(Arena *arena, const char *name) {
  char compiler[PATH_MAX] = "";
  if (readlink("/proc/self/exe", compiler, sizeof compiler - 1) <= 0)
    exit_failed("cannot find the compiler's own folder: %s", strerror(errno));
  const char *path =
      arena_format(arena, "%.*s/../lib/rhoc/%s", (int)(strrchr(compiler, '/') - compiler), compiler, name);
  if (access(path, R_OK) != 0)
    exit_failed("cannot read the runtime '%s': %s", path, strerror(errno));
  return path;
}

const char *files_scratch_path(Arena *arena, const char *name) {
  static char *folder;
  if (!folder) {
    const char *parent = getenv("TMPDIR");
    parent = parent && *parent ? parent : "/tmp";
    folder = arena_format(arena, "%s%s/rhoc-XXXXXX", *parent == '/' ? "" : "./", parent);
    if (!make_temporary_folder(folder))
      exit_failed("cannot make a temporary folder in '%s': %s", parent, strerror(errno));
  }
  return arena_format(arena, "%s/%s", folder, name);
}

__attribute__((noreturn)) static void fail_to_write(const Output *output) {
  exit_failed("cannot write '%s': %s", output->path, strerror(errno));
}

// The file lies beside its target, because only there can it be renamed in one step.
static FILE *open_temporary(Arena *arena, Output *output, mode_t mode) {
  char *temporary = arena_format(arena, "%s.rhoc-XXXXXX", imports_folder_of(arena, output->path));
  int descriptor = make_temporary_file(temporary);
  if (descriptor < 0)
    return NULL;
  output->temporary = temporary;
  mode_t mask = umask(0);
  umask(mask);
  fchmod(descriptor, mode & ~mask);
  return fdopen(descriptor, "wb");
}

Output output_open(Arena *arena, const char *path, bool executable) {
  if (!path || string_equal(path, "-"))
    return (Output){stdout, "standard output", NULL};
  Output output = {.path = path};
  struct stat existing;
  bool special = stat(path, &existing) == 0 && !S_ISREG(existing.st_mode);
  // A link is written through, and stays a link.
  if (!special && lstat(path, &existing) == 0 && S_ISLNK(existing.st_mode))
    output.path = realpath(path, arena_allocate(arena, PATH_MAX)) ?: path;
  output.stream = special ? fopen(path, "wbe") : open_temporary(arena, &output, executable ? 0777 : 0666);
  if (!output.stream)
    fail_to_write(&output);
  return output;
}

void output_copy(Output *output, const char *from) {
  FILE *file = fopen(from, "rbe");
  if (!file)
    fail_to_write(output);
  char bytes[BUFSIZ];
  while (!feof(file) && !ferror(file))
    fwrite(bytes, 1, fread(bytes, 1, sizeof bytes, file), output->stream);
  if (ferror(file))
    fail_to_write(output);
  fclose(file);
}

void output_finish(Output *output) {
  if (fflush(output->stream) != 0 || ferror(output->stream) ||
      (output->stream != stdout && fclose(output->stream) != 0) ||
      (output->temporary && rename(output->temporary, output->path) != 0))
    fail_to_write(output);
}
