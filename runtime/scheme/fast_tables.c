// The primitives on hash tables that are worth inlining. tables.h describes the tables.
#include "runtime/scheme/primitives.h"
#include "runtime/scheme/tables.h"

RhoValue rho_scheme_hash(RhoValue equivalence, RhoValue value, RhoLine line) {
  RhoEquivalence wanted = (RhoEquivalence)rho_integer_value(equivalence);
  if (wanted != RHO_BY_STRING && rho_is_plain_key(value))
    return rho_integer(rho_identity_hash(value));
  return rho_integer(rho_scheme_hash_slowly(wanted, value, line));
}

RhoValue rho_scheme_table_find(RhoValue table, RhoValue equivalence, RhoValue key, RhoValue hash) {
  const RhoHashTable *self = rho_hash_table(table);
  uint32_t position = *rho_bucket(self, (uint32_t)hash);
  while (position != RHO_NO_ENTRY) {
    const RhoEntry *entry = rho_entry(self->entries, position);
    if (entry->key == key)
      return rho_integer(position);
    if (RHO_UNLIKELY(entry->tagged_hash == (uint32_t)hash) &&
        rho_scheme_keys_match((RhoEquivalence)rho_integer_value(equivalence), entry->key, key))
      return rho_integer(position);
    position = entry->next;
  }
  return RHO_FALSE;
}

RhoValue rho_scheme_table_equivalence(RhoValue table) { return rho_integer(rho_hash_table(table)->equivalence); }
RhoValue rho_scheme_table_count(RhoValue table) { return rho_integer(rho_hash_table(table)->count); }
RhoValue rho_scheme_table_start(RhoValue table) { return rho_integer(rho_hash_table(table)->start); }
RhoValue rho_scheme_table_end(RhoValue table) { return rho_integer(rho_hash_table(table)->end); }
RhoValue rho_scheme_table_entries(RhoValue table) { return rho_hash_table(table)->entries; }

static inline RhoEntry *entry_at(RhoValue entries, RhoValue position) {
  return rho_entry(entries, rho_unsigned_value(position));
}

bool rho_scheme_is_entry(RhoValue entries, RhoValue position) { return entry_at(entries, position)->key != RHO_NIL; }
RhoValue rho_scheme_entry_key(RhoValue entries, RhoValue position) { return entry_at(entries, position)->key; }
RhoValue rho_scheme_entry_value(RhoValue entries, RhoValue position) { return entry_at(entries, position)->value; }
RhoValue rho_scheme_entry_hash(RhoValue entries, RhoValue position) { return entry_at(entries, position)->tagged_hash; }

void rho_scheme_entry_set(RhoValue entries, RhoValue position, RhoValue value) {
  rho_store(entries, &entry_at(entries, position)->value, value);
}
