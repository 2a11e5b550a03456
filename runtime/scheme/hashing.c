// Hashes of numbers, strings and structures.
//
// The hash for `equal?` must end on circular data, and agree for two cycles that unfold to the same tree. So it walks
// that tree, and stops when a budget of steps is spent.
#include "runtime/scheme/hashing.h"
#include "runtime/scheme/primitives.h"

// What sets (1 2), #(1 2) and ((1) 2) apart.
enum { PAIR_SEED = 0x50414952, VECTOR_SEED = 0x56454354 };

static uint64_t combine(uint64_t hash, uint64_t part) { return rho_hash_word(hash ^ part) + PAIR_SEED; }

static uint64_t hash_bytes(RhoValue string) { return rho_hash_bytes(rho_bytes(string), rho_length(string)); }

static uint64_t hash_for_eqv(RhoValue value);

static uint64_t hash_number_object(RhoValue number) {
  if (rho_kind(number) == RHO_DOUBLE)
    return rho_hash_word(rho_hash_word(*rho_fields(number)));
  if (rho_kind(number) == RHO_STRING)
    return hash_bytes(number);
  assert(rho_kind(number) == RHO_RECORD); // its fields are numbers
  uint64_t hash = rho_object(number)->shape;
  for (size_t i = 0; i < rho_length(number); i++)
    hash = combine(hash, hash_for_eqv(rho_fields(number)[i]));
  return hash;
}

static uint64_t hash_for_eqv(RhoValue value) {
  if (rho_has_object_tag(value) && rho_scheme_is_number(value))
    return hash_number_object(value);
  return rho_identity_hash(value);
}

static uint64_t hash_for_equal(RhoValue value, int64_t *steps);

// A part cannot spend all of the budget, or keys that start with the same large part would have the same hash.
static inline uint64_t hash_part(RhoValue part, int64_t *steps) {
  if (rho_is_plain_key(part))
    return part;
  int64_t kept = *steps / RHO_HASH_KEPT_SHARE;
  int64_t left = *steps - kept;
  uint64_t hash = hash_for_equal(part, &left);
  *steps = kept;
  if (left > 0)
    *steps += left;
  return hash;
}

static uint64_t hash_list(RhoValue list, int64_t *steps) {
  uint64_t hash = PAIR_SEED;
  for (; rho_has_pair_tag(list); list = rho_tail(list)) {
    if (*steps <= 0)
      return hash;
    --*steps;
    hash = combine(hash, hash_part(rho_head(list), steps));
  }
  return combine(hash, hash_part(list, steps));
}

static uint64_t hash_vector(RhoValue vector, int64_t *steps) {
  uint64_t hash = combine(VECTOR_SEED, rho_length(vector));
  for (size_t i = 0; *steps > 0 && i < rho_length(vector); i++) {
    --*steps;
    hash = combine(hash, hash_part(rho_fields(vector)[i], steps));
  }
  return rho_hash_word(hash);
}

static uint64_t hash_for_equal(RhoValue value, int64_t *steps) {
  if (rho_has_pair_tag(value))
    return hash_list(value, steps);
  if (rho_has_kind(value, RHO_ARRAY))
    return hash_vector(value, steps);
  if (rho_has_kind(value, RHO_STRING)) {
    *steps -= (int64_t)(rho_length(value) / sizeof(RhoValue));
    return hash_bytes(value);
  }
  return hash_for_eqv(value);
}

uint32_t rho_scheme_hash_slowly(RhoEquivalence equivalence, RhoValue value, RhoLine line) {
  int64_t steps = RHO_HASH_STEPS;
  switch (equivalence) {
  case RHO_BY_EQ: return rho_identity_hash(value);
  case RHO_BY_EQV: return rho_bounded_hash(hash_for_eqv(value));
  case RHO_BY_EQUAL: return rho_bounded_hash(hash_for_equal(value, &steps));
  default:
    assert(equivalence == RHO_BY_STRING);
    rho_require_text(value, line);
    return rho_bounded_hash(hash_bytes(value));
  }
}

RhoValue rho_scheme_combine_hashes(RhoValue a, RhoValue b) {
  return rho_integer(rho_bounded_hash(combine(rho_hash_word(a), b)));
}

RhoValue rho_scheme_address(RhoValue value) { return rho_integer((int64_t)rho_unsigned_value(value)); }
