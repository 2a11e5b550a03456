// The io library, on the C library's streams.
#include "runtime/core/heap/weak.h"
#include "runtime/core/primitives.h"
#include "runtime/lua/library/library.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

enum { NUMERAL_LIMIT = 200, LINES_FORMAT_LIMIT = 250 };

typedef struct File {
  uint32_t shape, length;
  RhoValue metatable;
  FILE *stream; // null once it is closed
  enum { STANDARD, ORDINARY, PIPE } kind;
} File;

static RHO_ROOT RhoValue file_metatable, default_input, default_output;

static RhoValue new_file(FILE *stream, int kind) {
  File *file = (File *)rho_new_object(RHO_USERDATA, 1, sizeof(File) / sizeof(RhoValue) - 1);
  *file = (File){RHO_USERDATA, 1, file_metatable, stream, kind};
  if (kind != STANDARD)
    rho_lua_set_metatable((RhoValue)file, file_metatable);
  return (RhoValue)file;
}

static bool is_file(RhoValue value) { return rho_has_shape(value, RHO_USERDATA) && rho_length(value) == 1; }

static File *file_argument(const RhoCall *call) {
  if (!is_file(rho_argument(call, 1)))
    rho_lua_wrong_type(call, 1, "FILE*");
  return (File *)call->arguments[0];
}

static FILE *stream_argument(const RhoCall *call) {
  if (!file_argument(call)->stream)
    rho_lua_fail(call->line, "attempt to use a closed file");
  return file_argument(call)->stream;
}

static FILE *default_stream(const RhoCall *call, bool for_input) {
  FILE *stream = ((const File *)(for_input ? default_input : default_output))->stream;
  if (!stream)
    rho_lua_fail(call->line, "default %s file is closed", for_input ? "input" : "output");
  return stream;
}

// Opening and closing.

// Files that the program has forgotten may hold the descriptors that are wanted.
static FILE *open_stream(const char *path, const char *mode) {
  FILE *stream = fopen(path, mode);
  if (stream || errno != EMFILE)
    return stream;
  rho_collect_all(NULL, NULL);
  rho_lua_finalise();
  return fopen(path, mode);
}

static RhoResults opened(FILE *stream, int kind, const char *name) {
  return stream ? rho_result(new_file(stream, kind)) : rho_lua_system_result(false, name);
}

static RhoValue open_or_fail(const RhoCall *call, const char *mode) {
  const char *path = rho_bytes(rho_lua_string_argument(call, 1));
  FILE *stream = open_stream(path, mode);
  if (!stream)
    rho_lua_fail(call->line, "cannot open file '%s' (%s)", path, strerror(errno));
  return new_file(stream, ORDINARY);
}

RHO_BUILTIN(io, open) {
  const char *path = rho_bytes(rho_lua_string_argument(call, 1));
  const char *mode = rho_lua_optional_text(call, 2, "r");
  const char *rest = *mode && strchr("rwa", *mode) ? mode + 1 + (mode[1] == '+') : "?";
  rho_check_argument(call, 2, !rest[strspn(rest, "b")], "invalid mode");
  rho_lua_finalise();
  return opened(open_stream(path, mode), ORDINARY, path);
}

RHO_BUILTIN(io, popen) {
  const char *command = rho_bytes(rho_lua_string_argument(call, 1));
  const char *mode = rho_lua_optional_text(call, 2, "r");
  rho_check_argument(call, 2, strcmp(mode, "r") == 0 || strcmp(mode, "w") == 0, "invalid mode");
  fflush(NULL);
  return opened(popen(command, mode), PIPE, command); // NOLINT(bugprone-command-processor): that is its job
}

RHO_BUILTIN(io, tmpfile) { return opened(tmpfile(), ORDINARY, NULL); }

static RhoResults close_file(File *file) {
  if (file->kind == STANDARD)
    return RHO_RESULTS(RHO_NIL, rho_lua_text("cannot close standard file"));
  FILE *stream = file->stream;
  file->stream = NULL;
  return file->kind == PIPE ? rho_lua_command_result(pclose(stream)) : rho_lua_system_result(fclose(stream) == 0, NULL);
}

RHO_BUILTIN(file, close) {
  stream_argument(call);
  return close_file(file_argument(call));
}

RHO_BUILTIN(io, close) {
  return run_file_close(call->count ? call : &(RhoCall){call->function, &default_output, 1, call->line});
}

RHO_BUILTIN(file, release) {
  if (file_argument(call)->stream)
    close_file(file_argument(call));
  return rho_no_results();
}

static RhoResults change_default(const RhoCall *call, RhoValue *file, const char *mode) {
  RhoValue chosen = rho_argument(call, 1);
  if (rho_is_lua_string(chosen) || rho_is_lua_number(chosen))
    *file = open_or_fail(call, mode);
  else if (chosen != RHO_NIL && stream_argument(call))
    *file = chosen;
  return rho_result(*file);
}

RHO_BUILTIN(io, input) { return change_default(call, &default_input, "r"); }
RHO_BUILTIN(io, output) { return change_default(call, &default_output, "w"); }

RHO_BUILTIN(io, type) {
  RhoValue value = rho_lua_any_argument(call, 1);
  return rho_result(is_file(value) ? rho_lua_text(((const File *)value)->stream ? "file" : "closed file") : RHO_NIL);
}

RHO_BUILTIN(file, describe) {
  const FILE *stream = file_argument(call)->stream;
  return rho_result(stream ? rho_lua_format("file (%p)", (const void *)stream) : rho_lua_text("file (closed)"));
}

// Reading. These give nil if there is nothing to read.

static RhoValue read_line(FILE *stream, bool keeps_end) {
  static char *line;
  static size_t capacity;
  ssize_t length = getline(&line, &capacity, stream);
  return length < 0 ? RHO_NIL : rho_lua_string(line, (size_t)length - (!keeps_end && line[length - 1] == '\n'));
}

static RhoValue read_bytes(FILE *stream, size_t count, bool may_be_empty) {
  RhoText text = {0};
  if (count == 0)
    may_be_empty = ungetc(getc(stream), stream) != EOF;
  for (size_t wanted = 0, got = 0; got == wanted && text.length < count; text.length -= wanted - got) {
    wanted = count - text.length < text.length + BUFSIZ ? count - text.length : text.length + BUFSIZ;
    got = fread_unlocked(rho_lua_extend_text(&text, wanted), 1, wanted, stream);
  }
  return text.length > 0 || may_be_empty ? rho_lua_finish_text(&text) : RHO_NIL;
}

typedef struct Numeral {
  FILE *stream;
  char text[NUMERAL_LIMIT + 1];
  size_t length;
  bool is_too_long;
} Numeral;

static bool take(Numeral *numeral, const char *characters) {
  int c = getc_unlocked(numeral->stream);
  bool fits = c > 0 && strchr(characters, c);
  numeral->is_too_long |= fits && numeral->length == NUMERAL_LIMIT;
  if (fits && !numeral->is_too_long)
    return (numeral->text[numeral->length++] = (char)c);
  ungetc(c, numeral->stream);
  return false;
}

static size_t take_all(Numeral *numeral, const char *characters) {
  size_t count = 0;
  while (take(numeral, characters))
    count++;
  return count;
}

// Takes the longest text that could be the start of a numeral.
static RhoValue read_number(FILE *stream) {
  static const char hexadecimal[] = "abcdefABCDEF0123456789";
  const char *decimal = strchr(hexadecimal, '0');
  int c;
  while (isspace(c = getc_unlocked(stream))) {
  }
  ungetc(c, stream);
  Numeral numeral = {.stream = stream};
  take(&numeral, "+-");
  size_t count = take(&numeral, "0");
  bool is_hexadecimal = count && take(&numeral, "xX");
  count += take_all(&numeral, is_hexadecimal ? hexadecimal : decimal) - is_hexadecimal;
  if (take(&numeral, "."))
    count += take_all(&numeral, is_hexadecimal ? hexadecimal : decimal);
  if (count > 0 && take(&numeral, is_hexadecimal ? "pP" : "eE")) {
    take(&numeral, "+-");
    take_all(&numeral, decimal);
  }
  return numeral.is_too_long ? RHO_NIL : rho_lua_to_number(rho_lua_string(numeral.text, numeral.length));
}

static RhoValue read_item(const RhoCall *call, FILE *stream, uint32_t number) {
  if (number > call->count)
    return read_line(stream, false);
  if (rho_is_lua_number(call->arguments[number - 1]))
    return read_bytes(stream, (size_t)rho_lua_integer_argument(call, number), false);
  const char *format = rho_bytes(rho_lua_string_argument(call, number));
  char letter = format[*format == '*'];
  rho_check_argument(call, number, letter && strchr("nalL", letter), "invalid format");
  return letter == 'n'   ? read_number(stream)
         : letter == 'a' ? read_bytes(stream, SIZE_MAX, true)
                         : read_line(stream, letter == 'L');
}

// The formats are the arguments from `first` on.
static RhoResults read_items(const RhoCall *call, FILE *stream, uint32_t first) {
  RhoValue values[call->count + 1];
  size_t count = 0;
  clearerr_unlocked(stream);
  // A prompt must show before the program waits.
  if (stream == stdin && stream->_IO_read_ptr >= stream->_IO_read_end)
    fflush(stdout);
  do
    values[count] = read_item(call, stream, first + (uint32_t)count);
  while (values[count++] != RHO_NIL && first + count <= call->count);
  return ferror_unlocked(stream) ? rho_lua_system_result(false, NULL) : rho_lua_return(values, count);
}

RHO_BUILTIN(file, read) { return read_items(call, stream_argument(call), 2); }
RHO_BUILTIN(io, read) { return read_items(call, default_stream(call, true), 1); }

// It holds the number of formats, whether it closes the file at the end, the file and the formats.
static RhoResults next_line(const RhoCall *call) {
  const RhoValue *held = rho_held(call);
  File *file = (File *)held[2];
  if (!file->stream)
    rho_lua_fail(call->line, "file is already closed");
  RhoResults results = read_items(
      &(RhoCall){call->function, held + 2, (uint32_t)rho_integer_value(held[0]) + 1, call->line}, file->stream, 2);
  if (results.first != RHO_NIL)
    return results;
  if (results.count > 1)
    rho_lua_fail(call->line, "%s", rho_bytes(rho_passed[1]));
  if (held[1] == RHO_TRUE)
    close_file(file);
  return rho_no_results();
}

static RhoValue line_iterator(const RhoCall *call, RhoValue file, bool closes) {
  uint32_t count = call->count - (call->count > 0);
  rho_check_argument(call, LINES_FORMAT_LIMIT + 2, count <= LINES_FORMAT_LIMIT, "too many arguments");
  RhoValue held[3 + LINES_FORMAT_LIMIT] = {rho_integer(count), rho_boolean(closes), file};
  memcpy(held + 3, call->arguments + 1, count * sizeof(RhoValue));
  return rho_lua_new_builtin(next_line, "?", held, 3 + count);
}

RHO_BUILTIN(file, lines) {
  stream_argument(call);
  return rho_result(line_iterator(call, call->arguments[0], false));
}

RHO_BUILTIN(io, lines) {
  if (rho_argument(call, 1) == RHO_NIL) {
    stream_argument(&(RhoCall){call->function, &default_input, 1, call->line});
    return rho_result(line_iterator(call, default_input, false));
  }
  RhoValue file = open_or_fail(call, "r");
  return RHO_RESULTS(line_iterator(call, file, true), RHO_NIL, RHO_NIL, file);
}

// Writing and the rest.

static RhoResults write_items(const RhoCall *call, RhoValue file, FILE *stream, uint32_t first) {
  if (stream == stderr)
    fflush(stdout);
  bool succeeded = true;
  for (uint32_t i = first; i <= call->count; i++) {
    RhoValue string = rho_lua_string_argument(call, i);
    // Unlike `print`, this leaves ".0" off a float that is whole.
    size_t length = rho_length(string);
    if (rho_holds_double(call->arguments[i - 1]) && length > 2 && strcmp(rho_bytes(string) + length - 2, ".0") == 0)
      length -= 2;
    if (stream == stdout)
      rho_lua_write_out(rho_bytes(string), length);
    else
      succeeded = succeeded && fwrite_unlocked(rho_bytes(string), 1, length, stream) == length;
  }
  return succeeded ? rho_result(file) : rho_lua_system_result(false, NULL);
}

RHO_BUILTIN(file, write) { return write_items(call, rho_argument(call, 1), stream_argument(call), 2); }
RHO_BUILTIN(io, write) { return write_items(call, default_output, default_stream(call, false), 1); }
RHO_BUILTIN(file, flush) { return rho_lua_system_result(fflush(stream_argument(call)) == 0, NULL); }
RHO_BUILTIN(io, flush) { return rho_lua_system_result(fflush(default_stream(call, false)) == 0, NULL); }

RHO_BUILTIN(file, seek) {
  static const char *const words[] = {[SEEK_SET] = "set", [SEEK_CUR] = "cur", [SEEK_END] = "end", NULL};
  FILE *stream = stream_argument(call);
  int whence = rho_lua_option_argument(call, 2, "cur", words);
  return fseeko(stream, rho_lua_optional_integer(call, 3, 0), whence) == 0 ? rho_result(rho_wide(ftello(stream)))
                                                                           : rho_lua_system_result(false, NULL);
}

RHO_BUILTIN(file, setvbuf) {
  static const char *const words[] = {[_IOFBF] = "full", [_IOLBF] = "line", [_IONBF] = "no", NULL};
  FILE *stream = stream_argument(call);
  int mode = rho_lua_option_argument(call, 2, NULL, words);
  return rho_lua_system_result(setvbuf(stream, NULL, mode, (size_t)rho_lua_optional_integer(call, 3, BUFSIZ)) == 0,
                               NULL);
}

void rho_lua_open_io(void) {
  static const RhoBuiltin *const methods[] = {
      &rho_lua_file_close, &rho_lua_file_read, &rho_lua_file_lines,   &rho_lua_file_write,
      &rho_lua_file_flush, &rho_lua_file_seek, &rho_lua_file_setvbuf, NULL};
  static const RhoBuiltin *const builtins[] = {&rho_lua_io_open,  &rho_lua_io_popen, &rho_lua_io_tmpfile,
                                               &rho_lua_io_close, &rho_lua_io_input, &rho_lua_io_output,
                                               &rho_lua_io_type,  &rho_lua_io_read,  &rho_lua_io_lines,
                                               &rho_lua_io_write, &rho_lua_io_flush, NULL};
  RhoValue index = rho_lua_new_table(0);
  rho_lua_add_builtins(index, methods);
  file_metatable = rho_lua_new_table(0);
  rho_lua_set_named(file_metatable, "__index", index);
  rho_lua_set_named(file_metatable, "__name", rho_lua_text("FILE*"));
  rho_lua_set_named(file_metatable, "__gc", (RhoValue)&rho_lua_file_release);
  rho_lua_set_named(file_metatable, "__close", (RhoValue)&rho_lua_file_release);
  rho_lua_set_named(file_metatable, "__tostring", (RhoValue)&rho_lua_file_describe);
  RhoValue library = rho_lua_new_library("io", builtins);
  rho_lua_set_named(library, "stdin", default_input = new_file(stdin, STANDARD));
  rho_lua_set_named(library, "stdout", default_output = new_file(stdout, STANDARD));
  rho_lua_set_named(library, "stderr", new_file(stderr, STANDARD));
}
