// Making hash tables, and adding and removing entries. tables.h describes them.
#include "runtime/scheme/tables.h"
#include "runtime/scheme/primitives.h"

enum { LEAST_CAPACITY = 4, BUCKETS_PER_ENTRY = 2 };

// A table moves to a smaller array when fewer than one in so many of its positions have an entry.
enum { SPARSENESS_LIMIT = 8 };

enum { VALUE_FIELD_COUNT = 3, WORDS_PER_ENTRY = sizeof(RhoEntry) / sizeof(RhoValue) };

static_assert(offsetof(RhoHashTable, equivalence) == sizeof(RhoObject) + VALUE_FIELD_COUNT * sizeof(RhoValue),
              "the collector follows the fields before this one");

bool rho_scheme_keys_match(RhoEquivalence equivalence, RhoValue a, RhoValue b) {
  switch (equivalence) {
  case RHO_BY_EQ: return false;
  case RHO_BY_EQV: return rho_scheme_is_eqv(a, b);
  default:
    if (rho_has_shape(a, RHO_TEXT) && rho_has_shape(b, RHO_TEXT))
      return rho_length(a) == rho_length(b) && memcmp(rho_bytes(a), rho_bytes(b), rho_length(a)) == 0;
    return rho_scheme_is_equal(a, b);
  }
}

// Returns the next free entry, which is now the first of its chain.
static RhoEntry *link_entry(RhoHashTable *table, uint32_t tagged_hash) {
  assert(table->end < table->capacity);
  uint32_t *bucket = rho_bucket(table, tagged_hash);
  RhoEntry *entry = rho_entry(table->entries, table->end);
  entry->tagged_hash = tagged_hash;
  entry->next = *bucket;
  *bucket = table->end;
  table->end++;
  table->count++;
  return entry;
}

// Leaves the table empty, with new arrays that have room for so many entries.
static void renew(RhoHashTable *table, size_t room) {
  size_t capacity = LEAST_CAPACITY;
  while (capacity < room)
    capacity *= 2;
  size_t bucket_count = capacity * BUCKETS_PER_ENTRY;
  RhoValue buckets = rho_scheme_new_bytes(RHO_STRING, bucket_count * sizeof(uint32_t));
  RhoValue entries = rho_new_array(capacity * WORDS_PER_ENTRY, RHO_NIL);
  rho_store((RhoValue)table, &table->buckets, buckets);
  rho_store((RhoValue)table, &table->entries, entries);
  table->bucket_mask = (uint32_t)(bucket_count - 1);
  table->capacity = (uint32_t)capacity;
  table->start = 0;
  table->end = 0;
  table->count = 0;
  uint32_t *first_positions = (uint32_t *)rho_bytes(buckets);
  for (size_t i = 0; i < bucket_count; i++)
    first_positions[i] = RHO_NO_ENTRY;
}

// Gives the table new arrays with the entries of `source`, which may be the table itself.
static void refill(RhoHashTable *table, const RhoHashTable *source, size_t room) {
  RhoHashTable old = *source;
  renew(table, room);
  for (size_t position = old.start; position < old.end; position++) {
    const RhoEntry *from = rho_entry(old.entries, position);
    if (from->key == RHO_NIL)
      continue;
    RhoEntry *to = link_entry(table, from->tagged_hash);
    to->key = from->key;
    to->value = from->value;
  }
  assert(table->count == old.count);
  if (rho_is_marked(table->entries))
    rho_remember_all(rho_fields(table->entries), (size_t)table->end * WORDS_PER_ENTRY);
}

// At least half of the new array is free, so the cost of moving is constant for each change.
static void move_entries(RhoHashTable *table) { refill(table, table, 2 * (size_t)table->count); }

static RhoHashTable *new_table(RhoEquivalence equivalence, RhoValue rules) {
  size_t words = (sizeof(RhoHashTable) - sizeof(RhoObject)) / sizeof(RhoValue);
  RhoHashTable *table = rho_hash_table(rho_new_object(RHO_HASH_TABLE, VALUE_FIELD_COUNT, words));
  table->rules = rules;
  table->entries = RHO_FALSE;
  table->buckets = RHO_FALSE;
  table->equivalence = equivalence;
  return table;
}

RhoValue rho_scheme_new_table(RhoValue equivalence, RhoValue rules) {
  RhoHashTable *table = new_table((RhoEquivalence)rho_integer_value(equivalence), rules);
  renew(table, 0);
  return (RhoValue)table;
}

RhoValue rho_scheme_table_copy(RhoValue table, RhoValue rules) {
  const RhoHashTable *original = rho_hash_table(table);
  RhoHashTable *copy = new_table(original->equivalence, rules);
  refill(copy, original, original->count);
  return (RhoValue)copy;
}

void rho_scheme_table_clear(RhoValue table) { renew(rho_hash_table(table), 0); }

void rho_scheme_table_add(RhoValue table, RhoValue key, RhoValue hash, RhoValue value) {
  RhoHashTable *self = rho_hash_table(table);
  if (RHO_UNLIKELY(self->end == self->capacity))
    move_entries(self);
  RhoEntry *entry = link_entry(self, (uint32_t)hash);
  rho_store(self->entries, &entry->key, key);
  rho_store(self->entries, &entry->value, value);
}

void rho_scheme_table_remove(RhoValue table, RhoValue position) {
  RhoHashTable *self = rho_hash_table(table);
  RhoEntry *entry = rho_entry(self->entries, rho_unsigned_value(position));
  assert(entry->key != RHO_NIL);
  uint32_t *link = rho_bucket(self, entry->tagged_hash);
  while (*link != rho_unsigned_value(position))
    link = &rho_entry(self->entries, *link)->next;
  *link = entry->next;
  entry->key = RHO_NIL;
  entry->value = RHO_NIL;
  self->count--;
  while (self->start < self->end && rho_entry(self->entries, self->start)->key == RHO_NIL)
    self->start++;
  if (self->count + LEAST_CAPACITY < self->end / SPARSENESS_LIMIT)
    move_entries(self);
}

RhoValue rho_scheme_table_candidate(RhoValue table, RhoValue hash, RhoValue previous) {
  const RhoHashTable *self = rho_hash_table(table);
  uint32_t position = *rho_bucket(self, (uint32_t)hash);
  if (previous != RHO_FALSE)
    position = rho_entry(self->entries, rho_unsigned_value(previous))->next;
  while (position != RHO_NO_ENTRY) {
    const RhoEntry *entry = rho_entry(self->entries, position);
    if (entry->tagged_hash == (uint32_t)hash)
      return rho_integer(position);
    position = entry->next;
  }
  return RHO_FALSE;
}
