// Lua's patterns, as the string library uses them. patterns.c says how they are matched.
#pragma once

#include "runtime/lua/values.h"

enum { RHO_CAPTURE_LIMIT = 32 };

typedef struct RhoPattern RhoPattern;

typedef struct RhoCapture {
  const char *start, *end; // the end of a position capture is null
} RhoCapture;

typedef struct RhoMatcher {
  const RhoPattern *pattern;
  const char *start, *end; // of the subject
  bool is_anchored;
  unsigned capture_count;
  uint32_t unfinished; // a bit for each capture that is never closed, which is an error only to use
  RhoLine line;
  RhoCapture whole, captures[RHO_CAPTURE_LIMIT];
} RhoMatcher;

// A leading '^' is an anchor only if `may_anchor`. A fault in the pattern is an error when a match gets that far.
void rho_lua_start_matcher(RhoMatcher *matcher, RhoValue subject, RhoValue pattern, bool may_anchor, RhoLine line);

// Finds the first match from a place on that does not end at `not_to`, which may be null.
bool rho_lua_find_match(RhoMatcher *matcher, const char *from, const char *not_to);
