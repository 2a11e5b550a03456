// The usual cases of the library functions that loops call most.
#include "runtime/lua/library/library.h"

#define INLINED(library, name) \
  static RhoValue usual_##name(RhoValue a, RhoValue b, RhoValue c); \
  RhoValue rho_lua_try_##name(RhoValue callee, RhoValue a, RhoValue b, RhoValue c) { \
    return RHO_LIKELY(callee == (RhoValue) & rho_lua_##library##_##name) ? usual_##name(a, b, c) : RHO_DECLINED; \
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
  return RHO_LIKELY(fits) ? rho_integer((int64_t)__builtin_floor(rho_tagged_double_value(a))) : RHO_DECLINED;
}

INLINED(math, sqrt) {
  return RHO_LIKELY(rho_has_double_tag(a)) ? rho_double(__builtin_sqrt(rho_tagged_double_value(a))) : RHO_DECLINED;
}

INLINED(math, abs) {
  if (rho_has_integer_tag(a))
    return rho_wide(__builtin_llabs(rho_integer_value(a)));
  return RHO_LIKELY(rho_has_double_tag(a)) ? rho_double(__builtin_fabs(rho_tagged_double_value(a))) : RHO_DECLINED;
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
                    (position >> 1) - 1 < rho_length(string));
}

INLINED(string, byte) {
  b = b == RHO_NIL ? rho_integer(1) : b;
  return is_within(a, b) ? rho_integer((unsigned char)rho_bytes(a)[(b >> 1) - 1]) : RHO_DECLINED;
}

INLINED(string, sub) {
  return is_within(a, b) && is_within(a, c) && b <= c ? rho_lua_string(rho_bytes(a) + (b >> 1) - 1, ((c - b) >> 1) + 1)
                                                      : RHO_DECLINED;
}

INLINED(table, insert) {
  if (RHO_UNLIKELY(!rho_is_table(a) || rho_has_metatable(a)))
    return RHO_DECLINED;
  rho_lua_set_integer(a, rho_lua_add_integers(rho_wide_value(rho_lua_length_slowly(a, 0)), 1, 0), b, 0);
  return RHO_NIL;
}

bool rho_lua_is_collector(RhoValue function) { return function == (RhoValue)&rho_lua_basic_collectgarbage; }
