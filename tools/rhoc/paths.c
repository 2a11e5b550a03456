// Makes the names of outputs from other names.
#include "tools/rhoc/paths.h"

static const char *base_name(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

const char *path_extension(const char *path) {
  const char *dot = strrchr(base_name(path), '.');
  return dot ? dot : path + strlen(path);
}

const char *path_with_extension(Arena *arena, const char *path, const char *extension) {
  int stem_length = (int)(path_extension(path) - path);
  return arena_format(arena, "%.*s%s", stem_length, path, extension);
}

// Without its extension, "game" would be the source's own name, and ".lua" no name at all.
static bool can_name_executable(const char *name) {
  const char *extension = path_extension(name);
  return *extension && extension != name;
}

const char *path_named_after(Arena *arena, const char *input, const char *extension) {
  const char *name = base_name(input);
  bool is_executable = !*extension;
  if (is_executable && !can_name_executable(name))
    return "a.out";
  if (string_equal(input, "-"))
    return arena_format(arena, "a%s", extension);
  return arena_format(arena, "./%s", path_with_extension(arena, name, extension));
}
