// Hash tables, with separate chaining. The entries lie in one array in the order of their arrival, and the chains run
// through it. So the order of a walk does not depend on addresses, and an entry costs no allocation.
//
// A removed entry leaves a hole, which is never filled. When the array is full, or mostly holes, the table moves to a
// new one. An entry thus keeps its position for as long as the table keeps its array, which is how the library tells
// whether a procedure that it called has changed the table.
//
// Nothing here calls the program's procedures. library/rho/table-core.sld does that.
#pragma once

#include "runtime/scheme/hashing.h"

// The end of a chain.
#define RHO_NO_ENTRY UINT32_MAX

// Three elements of an array. The collector takes the third for an integer, because of the hash's tag.
typedef struct RhoEntry {
  RhoValue key; // nil in a hole
  RhoValue value;
  uint32_t tagged_hash; // the low half of the hash as a Scheme integer
  uint32_t next;        // the position of the next entry of the chain
} RhoEntry;

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the hash's tag must be that of its word");
static_assert(RHO_HASH_BOUND - 1 <= UINT32_MAX >> 1, "a hash and its tag must fit");

typedef struct RhoHashTable {
  uint32_t shape, length;
  RhoValue rules;   // the library's description of the keys; it comes first, for %field
  RhoValue entries; // an array of RhoEntry
  RhoValue buckets; // a string of the core, with the position of each chain's first entry
  RhoEquivalence equivalence;
  uint32_t bucket_mask;
  uint32_t capacity; // of `entries`
  uint32_t start;    // there are only holes before this position, and an entry at it unless it is the end
  uint32_t end;      // the position of the next new entry
  uint32_t count;
} RhoHashTable;

static inline RhoHashTable *rho_hash_table(RhoValue table) { return (RhoHashTable *)table; }

static inline RhoEntry *rho_entry(RhoValue entries, size_t position) {
  return (RhoEntry *)rho_fields(entries) + position;
}

static inline uint32_t *rho_bucket(const RhoHashTable *table, uint32_t tagged_hash) {
  return (uint32_t *)rho_bytes(table->buckets) + (rho_unsigned_value(tagged_hash) & table->bucket_mask);
}

// tables.c. Whether two keys that are not `eq?` are the same.
bool rho_scheme_keys_match(RhoEquivalence equivalence, RhoValue a, RhoValue b);
