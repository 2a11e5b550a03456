// A cursor over the words of the command line.
#include "tools/rhoc/arguments.h"

#include "tools/rhoc/exit.h"

#include <assert.h>

// A longer option needs '=' before a value in the same word.
enum { LONGEST_SHORT_OPTION = sizeof "-MF" - 1 };

char *arguments_take(Arguments *arguments) {
  char *word = *arguments->next;
  assert(word);
  arguments->next++;
  return word;
}

bool arguments_accept(Arguments *arguments, const char *option) {
  if (!string_equal(*arguments->next, option))
    return false;
  arguments->next++;
  return true;
}

bool arguments_accept_switch(Arguments *arguments, const char *option, bool *flag) {
  if (!arguments_accept(arguments, option))
    return false;
  *flag = true;
  return true;
}

bool arguments_accept_value(Arguments *arguments, const char *option, const char **value) {
  if (arguments_accept(arguments, option)) {
    if (!*arguments->next)
      exit_wrong_call("'%s' needs a value", option);
    *value = arguments_take(arguments);
    return true;
  }
  size_t length = strlen(option);
  if (strncmp(*arguments->next, option, length) != 0)
    return false;
  const char *rest = *arguments->next + length;
  if (length > LONGEST_SHORT_OPTION) {
    if (*rest != '=')
      return false;
    rest++;
  }
  *value = rest;
  arguments->next++;
  return true;
}

bool arguments_accept_path(Arguments *arguments, const char *option, Paths *paths) {
  const char *path;
  if (!arguments_accept_value(arguments, option, &path))
    return false;
  vector_push(arguments->arena, *paths, path);
  return true;
}
