// The formats of lua_pushfstring, which are not those of printf.
#include "runtime/lua/api/state.h"

static void add_text(RhoText *text, const char *addition) {
  if (!addition)
    addition = "(null)";
  rho_lua_add_bytes(text, addition, strlen(addition));
}

static void add_byte(RhoText *text, int byte) { *rho_lua_extend_text(text, 1) = (char)byte; }

static void add_conversion(RhoText *text, char letter, va_list *arguments) {
  switch (letter) {
  case '%': add_byte(text, '%'); break;
  case 'c': add_byte(text, va_arg(*arguments, int)); break;
  case 's': add_text(text, va_arg(*arguments, const char *)); break;
  case 'd': rho_lua_add_string(text, rho_integer(va_arg(*arguments, int))); break;
  case 'I': rho_lua_add_string(text, rho_wide(va_arg(*arguments, lua_Integer))); break;
  case 'f': rho_lua_add_string(text, rho_double(va_arg(*arguments, lua_Number))); break;
  case 'p': rho_lua_add_string(text, rho_lua_format("%p", va_arg(*arguments, void *))); break;
  case 'U':
    rho_lua_add_string(text, RHO_LUA_CALL(0, (RhoValue)&rho_lua_utf8_char, rho_wide(va_arg(*arguments, long))));
    break;
  default: rho_lua_fail(0, "invalid conversion '%%%c' to 'lua_pushfstring'", letter);
  }
}

const char *lua_pushvfstring(lua_State *L, const char *format, va_list given) {
  va_list arguments;
  va_copy(arguments, given);
  RhoText text = {0};
  for (const char *mark = strchr(format, '%'); mark; mark = strchr(format, '%')) {
    rho_lua_add_bytes(&text, format, (size_t)(mark - format));
    add_conversion(&text, mark[1], &arguments);
    format = mark + 2;
  }
  va_end(arguments);
  add_text(&text, format);
  RhoValue string = rho_lua_finish_text(&text);
  rho_push(L, string);
  return rho_bytes(string);
}

const char *lua_pushfstring(lua_State *L, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *text = lua_pushvfstring(L, format, arguments);
  va_end(arguments);
  return text;
}
