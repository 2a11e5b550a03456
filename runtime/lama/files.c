// Files, and lines of standard input. An open file is an integer: its place in a table.
#include "runtime/core/errors.h"
#include "runtime/core/heap/heap.h"
#include "runtime/core/input.h"
#include "runtime/core/memory.h"
#include "runtime/lama/lama.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

// No small number is a file, and none is given out twice, so a mistake is noticed.
enum { FIRST_FILE = 1 << 30 };

typedef struct File {
  RhoOutput *output; // null once closed
  bool writable;
} File;

static File *files;
static size_t file_count;

static RhoBuffer text;

RhoValue rho_lama_read_line(RhoLine line) {
  if (rho_peek_input(line) == RHO_END_OF_INPUT)
    return rho_integer(0);
  for (int c; (c = rho_peek_input(line)) != RHO_END_OF_INPUT;) {
    rho_skip_input();
    if (c == '\n')
      break;
    *rho_buffer_extend(&text, 1) = (char)c;
  }
  return rho_buffer_take(&text);
}

static int open_or_fail(RhoValue name, int flags, RhoLine line) {
  const char *path = rho_bytes(rho_lama_as_string(name, line));
  int descriptor = open(path, flags | O_CLOEXEC, 0666);
  if (descriptor < 0)
    rho_fail(line, "cannot open '%s': %s", path, strerror(errno));
  return descriptor;
}

static int flags_of(const char *mode, RhoLine line) {
  if (!*mode || !strchr("rwa", *mode) || mode[1 + strspn(mode + 1, "+btex")])
    rho_fail(line, "'%s' is no mode for a file; give \"r\", \"w\" or \"a\"", mode);
  int access = strchr(mode, '+') ? O_RDWR : *mode == 'r' ? O_RDONLY : O_WRONLY;
  int creation = *mode == 'r' ? 0 : O_CREAT | (*mode == 'w' ? O_TRUNC : O_APPEND);
  return access | creation | (strchr(mode, 'x') ? O_EXCL : 0);
}

RhoValue rho_lama_fopen(RhoValue name, RhoValue mode, RhoLine line) {
  int flags = flags_of(rho_bytes(rho_lama_as_string(mode, line)), line);
  int descriptor = open_or_fail(name, flags, line);
  if ((file_count & (file_count - 1)) == 0)
    files = rho_resize(files, (2 * file_count + 1) * sizeof(File));
  files[file_count] = (File){rho_open_output(descriptor, rho_bytes(name)), (flags & O_ACCMODE) != O_RDONLY};
  return rho_integer(FIRST_FILE + (int64_t)file_count++);
}

static File *slot_of(RhoValue file, RhoLine line) {
  size_t index = (size_t)(rho_integer_value(file) - FIRST_FILE);
  if (!rho_has_integer_tag(file) || index >= file_count)
    rho_fail_kind(file, "a file from 'fopen'", line);
  if (!files[index].output)
    rho_fail(line, "this file is closed");
  return &files[index];
}

RhoOutput *rho_lama_as_file(RhoValue file, RhoLine line) {
  const File *slot = slot_of(file, line);
  if (!slot->writable)
    rho_fail(line, "this file is open only for reading");
  return slot->output;
}

RhoValue rho_lama_fclose(RhoValue file, RhoLine line) {
  File *slot = slot_of(file, line);
  if (!rho_try_flush(slot->output))
    rho_fail(line, "cannot write to '%s': %s", slot->output->name, strerror(errno));
  rho_close_output(slot->output);
  slot->output = NULL;
  return rho_integer(0);
}

RhoValue rho_lama_fread(RhoValue name, RhoLine line) {
  enum { CHUNK = 64 << 10 };
  int descriptor = open_or_fail(name, O_RDONLY, line);
  for (ssize_t count = 1; count != 0;) {
    count = read(descriptor, rho_buffer_extend(&text, CHUNK), CHUNK);
    if (count < 0 && errno != EINTR)
      rho_fail(line, "cannot read '%s': %s", rho_bytes(name), strerror(errno));
    text.length -= CHUNK - (count < 0 ? 0 : (size_t)count);
    if (text.length > UINT32_MAX)
      rho_fail(line, "cannot read '%s': it is too large for a string", rho_bytes(name));
  }
  close(descriptor);
  return rho_buffer_take(&text);
}

RhoValue rho_lama_fwrite(RhoValue name, RhoValue contents, RhoLine line) {
  size_t length = strlen(rho_bytes(rho_lama_as_string(contents, line)));
  int descriptor = open_or_fail(name, O_WRONLY | O_CREAT | O_TRUNC, line);
  if (!rho_write_all(descriptor, rho_bytes(contents), length) || close(descriptor) != 0)
    rho_fail(line, "cannot write to '%s': %s", rho_bytes(name), strerror(errno));
  return rho_integer(0);
}

bool rho_lama_fexists(RhoValue name, RhoLine line) {
  return access(rho_bytes(rho_lama_as_string(name, line)), F_OK) == 0;
}
