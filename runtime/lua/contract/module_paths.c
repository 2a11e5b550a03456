// Paths and digests of modules.
#include "runtime/lua/contract/module_paths.h"

#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

const char *rho_lua_next_in_path(const char *list) {
  const char *end = list + strcspn(list, ";");
  return *end ? end + 1 : end;
}

static bool is_part(const char *part, size_t length, const char *word) {
  return length == strlen(word) && memcmp(part, word, length) == 0;
}

// Returns where the path ends without its last part.
static char *drop_last_part(const char *start, char *end) {
  do
    end--;
  while (end > start && *end != '/');
  return end;
}

void rho_lua_normalise_path(char *path) {
  bool is_absolute = *path == '/';
  char *start = is_absolute ? path + 1 : path;
  char *end = start; // of what has been kept
  size_t depth = 0;  // how many of those parts a ".." can take back
  const char *rest = start;
  while (*rest) {
    const char *part = rest;
    size_t length = strcspn(part, "/");
    rest += length + strspn(part + length, "/");
    bool goes_up = is_part(part, length, "..");
    if (goes_up && depth > 0) {
      end = drop_last_part(start, end);
      depth--;
      continue;
    }
    if (length == 0 || is_part(part, length, ".") || (goes_up && is_absolute))
      continue;
    if (end > start)
      *end++ = '/';
    memmove(end, part, length);
    end += length;
    if (!goes_up)
      depth++;
  }
  *end = '\0';
}

// The hash is FNV-1a.
RhoLuaDigest rho_lua_digest_file(const char *path) {
  RhoLuaDigest digest = {""};
  FILE *file = fopen(path, "re");
  if (!file)
    return digest;
  uint64_t hash = 0xcbf29ce484222325;
  for (int byte = getc_unlocked(file); byte != EOF; byte = getc_unlocked(file))
    hash = (hash ^ (uint64_t)byte) * 0x100000001b3;
  fclose(file);
  snprintf(digest.digits, sizeof digest.digits, "%016" PRIx64, hash);
  return digest;
}
