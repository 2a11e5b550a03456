// Warnings. One may come in several pieces. A whole one that starts with '@' is a command to the function that shows
// them.
#include "runtime/lua/library/library.h"
#include "runtime/lua/streams.h"

#include <stdio.h>

static void show_warning(void *data, const char *piece, int continues) {
  static bool is_on;
  static bool is_under_way;
  (void)data;
  bool is_first = !is_under_way;
  is_under_way = continues;
  if (is_first && !continues && *piece == '@') {
    if (strcmp(piece, "@on") == 0)
      is_on = true;
    else if (strcmp(piece, "@off") == 0)
      is_on = false;
    return;
  }
  if (!is_on)
    return;
  rho_lua_flush_out();
  const char *heading = is_first ? "Lua warning: " : "";
  const char *ending = continues ? "" : "\n";
  fprintf(stderr, "%s%s%s", heading, piece, ending);
}

RhoWarner rho_lua_warner = {.function = show_warning};

void rho_lua_warn_in_pieces(const char *piece, bool continues) {
  if (rho_lua_warner.function)
    rho_lua_warner.function(rho_lua_warner.data, piece, continues);
}

void rho_lua_warn(const char *message) { rho_lua_warn_in_pieces(message, false); }

RHO_BUILTIN(basic, warn) {
  rho_lua_string_argument(call, 1);
  for (uint32_t i = 2; i <= call->count; i++)
    rho_lua_string_argument(call, i);
  for (uint32_t i = 1; i <= call->count; i++)
    rho_lua_warn_in_pieces(rho_lua_text_argument(call, i), i < call->count);
  return rho_no_results();
}
