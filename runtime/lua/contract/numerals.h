// Lua's numerals, for the lexer and for `tonumber`. The compiler links this too, so it allocates nothing.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct RhoLuaNumber {
  enum { RHO_NOT_A_NUMBER, RHO_LUA_INTEGER, RHO_LUA_FLOAT } kind;
  int64_t integer;
  double real;
} RhoLuaNumber;

// Takes a numeral, perhaps with a sign and with white space around it. A zero byte must follow the text.
RhoLuaNumber rho_lua_parse_number(const char *text, size_t length);

char rho_lua_decimal_point(void); // of the current locale
