// The paths of Lua's modules, which the compiler and a running program must make alike. Nothing here allocates.
#pragma once

// Takes a list with ';' between its items, and returns the rest after the first.
const char *rho_lua_next_in_path(const char *list);

// Rewrites a path without needless parts: "./a//b/../c/" becomes "a/c", and "." becomes "". It does not look at the
// disk, so a symbolic link keeps its own name.
void rho_lua_normalise_path(char *path);

// Tells a copy of a file from another file.
typedef struct RhoLuaDigest {
  char digits[sizeof "0123456789abcdef"];
} RhoLuaDigest;

// Its digits are empty if the file cannot be read.
RhoLuaDigest rho_lua_digest_file(const char *path);
