// Writes and reads the notes of Lua's IR.
#include "runtime/lua/contract/notes.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SEPARATOR "\t"

// The kinds that are spelled as a word and a quoted name.
static const struct {
  RhoLuaOriginKind kind;
  const char *word;
} words[] = {
    {RHO_ORIGIN_LOCAL, "local"},           {RHO_ORIGIN_UPVALUE, "upvalue"},
    {RHO_ORIGIN_GLOBAL, "global"},         {RHO_ORIGIN_FIELD, "field"},
    {RHO_ORIGIN_METHOD, "method"},         {RHO_ORIGIN_CONSTANT, "constant"},
    {RHO_ORIGIN_METAMETHOD, "metamethod"}, {RHO_ORIGIN_FOR_ITERATOR, "for iterator"},
};

enum { WORD_COUNT = sizeof words / sizeof *words };

static size_t field_length(const char *field) { return strcspn(field, SEPARATOR); }

RhoLuaOrigin rho_lua_origin(RhoLuaOriginKind kind, const char *name) {
  return (RhoLuaOrigin){.kind = kind, .name = name, .name_length = (int)field_length(name)};
}

const char *rho_lua_origin_word(RhoLuaOriginKind kind) {
  for (size_t i = 0; i < WORD_COUNT; i++)
    if (words[i].kind == kind)
      return words[i].word;
  return "";
}

// Writing.

typedef struct Writer {
  char *buffer;
  size_t size;
  size_t length; // of all the text so far, even what did not fit
} Writer;

__attribute__((format(printf, 2, 3))) static void append(Writer *writer, const char *format, ...) {
  char *end = NULL;
  size_t room = 0;
  if (writer->length < writer->size) {
    end = writer->buffer + writer->length;
    room = writer->size - writer->length;
  }
  va_list arguments;
  va_start(arguments, format);
  writer->length += (size_t)vsnprintf(end, room, format, arguments);
  va_end(arguments);
}

static void append_origin(Writer *writer, RhoLuaOrigin origin) {
  switch (origin.kind) {
  case RHO_ORIGIN_UNKNOWN: break;
  case RHO_ORIGIN_TO_BE_CLOSED: append(writer, "%.*s", origin.name_length, origin.name); break;
  default: append(writer, "%s '%.*s'", rho_lua_origin_word(origin.kind), origin.name_length, origin.name);
  }
}

size_t rho_lua_write_site_note(char *buffer, size_t size, RhoLuaSiteNote note) {
  Writer writer = {.buffer = buffer, .size = size};
  append(&writer, "%u", note.function_line);
  for (size_t i = 0; i < note.operand_count; i++) {
    append(&writer, SEPARATOR);
    append_origin(&writer, note.operands[i]);
  }
  return writer.length;
}

size_t rho_lua_write_function_note(char *buffer, size_t size, RhoLuaFunctionNote note) {
  Writer writer = {.buffer = buffer, .size = size};
  append(&writer, "%u" SEPARATOR "%u" SEPARATOR "%u" SEPARATOR "%d", note.first_line, note.last_line,
         note.parameter_count, note.is_variadic);
  if (!note.is_exposed)
    return writer.length;
  append(&writer, SEPARATOR "%d", note.is_watched);
  append(&writer, SEPARATOR "%.*s", note.parameters.length, note.parameters.bytes);
  append(&writer, SEPARATOR "%.*s", note.upvalues.length, note.upvalues.bytes);
  append(&writer, SEPARATOR "%.*s", note.active_lines.length, note.active_lines.bytes);
  append(&writer, SEPARATOR "%u" SEPARATOR "%u" SEPARATOR "%u" SEPARATOR "%d", note.text_offset, note.text_length,
         note.text_line, note.is_method);
  append(&writer, SEPARATOR "%.*s", note.constants.length, note.constants.bytes);
  return writer.length;
}

// Reading. Past the last field, all are empty.

static const char *next_field(const char *field) {
  const char *end = field + field_length(field);
  return *end ? end + 1 : end;
}

// Reads a field as a number, and moves the cursor to the next.
static uint32_t take_number(const char **cursor) {
  const char *field = *cursor;
  *cursor = next_field(field);
  return field_length(field) > 0 ? (uint32_t)strtoul(field, NULL, 10) : 0;
}

static RhoLuaNoteText take_text(const char **cursor) {
  const char *field = *cursor;
  *cursor = next_field(field);
  return (RhoLuaNoteText){field, (int)field_length(field)};
}

static RhoLuaOrigin read_origin(const char *field) {
  size_t length = field_length(field);
  if (length == 0)
    return rho_lua_origin(RHO_ORIGIN_UNKNOWN, "");
  for (size_t i = 0; i < WORD_COUNT; i++) {
    size_t word_length = strlen(words[i].word);
    size_t name_start = word_length + strlen(" '");
    size_t name_end = length - strlen("'");
    if (name_start <= name_end && strncmp(field, words[i].word, word_length) == 0 && field[word_length] == ' ')
      return (RhoLuaOrigin){
          .kind = words[i].kind, .name = field + name_start, .name_length = (int)(name_end - name_start)};
  }
  return rho_lua_origin(RHO_ORIGIN_TO_BE_CLOSED, field);
}

RhoLuaOrigin rho_lua_read_operand(const char *site_note, unsigned operand) {
  const char *field = next_field(site_note);
  for (unsigned i = 0; i < operand && *field; i++)
    field = next_field(field);
  return read_origin(field);
}

RhoLuaFunctionNote rho_lua_read_function_note(const char *note) {
  RhoLuaFunctionNote function = {0};
  function.first_line = take_number(&note);
  function.last_line = take_number(&note);
  function.parameter_count = take_number(&note);
  function.is_variadic = take_number(&note) != 0;
  function.is_exposed = *note != '\0';
  function.is_watched = take_number(&note) != 0;
  function.parameters = take_text(&note);
  function.upvalues = take_text(&note);
  function.active_lines = take_text(&note);
  function.text_offset = take_number(&note);
  function.text_length = take_number(&note);
  function.text_line = take_number(&note);
  function.is_method = take_number(&note) != 0;
  function.constants = take_text(&note);
  return function;
}

bool rho_lua_read_is_watched(const char *function_note) {
  enum { FIELDS_BEFORE = 4 };
  for (int i = 0; i < FIELDS_BEFORE; i++)
    function_note = next_field(function_note);
  return take_number(&function_note) != 0;
}

uint32_t rho_lua_read_function_line(const char *note) { return take_number(&note); }

bool rho_lua_take_item(RhoLuaNoteText *list, RhoLuaNoteText *item) {
  const char *space = memchr(list->bytes, ' ', (size_t)list->length);
  if (!space)
    return false;
  *item = (RhoLuaNoteText){list->bytes, (int)(space - list->bytes)};
  *list = (RhoLuaNoteText){space + 1, list->length - item->length - 1};
  return true;
}
