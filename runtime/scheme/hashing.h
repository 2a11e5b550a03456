// Hashes of Scheme's values. Values that are the same under an equivalence have the same hash under it.
// The collector never moves an object, so its address will do for one that equals only itself.
#pragma once

#include "runtime/core/contract/hash.h"
#include "runtime/scheme/values.h"

// Makes a hash, which is below RHO_HASH_BOUND, of well-mixed bits.
static inline uint32_t rho_bounded_hash(uint64_t bits) { return (uint32_t)(bits % RHO_HASH_BOUND); }

// The hash for `eq?`. A run of consecutive integers gets consecutive hashes, which is kind to the cache. Where a run
// starts is as good as random, so no pattern of keys, such as the multiples of a power of two, crowds a bucket.
static inline uint32_t rho_identity_hash(RhoValue value) {
  enum { RUN_LENGTH = 64 };
  uint64_t number = rho_unsigned_value(value);
  return rho_bounded_hash(rho_hash_word(rho_hash_word(number / RUN_LENGTH)) + number % RUN_LENGTH);
}

// A quick test. If it holds, the value is `equal?` only to itself.
static inline bool rho_is_plain_key(RhoValue value) {
  if (rho_has_object_tag(value))
    return rho_object(value)->shape == RHO_SYMBOL;
  return !rho_has_pair_tag(value);
}

// hashing.c. The slow half of rho_scheme_hash.
uint32_t rho_scheme_hash_slowly(RhoEquivalence equivalence, RhoValue value, RhoLine line);
