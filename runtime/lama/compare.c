// Lama's order on all values, and a hash that agrees with it.
#include "runtime/core/contract/hash.h"
#include "runtime/core/errors.h"
#include "runtime/lama/lama.h"

#include <string.h>

// A value's parts, whether it is a list cell or an object.
typedef struct Parts {
  const RhoValue *fields;
  size_t count;
} Parts;

static Parts parts_of(RhoValue value) {
  return rho_has_pair_tag(value) ? (Parts){rho_pair_fields(value), 2}
                                 : (Parts){rho_fields(value), rho_visible_length(value)};
}

// The kinds are ordered as RhoKind is, and a list cell is an S-expression named `cons`.
static RhoKind kind_of(RhoValue value) { return rho_has_pair_tag(value) ? RHO_RECORD : rho_kind(value); }

static const char *name_of(RhoValue sexp) {
  return rho_has_pair_tag(sexp) ? "cons" : rho_bytes(rho_lama_constructor_name(sexp));
}

static const char alphabet[] = "_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789'";

// Shorter names come first, and names of one length go by the alphabet.
static int64_t compare_names(const char *a, const char *b) {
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

// Compares two values of one kind by their constructors or their code, if they have any.
static int64_t compare_tags(RhoValue a, RhoValue b) {
  RhoKind kind = kind_of(a);
  if (kind == RHO_RECORD)
    return compare_names(name_of(a), name_of(b));
  return kind == RHO_CLOSURE ? (int64_t)(rho_visible_code(a) - rho_visible_code(b)) : 0;
}

// Compares two values that are not integers by all but their parts.
static int64_t compare_heads(RhoValue a, RhoValue b) {
  if (kind_of(a) != kind_of(b))
    return (int64_t)kind_of(a) - kind_of(b);
  return compare_tags(a, b) ?: (int64_t)parts_of(a).count - (int64_t)parts_of(b).count;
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

RhoValue rho_lama_flat_compare(RhoValue a, RhoValue b) {
  return rho_integer(rho_has_integer_tag(a | b) ? compare(a, b) : (int64_t)(a - b));
}

RhoValue rho_lama_kind_of(RhoValue value) {
  return rho_integer((rho_has_integer_tag(value) ? RHO_CLOSURE + 1 : (int)kind_of(value)) - RHO_STRING);
}

RhoValue rho_lama_compare_tags(RhoValue a, RhoValue b, RhoLine line) {
  if (rho_has_integer_tag(a | b) || kind_of(a) != kind_of(b) || kind_of(a) < RHO_RECORD)
    rho_fail(line, "'compareTags' needs two S-expressions or two functions");
  return rho_integer(compare_tags(a, b));
}

// Only so many values are looked at, nearest first. That ends a cycle and bounds the time.
enum { HASHED_LIMIT = 32 };

static uint64_t hash_head(RhoValue value) {
  if (rho_has_integer_tag(value))
    return value;
  if (rho_has_pair_tag(value))
    return 0;
  if (rho_kind(value) == RHO_STRING)
    return rho_hash_bytes(rho_bytes(value), rho_length(value));
  return rho_kind(value) == RHO_CLOSURE ? rho_visible_code(value) : *(const uint64_t *)rho_object(value);
}

static RhoValue short_hash(uint64_t hash) { return rho_integer((int64_t)(hash >> 34)); }

RhoValue rho_lama_hash(RhoValue value) {
  RhoValue queue[HASHED_LIMIT];
  size_t count = 0;
  uint64_t hash = 1;
  queue[count++] = value;
  for (size_t next = 0; next < count; next++) {
    value = queue[next];
    hash = rho_hash_word(hash + hash_head(value));
    if (rho_has_integer_tag(value) || kind_of(value) == RHO_STRING)
      continue;
    Parts parts = parts_of(value);
    for (size_t i = kind_of(value) == RHO_CLOSURE; i < parts.count && count < HASHED_LIMIT; i++)
      queue[count++] = parts.fields[i];
  }
  return short_hash(rho_hash_word(hash));
}

// The first ten characters, as digits of base 64. Student compilers put this number in their output.
RhoValue rho_lama_tag_hash(RhoValue name, RhoLine line) {
  enum { COUNTED = 10, DIGIT_BITS = 6 };
  const char *text = rho_bytes(rho_lama_as_string(name, line));
  int64_t hash = 0;
  for (size_t i = 0; i < COUNTED && text[i]; i++) {
    const char *digit = strchr(alphabet, text[i]);
    if (!digit)
      rho_fail(line, "'%s' is not the name of a constructor", text);
    hash = hash << DIGIT_BITS | (digit - alphabet);
  }
  return rho_integer(hash);
}
