// Lama's order on all values, and a hash that agrees with it. Integers come first. Other values go
// by their kind, then by their constructor or code, then by their length, and then by their elements.
#include "runtime/core/contract/hash.h"
#include "runtime/core/errors.h"
#include "runtime/lama/lama.h"

#include <assert.h>
#include <string.h>

// The kinds that a program knows. These are the numbers that `kindOf` gives, and `compare` gives their difference.
typedef enum Sort { SORT_STRING = 0, SORT_ARRAY = 1, SORT_SEXP = 2, SORT_FUNCTION = 3, SORT_INTEGER = 4 } Sort;

// A list cell is an S-expression named `cons`. The value must not be an integer.
static RhoKind kind_of(RhoValue value) { return rho_has_pair_tag(value) ? RHO_RECORD : rho_kind(value); }

static Sort sort_of_kind(RhoKind kind) {
  switch (kind) {
  case RHO_STRING: return SORT_STRING;
  case RHO_ARRAY: return SORT_ARRAY;
  case RHO_RECORD: return SORT_SEXP;
  default: return SORT_FUNCTION;
  }
}

// The elements of a list cell, or of an object other than a string.
typedef struct Parts {
  const RhoValue *fields;
  size_t count;
} Parts;

static Parts parts_of(RhoValue value) {
  if (rho_has_pair_tag(value))
    return (Parts){.fields = rho_pair_fields(value), .count = RHO_LAMA_PAIR_LENGTH};
  return (Parts){.fields = rho_fields(value), .count = rho_lama_visible_length(value)};
}

// The index of the first element that is a value. A closure's code is none.
static size_t first_value_of(RhoValue value) { return kind_of(value) == RHO_CLOSURE ? RHO_LAMA_FIRST_CAPTURE : 0; }

// Constructors.

static const char *name_of(RhoValue sexp) {
  if (rho_has_pair_tag(sexp))
    return "cons";
  return rho_bytes(rho_lama_constructor_name(sexp));
}

static const char alphabet[] = "_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789'";

// Shorter names come first, and names of one length go by the alphabet.
static int64_t compare_names(const char *a, const char *b) {
  if (a == b)
    return 0;
  if (strlen(a) != strlen(b))
    return (int64_t)strlen(a) - (int64_t)strlen(b);
  while (*a && *a == *b) {
    a++;
    b++;
  }
  return strchr(alphabet, *a) - strchr(alphabet, *b);
}

// The first ten characters, as digits of base 64. Student compilers put this number in their output.
RhoValue rho_lama_tag_hash(RhoValue name, RhoLine line) {
  enum { COUNTED = 10, DIGIT_BITS = 6 };
  static_assert(sizeof alphabet - 1 == 1 << DIGIT_BITS, "each character is one digit");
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

// Comparing. Each function gives a negative number, zero or a positive number.

static int64_t compare_strings(RhoValue a, RhoValue b) {
  const unsigned char *left = (const unsigned char *)rho_bytes(a);
  const unsigned char *right = (const unsigned char *)rho_bytes(b);
  size_t shorter = rho_length(a) < rho_length(b) ? rho_length(a) : rho_length(b);
  // The zero byte after the shorter string takes part.
  for (size_t i = 0; i <= shorter; i++)
    if (left[i] != right[i])
      return left[i] - right[i];
  return (int64_t)rho_length(a) - rho_length(b);
}

// Compares two values of one kind by their constructors or their code, if they have any.
static int64_t compare_tags(RhoValue a, RhoValue b) {
  RhoKind kind = kind_of(a);
  if (kind == RHO_RECORD)
    return compare_names(name_of(a), name_of(b));
  if (kind == RHO_CLOSURE)
    return (int64_t)(rho_lama_visible_code(a) - rho_lama_visible_code(b));
  return 0;
}

// Compares two values that are not integers by all but their parts.
static int64_t compare_heads(RhoValue a, RhoValue b) {
  if (kind_of(a) != kind_of(b))
    return (int64_t)sort_of_kind(kind_of(a)) - (int64_t)sort_of_kind(kind_of(b));
  int64_t order = compare_tags(a, b);
  if (order != 0)
    return order;
  return (int64_t)parts_of(a).count - (int64_t)parts_of(b).count;
}

// The difference, where it fits, and otherwise the nearest integer to it.
static int64_t compare_integers(RhoValue a, RhoValue b) {
  int64_t difference = rho_integer_value(a) - rho_integer_value(b);
  if (difference > RHO_INTEGER_MAX)
    return RHO_INTEGER_MAX;
  if (difference < -RHO_INTEGER_MAX)
    return -RHO_INTEGER_MAX;
  return difference;
}

// At least one of the two is an integer.
static int64_t compare_with_integer(RhoValue a, RhoValue b) {
  if (rho_lama_both_are_integers(a, b))
    return compare_integers(a, b);
  return rho_has_integer_tag(a) ? -1 : 1;
}

// The last part is compared by going round again, so a long list needs no stack.
static int64_t compare(RhoValue a, RhoValue b) {
  while (a != b) {
    if (rho_lama_either_is_integer(a, b))
      return compare_with_integer(a, b);
    if (kind_of(a) == RHO_STRING && kind_of(b) == RHO_STRING)
      return compare_strings(a, b);
    int64_t order = compare_heads(a, b);
    if (order != 0)
      return order;
    Parts left = parts_of(a);
    Parts right = parts_of(b);
    size_t first = first_value_of(a);
    if (first == left.count)
      return 0;
    size_t last = left.count - 1;
    for (size_t i = first; i < last; i++) {
      order = compare(left.fields[i], right.fields[i]);
      if (order != 0)
        return order;
    }
    a = left.fields[last];
    b = right.fields[last];
  }
  return 0;
}

RhoValue rho_lama_compare(RhoValue a, RhoValue b) { return rho_integer(compare(a, b)); }

// Objects never move, so the order of their addresses lasts.
RhoValue rho_lama_flat_compare(RhoValue a, RhoValue b) {
  if (rho_lama_either_is_integer(a, b))
    return rho_integer(compare_with_integer(a, b));
  return rho_integer((int64_t)(a - b));
}

RhoValue rho_lama_kind_of(RhoValue value) {
  if (rho_has_integer_tag(value))
    return rho_integer(SORT_INTEGER);
  return rho_integer(sort_of_kind(kind_of(value)));
}

static bool has_tag(RhoValue value) {
  if (rho_has_integer_tag(value))
    return false;
  return kind_of(value) == RHO_RECORD || kind_of(value) == RHO_CLOSURE;
}

RhoValue rho_lama_compare_tags(RhoValue a, RhoValue b, RhoLine line) {
  if (!has_tag(a) || !has_tag(b) || kind_of(a) != kind_of(b))
    rho_fail(line, "'compareTags' needs two S-expressions or two functions");
  return rho_integer(compare_tags(a, b));
}

// Hashing.

// Only so many values are looked at, nearest first. That ends a cycle and bounds the time.
enum { HASHED_LIMIT = 32 };

// A hash is so short that a program can do arithmetic on it without overflow.
enum { HASH_BITS = 30 };

// Hashes all of a value but its parts.
static uint64_t hash_head(RhoValue value) {
  if (rho_has_integer_tag(value))
    return value;
  if (rho_has_pair_tag(value))
    return 0;
  if (rho_kind(value) == RHO_STRING)
    return rho_hash_bytes(rho_bytes(value), rho_length(value));
  if (rho_kind(value) == RHO_CLOSURE)
    return rho_lama_visible_code(value);
  uint64_t header; // the shape and the length
  static_assert(sizeof(RhoObject) == sizeof header, "an object's header is one word");
  memcpy(&header, rho_object(value), sizeof header);
  return header;
}

// A breadth-first walk.
RhoValue rho_lama_hash(RhoValue value) {
  RhoValue queue[HASHED_LIMIT];
  queue[0] = value;
  size_t count = 1;
  uint64_t hash = 1;
  for (size_t next = 0; next < count; next++) {
    RhoValue current = queue[next];
    hash = rho_hash_word(hash + hash_head(current));
    if (rho_has_integer_tag(current) || kind_of(current) == RHO_STRING)
      continue;
    Parts parts = parts_of(current);
    for (size_t i = first_value_of(current); i < parts.count && count < HASHED_LIMIT; i++) {
      queue[count] = parts.fields[i];
      count++;
    }
  }
  uint64_t top_bits = rho_hash_word(hash) >> (64 - HASH_BITS);
  return rho_integer((int64_t)top_bits);
}
