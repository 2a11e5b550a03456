#include "runtime/lua/contract/numerals.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// A hexadecimal integer wraps around. A decimal one that is too large is a float.
static bool parse_integer(const char *text, const char *end, int64_t *integer) {
  bool negative = *text == '-';
  text += *text == '-' || *text == '+';
  bool hexadecimal = text[0] == '0' && (text[1] | 0x20) == 'x';
  text += hexadecimal ? 2 : 0;
  uint64_t size = 0;
  for (const char *c = text; c < end; c++)
    if (hexadecimal && isxdigit((unsigned char)*c))
      size = size * 16 + (uint64_t)(*c <= '9' ? *c - '0' : (*c | 0x20) - 'a' + 10);
    else if (hexadecimal || *c < '0' || *c > '9' || size > INT64_MAX / 10 ||
             (size = size * 10 + (uint64_t)(*c - '0')) > (uint64_t)INT64_MAX + negative)
      return false;
  *integer = (int64_t)(negative ? -size : size);
  return text < end;
}

RhoLuaNumber rho_lua_parse_number(const char *text, size_t length) {
  const char *end = text + length;
  while (text < end && isspace((unsigned char)*text))
    text++;
  while (text < end && isspace((unsigned char)end[-1]))
    end--;
  RhoLuaNumber number = {.kind = RHO_LUA_INTEGER};
  if (parse_integer(text, end, &number.integer))
    return number;
  char *stop;
  number.real = strtod(text, &stop);
  bool is_word = strpbrk(text, "nN"); // strtod knows "inf" and "nan"
  number.kind = text < end && stop == end && !is_word ? RHO_LUA_FLOAT : RHO_NOT_A_NUMBER;
  return number;
}

void rho_lua_shorten_chunk_name(char *shown, const char *name) {
  enum { ROOM = RHO_CHUNK_NAME_SIZE - 1, ROOM_FOR_TEXT = RHO_CHUNK_NAME_SIZE - sizeof "[string \"...\"]" };
  size_t length = strlen(name);
  size_t first_line = strcspn(name, "\n");
  if (*name == '@' && length - 1 > ROOM)
    snprintf(shown, RHO_CHUNK_NAME_SIZE, "...%s", name + length - (ROOM - 3));
  else if (*name == '@' || *name == '=')
    snprintf(shown, RHO_CHUNK_NAME_SIZE, "%s", name + 1);
  else
    snprintf(shown, RHO_CHUNK_NAME_SIZE, "[string \"%.*s%s\"]",
             (int)(first_line < ROOM_FOR_TEXT ? first_line : ROOM_FOR_TEXT), name,
             first_line < length || length >= ROOM_FOR_TEXT ? "..." : "");
}
