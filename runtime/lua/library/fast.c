// The usual cases of the library functions that loops call most.
#include "runtime/lua/library/library.h"

// Defines the primitive rho_lua_try_NAME, a guarded inlining. If what is called is the library's own function, it runs
// the body that follows, on the first three arguments. On RHO_DECLINED the program makes an ordinary call.
#define INLINED(library, name) \
  static RhoValue usual_##name(RhoValue a, RhoValue b, RhoValue c); \
  RhoValue rho_lua_try_##name(RhoValue callee, RhoValue a, RhoValue b, RhoValue c) { \
    if (RHO_LIKELY(callee == (RhoValue) & rho_lua_##library##_##name)) \
      return usual_##name(a, b, c); \
    return RHO_DECLINED; \
  } \
  static RhoValue usual_##name(RhoValue a, __attribute__((unused)) RhoValue b, __attribute__((unused)) RhoValue c)

INLINED(basic, assert) { return RHO_LIKELY(rho_is_truthy(a)) ? a : RHO_DECLINED; }
INLINED(basic, type) { return rho_lua_type(a); }

INLINED(basic, setmetatable) {
  if (RHO_UNLIKELY(!rho_is_table(a) || rho_has_metatable(a) || !rho_is_table(b) ||
                   rho_slot_of(b, RHO_ON_GC) != RHO_ABSENT || rho_slot_of(b, RHO_ON_MODE) != RHO_ABSENT))
    return RHO_DECLINED;
  rho_store(a, &rho_fields(a)[RHO_METATABLE], b);
  return a;
}

INLINED(math, floor) {
  if (rho_has_integer_tag(a))
    return a;
  bool fits = rho_has_double_tag(a) && __builtin_fabs(rho_tagged_double_value(a)) < 0x1p61;
  if (RHO_LIKELY(fits))
    return rho_integer((int64_t)__builtin_floor(rho_tagged_double_value(a)));
  return RHO_DECLINED;
}

INLINED(math, sqrt) {
  if (RHO_LIKELY(rho_has_double_tag(a)))
    return rho_double(__builtin_sqrt(rho_tagged_double_value(a)));
  return RHO_DECLINED;
}

INLINED(math, abs) {
  if (rho_has_integer_tag(a))
    return rho_wide(__builtin_llabs(rho_integer_value(a)));
  if (RHO_LIKELY(rho_has_double_tag(a)))
    return rho_double(__builtin_fabs(rho_tagged_double_value(a)));
  return RHO_DECLINED;
}

static RhoValue choose(RhoValue a, RhoValue b, RhoValue if_less, RhoValue otherwise) {
  if (rho_has_integer_tag(a & b))
    return (int64_t)a < (int64_t)b ? if_less : otherwise;
  if (RHO_LIKELY(rho_has_double_tag(a) && rho_has_double_tag(b)))
    return rho_tagged_double_value(a) < rho_tagged_double_value(b) ? if_less : otherwise;
  return RHO_DECLINED;
}

INLINED(math, min) { return choose(b, a, b, a); }
INLINED(math, max) { return choose(a, b, b, a); }

static bool is_within(RhoValue string, RhoValue position) {
  return RHO_LIKELY(rho_is_lua_string(string) && rho_has_integer_tag(position) &&
                    rho_as_index(position) - 1 < rho_length(string));
}

INLINED(string, byte) {
  if (b == RHO_NIL)
    b = rho_integer(1);
  if (is_within(a, b))
    return rho_integer((unsigned char)rho_bytes(a)[rho_as_index(b) - 1]);
  return RHO_DECLINED;
}

INLINED(string, sub) {
  if (is_within(a, b) && is_within(a, c) && b <= c)
    return rho_lua_string(rho_bytes(a) + rho_as_index(b) - 1, rho_as_index(c - b) + 1);
  return RHO_DECLINED;
}

INLINED(table, insert) {
  if (RHO_UNLIKELY(!rho_is_table(a) || rho_has_metatable(a)))
    return RHO_DECLINED;
  int64_t length = rho_wide_value(rho_lua_length_slowly(a, 0));
  rho_lua_set_integer(a, rho_lua_add_integers(length, 1, 0), b, 0);
  return RHO_NIL;
}

bool rho_lua_is_collector(RhoValue function) {
  return function == (RhoValue)&rho_lua_basic_collectgarbage && !rho_lua_is_finalising;
}
