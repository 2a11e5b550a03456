#include "runtime/scheme/ports.h"

#include "runtime/core/contract/utf8.h"
#include "runtime/core/heap/weak.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FILE_BUFFER_SIZE = 8000 };

static RhoPort *new_port(unsigned flags, RhoValue buffer) {
  RhoPort *port = (RhoPort *)rho_new_object(RHO_PORT, 1, sizeof(RhoPort) / sizeof(RhoValue) - 1);
  *port = (RhoPort){RHO_PORT, 1, buffer, .descriptor = -1, .flags = flags | RHO_OPEN};
  return port;
}

bool rho_scheme_port_has(RhoValue value, RhoValue flags) {
  return rho_has_shape(value, RHO_PORT) && (((const RhoPort *)value)->flags & flags >> 1) == flags >> 1;
}

RHO_FAILURE static void refuse_port(RhoValue port, unsigned flags, RhoLine line) {
  if (rho_scheme_port_has(port, rho_integer(flags)))
    rho_scheme_fail(RHO_PLAIN_ERROR, "the port is closed", RHO_EMPTY_LIST, line);
  static const char *const phrases[][3] = {{"an input port", "a textual input port", "a binary input port"},
                                           {"an output port", "a textual output port", "a binary output port"}};
  rho_scheme_fail_expected(port, phrases[!(flags & RHO_INPUT)][flags / RHO_TEXTUAL], line);
}

RhoPort *rho_scheme_checked_port(RhoValue port, unsigned flags, RhoLine line) {
  if (!rho_scheme_port_has(port, rho_integer(flags | RHO_OPEN)))
    refuse_port(port, flags, line);
  return (RhoPort *)port;
}

// Opening and closing.

RHO_FAILURE static void fail_on_file(RhoValue path, RhoLine line) {
  const char *cause = strerror(errno);
  char message[strlen(cause) + 2];
  memcpy(mempcpy(message, cause, strlen(cause)), ":", 2);
  rho_scheme_fail(RHO_FILE_ERROR, message, rho_new_pair(path, RHO_EMPTY_LIST), line);
}

static RhoValue file_port(int descriptor, unsigned flags, const char *name) {
  RhoPort *port = new_port(flags, rho_new_string("", 0));
  if (flags & RHO_INPUT)
    port->descriptor = descriptor;
  else
    port->file = name ? rho_open_output(descriptor, name) : &rho_standard_output;
  return (RhoValue)port;
}

RhoValue rho_scheme_standard_port(RhoValue descriptor) {
  int number = (int)rho_integer_value(descriptor);
  return file_port(number, (number == STDIN_FILENO ? RHO_INPUT : RHO_OUTPUT) | RHO_TEXTUAL | RHO_BINARY,
                   number == STDERR_FILENO ? "standard error" : NULL);
}

static RhoWeakList open_files;

static void close_forgotten_files(void) {
  size_t kept = 0;
  for (size_t i = 0; i < open_files.count; i++) {
    RhoValue port = open_files.items[i];
    if (!rho_survives(port))
      rho_scheme_close_port(port);
    else if (((const RhoPort *)port)->flags & RHO_OPEN)
      open_files.items[kept++] = port;
  }
  open_files.count = kept;
}

static RhoValue watch_file(RhoValue port) {
  rho_collector_hooks.after_marking = close_forgotten_files;
  rho_add_weakly(&open_files, port);
  return port;
}

static int open_descriptor(const char *name, int flags) {
  int descriptor = open(name, flags, 0666);
  if (descriptor >= 0 || errno != EMFILE)
    return descriptor;
  rho_collect_all(NULL, NULL);
  return open(name, flags, 0666);
}

RhoValue rho_scheme_open_file(RhoValue path, RhoValue flags, RhoLine line) {
  const char *name = rho_scheme_c_string(path, line);
  bool reads = rho_integer_value(flags) & RHO_INPUT;
  struct stat status;
  errno = EISDIR;
  bool is_folder = stat(name, &status) == 0 && S_ISDIR(status.st_mode);
  int descriptor =
      is_folder ? -1 : open_descriptor(name, O_CLOEXEC | (reads ? O_RDONLY : O_WRONLY | O_CREAT | O_TRUNC));
  if (descriptor < 0)
    fail_on_file(path, line);
  return watch_file(file_port(descriptor, (unsigned)rho_integer_value(flags), name));
}

RhoValue rho_scheme_open_memory(RhoValue bytes, RhoValue flags) {
  RhoPort *port = new_port((unsigned)rho_integer_value(flags), bytes);
  port->filled = rho_length(bytes);
  return (RhoValue)port;
}

// The standard streams stay open, for error messages.
void rho_scheme_close_port(RhoValue value) {
  RhoPort *port = (RhoPort *)value;
  if (!(port->flags & RHO_OPEN))
    return;
  port->flags &= ~(unsigned)RHO_OPEN;
  if (port->file)
    (port->file->descriptor > STDERR_FILENO ? rho_close_output : rho_flush)(port->file);
  if (port->descriptor > STDERR_FILENO)
    close(port->descriptor);
}

RhoValue rho_scheme_port_contents(RhoValue value, RhoValue flags, RhoLine line) {
  const RhoPort *port = (const RhoPort *)value;
  bool textual = rho_integer_value(flags) & RHO_TEXTUAL;
  rho_scheme_require(rho_scheme_port_has(value, flags) && !port->file, value,
                     textual ? "a port from open-output-string" : "a port from open-output-bytevector", line);
  return (textual ? rho_scheme_decode : rho_new_string)(rho_bytes(port->buffer), port->filled);
}

bool rho_scheme_file_exists(RhoValue path, RhoLine line) { return access(rho_scheme_c_string(path, line), F_OK) == 0; }

void rho_scheme_delete_file(RhoValue path, RhoLine line) {
  if (unlink(rho_scheme_c_string(path, line)) != 0)
    fail_on_file(path, line);
}

// Moves what is not read yet to the start of a buffer with room for `extra` more.
static void make_room(RhoPort *port, size_t extra) {
  const char *kept = rho_bytes(port->buffer) + port->next;
  port->filled -= port->next;
  port->next = 0;
  RhoValue buffer = port->buffer;
  if (port->filled + extra > rho_length(buffer))
    buffer = rho_scheme_new_bytes(RHO_STRING, 2 * (port->filled + extra));
  memmove(rho_bytes(buffer), kept, port->filled);
  rho_store((RhoValue)port, &port->buffer, buffer);
}

// Input.

bool rho_scheme_refill(RhoPort *port, RhoLine line) {
  if (port->descriptor < 0)
    return false;
  if (port->descriptor == STDIN_FILENO)
    rho_flush(&rho_standard_output);
  if (port->filled + FILE_BUFFER_SIZE > rho_length(port->buffer))
    make_room(port, FILE_BUFFER_SIZE);
  ssize_t count;
  while ((count = read(port->descriptor, rho_bytes(port->buffer) + port->filled,
                       rho_length(port->buffer) - port->filled)) < 0)
    if (errno == EAGAIN)
      poll(&(struct pollfd){.fd = port->descriptor, .events = POLLIN}, 1, -1);
    else if (errno != EINTR)
      fail_on_file((RhoValue)port, line);
  port->filled += (size_t)count;
  return count > 0;
}

// Returns whether so many bytes are there to be read.
static bool await(RhoPort *port, size_t count, RhoLine line) {
  while (port->filled - port->next < count)
    if (!rho_scheme_refill(port, line))
      return false;
  return true;
}

static const char *unread(const RhoPort *port) { return rho_bytes(port->buffer) + port->next; }

bool rho_scheme_is_ready(RhoValue value, RhoLine line) {
  const RhoPort *port = rho_scheme_checked_port(value, RHO_INPUT, line);
  return port->next < port->filled || port->descriptor < 0 ||
         poll(&(struct pollfd){.fd = port->descriptor, .events = POLLIN}, 1, 0) > 0;
}

RhoValue rho_scheme_next_char(RhoValue value, bool consumes, RhoLine line) {
  RhoPort *port = rho_scheme_checked_port(value, RHO_INPUT | RHO_TEXTUAL, line);
  if (!await(port, 1, line))
    return RHO_END_OF_FILE;
  uint32_t code = (unsigned char)*unread(port);
  size_t length = 1;
  if (code >= 0x80) {
    await(port, rho_utf8_length(*unread(port)), line);
    length = rho_utf8_decode(unread(port), port->filled - port->next, &code);
  }
  port->next += consumes ? length : 0;
  return rho_character(code);
}

RhoValue rho_scheme_next_byte(RhoValue value, bool consumes, RhoLine line) {
  RhoPort *port = rho_scheme_checked_port(value, RHO_INPUT | RHO_BINARY, line);
  if (!await(port, 1, line))
    return RHO_END_OF_FILE;
  unsigned char byte = (unsigned char)*unread(port);
  port->next += consumes;
  return rho_integer(byte);
}

RhoValue rho_scheme_read_line(RhoValue value, RhoLine line) {
  RhoPort *port = rho_scheme_checked_port(value, RHO_INPUT | RHO_TEXTUAL, line);
  size_t length = 0;
  bool ended = false;
  while (!ended && await(port, length + 1, line)) {
    ended = unread(port)[length] == '\n' || unread(port)[length] == '\r';
    length += !ended;
  }
  if (!ended && length == 0)
    return RHO_END_OF_FILE;
  RhoValue text = rho_scheme_decode(unread(port), length);
  bool two_bytes =
      ended && unread(port)[length] == '\r' && await(port, length + 2, line) && unread(port)[length + 1] == '\n';
  port->next += length + ended + two_bytes;
  return text;
}

// Output.

void rho_scheme_put(RhoPort *port, const char *bytes, size_t length) {
  if (!port->file) {
    if (port->filled + length > rho_length(port->buffer))
      make_room(port, length + 16);
    memcpy(rho_bytes(port->buffer) + port->filled, bytes, length);
    port->filled += length;
    return;
  }
  rho_output(port->file, bytes, length);
  if (port->file->descriptor == STDERR_FILENO)
    rho_flush_all();
}

void rho_scheme_write_char(RhoValue character, RhoValue value, RhoLine line) {
  uint32_t code = rho_checked_character(character, line);
  RhoPort *port = rho_scheme_checked_port(value, RHO_OUTPUT | RHO_TEXTUAL, line);
  RhoOutput *file = port->file;
  char bytes[RHO_UTF8_LIMIT];
  if (code < 0x80 && file && file->device == RHO_NO_TERMINAL && file->used > 0 &&
      file->used + 1 < RHO_OUTPUT_BUFFER_SIZE)
    file->buffer[file->used++] = (char)code;
  else
    rho_scheme_put(port, bytes, rho_utf8_encode(bytes, code));
}

void rho_scheme_write_byte(RhoValue byte, RhoValue port, RhoLine line) {
  char written = (char)rho_checked_byte(byte, line);
  rho_scheme_put(rho_scheme_checked_port(port, RHO_OUTPUT | RHO_BINARY, line), &written, 1);
}

void rho_scheme_write_part(RhoValue sequence, RhoValue value, RhoValue start, RhoValue end, RhoLine line) {
  bool textual = rho_has_shape(sequence, RHO_TEXT);
  RhoPort *port = rho_scheme_checked_port(value, RHO_OUTPUT | (textual ? RHO_TEXTUAL : RHO_BINARY), line);
  RhoRange range = rho_scheme_range(sequence, start, end, line);
  if (!textual) {
    rho_scheme_put(port, rho_bytes(sequence) + range.start, range.count);
    return;
  }
  char bytes[512];
  for (size_t i = 0; i < range.count;) {
    size_t length = 0;
    while (i < range.count && length + RHO_UTF8_LIMIT <= sizeof bytes)
      length += rho_utf8_encode(bytes + length, rho_characters(sequence)[range.start + i++]);
    rho_scheme_put(port, bytes, length);
  }
}

void rho_scheme_flush(RhoValue value, RhoLine line) {
  const RhoPort *port = rho_scheme_checked_port(value, RHO_OUTPUT, line);
  if (port->file)
    rho_flush(port->file);
}
