// Lama's order on all values.
#include "runtime/lama/lama.h"

#include <string.h>

// A value's parts, whether it is a list cell or an object.
typedef struct Parts {
  const RhoValue *fields;
  size_t count;
} Parts;

static Parts parts_of(RhoValue value) {
  return rho_has_pair_tag(value) ? (Parts){rho_pair_fields(value), 2} : (Parts){rho_fields(value), rho_length(value)};
}

// The kinds are ordered as RhoKind is, and a list cell is an S-expression named `cons`.
static RhoKind kind_of(RhoValue value) { return rho_has_pair_tag(value) ? RHO_RECORD : rho_kind(value); }

static const char *name_of(RhoValue sexp) {
  return rho_has_pair_tag(sexp) ? "cons" : rho_bytes(rho_lama_constructor_name(sexp));
}

// Shorter names come first, and names of one length go by this alphabet.
static int64_t compare_names(const char *a, const char *b) {
  static const char alphabet[] = "_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789'";
  if (a == b)
    return 0;
  if (strlen(a) != strlen(b))
    return (int64_t)strlen(a) - (int64_t)strlen(b);
  for (; *a && *a == *b; a++)
    b++;
  return strchr(alphabet, *a) - strchr(alphabet, *b);
}

static int64_t compare_strings(RhoValue a, RhoValue b) {
  const unsigned char *left = (const unsigned char *)rho_bytes(a);
  const unsigned char *right = (const unsigned char *)rho_bytes(b);
  // The zero byte after the shorter string takes part.
  size_t count = (size_t)(rho_length(a) < rho_length(b) ? rho_length(a) : rho_length(b)) + 1;
  for (size_t i = 0; i < count; i++)
    if (left[i] != right[i])
      return left[i] - right[i];
  return (int64_t)rho_length(a) - rho_length(b);
}

// Compares two values that are not integers by all but their parts.
static int64_t compare_heads(RhoValue a, RhoValue b) {
  RhoKind kind = kind_of(a);
  if (kind != kind_of(b))
    return (int64_t)kind - kind_of(b);
  int64_t order = 0;
  if (kind == RHO_RECORD)
    order = compare_names(name_of(a), name_of(b));
  if (kind == RHO_CLOSURE)
    order = (int64_t)(rho_fields(a)[0] - rho_fields(b)[0]);
  return order ? order : (int64_t)parts_of(a).count - (int64_t)parts_of(b).count;
}

// The difference, where it fits, and otherwise the nearest integer to it.
static int64_t compare_integers(RhoValue a, RhoValue b) {
  int64_t difference = rho_integer_value(a) - rho_integer_value(b);
  return difference > RHO_INTEGER_MAX ? RHO_INTEGER_MAX : difference < -RHO_INTEGER_MAX ? -RHO_INTEGER_MAX : difference;
}

// The last part is compared by going round again, so a long list needs no stack.
static int64_t compare(RhoValue a, RhoValue b) {
  while (a != b) {
    if (rho_has_integer_tag(a | b))
      return rho_has_integer_tag(a & b) ? compare_integers(a, b) : rho_has_integer_tag(a) ? -1 : 1;
    if (kind_of(a) == RHO_STRING && kind_of(b) == RHO_STRING)
      return compare_strings(a, b);
    int64_t order = compare_heads(a, b);
    Parts left = parts_of(a);
    Parts right = parts_of(b);
    size_t i = kind_of(a) == RHO_CLOSURE;
    for (; !order && i + 1 < left.count; i++)
      order = compare(left.fields[i], right.fields[i]);
    if (order || i == left.count)
      return order;
    a = left.fields[i];
    b = right.fields[i];
  }
  return 0;
}

RhoValue rho_lama_compare(RhoValue a, RhoValue b) { return rho_integer(compare(a, b)); }
