// The functions of the string library that take a pattern.
#include "runtime/lua/library/library.h"
#include "runtime/lua/library/patterns.h"

// Without captures, the first is the whole match.
static RhoValue capture_value(const RhoMatcher *matcher, unsigned index) {
  if (matcher->unfinished >> index & 1)
    rho_lua_fail(matcher->line, "unfinished capture");
  RhoCapture capture = matcher->capture_count ? matcher->captures[index] : matcher->whole;
  return capture.end ? rho_lua_string(capture.start, (size_t)(capture.end - capture.start))
                     : rho_integer(capture.start - matcher->start + 1);
}

static uint32_t take_captures(const RhoMatcher *matcher, RhoValue *values, unsigned least) {
  unsigned count = matcher->capture_count > least ? matcher->capture_count : least;
  for (unsigned i = 0; i < count; i++)
    values[i] = capture_value(matcher, i);
  return count;
}

static RhoResults return_captures(const RhoMatcher *matcher) {
  RhoValue values[RHO_CAPTURE_LIMIT];
  return rho_lua_return(values, take_captures(matcher, values, 1));
}

static bool is_plain(RhoValue pattern) {
  for (size_t i = 0; i < rho_length(pattern); i++)
    if (rho_bytes(pattern)[i] && strchr("^$*+?.([%-", rho_bytes(pattern)[i]))
      return false;
  return true;
}

static RhoResults search(const RhoCall *call, bool gives_positions) {
  RhoValue subject = rho_lua_string_argument(call, 1);
  RhoValue pattern = rho_lua_string_argument(call, 2);
  size_t skipped = rho_lua_start_position(rho_lua_optional_integer(call, 3, 1), rho_length(subject)) - 1;
  if (skipped > rho_length(subject))
    return rho_result(RHO_NIL);
  const char *start = rho_bytes(subject);
  if (gives_positions && (rho_is_truthy(rho_argument(call, 4)) || is_plain(pattern))) {
    const char *found = memmem(start + skipped, rho_length(subject) - skipped, rho_bytes(pattern), rho_length(pattern));
    return found ? RHO_RESULTS(rho_integer(found - start + 1), rho_integer(found - start + rho_length(pattern)))
                 : rho_result(RHO_NIL);
  }
  RhoMatcher matcher;
  rho_lua_start_matcher(&matcher, subject, pattern, true, call->line);
  if (!rho_lua_find_match(&matcher, start + skipped, NULL))
    return rho_result(RHO_NIL);
  if (!gives_positions)
    return return_captures(&matcher);
  RhoValue values[2 + RHO_CAPTURE_LIMIT];
  values[0] = rho_integer(matcher.whole.start - start + 1);
  values[1] = rho_integer(matcher.whole.end - start);
  return rho_lua_return(values, 2 + take_captures(&matcher, values + 2, 0));
}

RHO_BUILTIN(string, find) { return search(call, true); }
RHO_BUILTIN(string, match) { return search(call, false); }

enum { SUBJECT, PATTERN, OFFSET, HAS_MATCHED, HELD_COUNT };

static RhoResults next_match(const RhoCall *call) {
  RhoValue *held = rho_held(call);
  if ((size_t)rho_integer_value(held[OFFSET]) > rho_length(held[SUBJECT]))
    return rho_no_results();
  RhoMatcher matcher;
  rho_lua_start_matcher(&matcher, held[SUBJECT], held[PATTERN], false, call->line);
  const char *from = matcher.start + rho_integer_value(held[OFFSET]);
  if (!rho_lua_find_match(&matcher, from, held[HAS_MATCHED] == RHO_TRUE ? from : NULL))
    return rho_no_results();
  held[OFFSET] = rho_integer(matcher.whole.end - matcher.start);
  held[HAS_MATCHED] = RHO_TRUE;
  return return_captures(&matcher);
}

RHO_BUILTIN(string, gmatch) {
  RhoValue held[] = {rho_lua_string_argument(call, 1), RHO_NIL, RHO_NIL, RHO_FALSE};
  held[PATTERN] = rho_lua_string_argument(call, 2);
  size_t length = rho_length(held[SUBJECT]);
  size_t skipped = rho_lua_start_position(rho_lua_optional_integer(call, 3, 1), length) - 1;
  held[OFFSET] = rho_integer((int64_t)(skipped > length ? length + 1 : skipped));
  return rho_result(rho_lua_new_builtin(next_match, "?", held, HELD_COUNT));
}

static void add_capture(RhoText *text, RhoCapture capture) {
  rho_lua_add_bytes(text, capture.start, (size_t)(capture.end - capture.start));
}

static void add_template(RhoText *text, const RhoMatcher *matcher, RhoValue template) {
  const char *next = rho_bytes(template);
  const char *end = next + rho_length(template);
  for (const char *escape; (escape = memchr(next, '%', (size_t)(end - next))); next = escape + 2) {
    add_capture(text, (RhoCapture){next, escape + (escape[1] == '%')});
    unsigned index = (unsigned)(escape[1] - '1');
    if (escape[1] == '0')
      add_capture(text, matcher->whole);
    else if (index < 9 && index > 0 && index >= matcher->capture_count)
      rho_lua_fail(matcher->line, "invalid capture index %%%u", index + 1);
    else if (index < 9)
      rho_lua_add_string(text, capture_value(matcher, index));
    else if (escape[1] != '%')
      rho_lua_fail(matcher->line, "invalid use of '%%' in replacement string");
  }
  add_capture(text, (RhoCapture){next, end});
}

// Returns false if the match stays as it is.
static bool add_replacement(RhoText *text, const RhoMatcher *matcher, RhoValue how) {
  if (rho_is_lua_string(how)) {
    add_template(text, matcher, how);
    return true;
  }
  RhoValue values[RHO_CAPTURE_LIMIT];
  RhoValue value = rho_is_table(how) ? rho_lua_get_slowly(how, capture_value(matcher, 0), 0)
                                     : rho_lua_call_unyieldable(how, values, take_captures(matcher, values, 1)).first;
  if (!rho_is_truthy(value))
    add_capture(text, matcher->whole);
  else if (rho_is_lua_string(value) || rho_is_lua_number(value))
    rho_lua_add_string(text, value);
  else
    rho_lua_fail(matcher->line, "invalid replacement value (a %s)", rho_bytes(rho_lua_type(value)));
  return rho_is_truthy(value);
}

RHO_BUILTIN(string, gsub) {
  RhoValue subject = rho_lua_string_argument(call, 1);
  RhoValue pattern = rho_lua_string_argument(call, 2);
  RhoValue how = rho_is_lua_number(rho_argument(call, 3)) ? rho_lua_string_argument(call, 3) : rho_argument(call, 3);
  int64_t limit = rho_lua_optional_integer(call, 4, INT64_MAX);
  if (!rho_is_lua_string(how) && !rho_is_table(how) && !rho_is_function(how))
    rho_lua_wrong_type(call, 3, "string/function/table");
  RhoMatcher matcher;
  rho_lua_start_matcher(&matcher, subject, pattern, true, call->line);
  limit = matcher.is_anchored && limit > 1 ? 1 : limit;
  RhoText text = {0};
  int64_t count = 0;
  bool changed = false;
  const char *done = matcher.start;
  for (; count < limit && rho_lua_find_match(&matcher, done, count ? done : NULL); count++, done = matcher.whole.end) {
    add_capture(&text, (RhoCapture){done, matcher.whole.start});
    changed |= add_replacement(&text, &matcher, how);
  }
  if (changed)
    add_capture(&text, (RhoCapture){done, matcher.end});
  return RHO_RESULTS(changed ? rho_lua_finish_text(&text) : subject, rho_integer(count));
}
