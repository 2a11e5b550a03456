// Interned symbols. Their table is a hash table with linear probing: an array that is at most half full, with #f in
// its empty slots. It is made when it is first needed, from the symbols in the executable.
#include "runtime/core/contract/hash.h"
#include "runtime/scheme/primitives.h"

#include <string.h>

enum { LEAST_CAPACITY = 64 };

static RHO_ROOT RhoValue table;
static size_t symbol_count;

static bool has_name(RhoValue symbol, const char *bytes, size_t length) {
  RhoValue name = rho_symbol_name(symbol);
  return rho_length(name) == length && memcmp(rho_bytes(name), bytes, length) == 0;
}

// The slot that has the symbol of this name, or the empty one in which it belongs.
static RhoValue *find_slot(const char *bytes, size_t length) {
  size_t mask = rho_length(table) - 1;
  for (size_t i = rho_hash_bytes(bytes, length);; i++) {
    RhoValue *slot = &rho_fields(table)[i & mask];
    if (*slot == RHO_FALSE || has_name(*slot, bytes, length))
      return slot;
  }
}

// Makes a table of at least so many slots, with the symbols of an array.
static void rebuild_table(RhoValue symbols, size_t wanted) {
  size_t capacity = LEAST_CAPACITY;
  while (capacity < wanted)
    capacity *= 2;
  table = rho_new_array(capacity, RHO_FALSE);
  symbol_count = 0;
  for (size_t i = 0; i < rho_length(symbols); i++) {
    RhoValue symbol = rho_fields(symbols)[i];
    if (symbol == RHO_FALSE)
      continue;
    RhoValue name = rho_symbol_name(symbol);
    *find_slot(rho_bytes(name), rho_length(name)) = symbol;
    symbol_count++;
  }
  assert(2 * symbol_count < capacity);
}

static RhoValue new_symbol(const char *bytes, size_t length) {
  RhoValue name = rho_new_string(bytes, length);
  RhoValue symbol = rho_new_object(RHO_SYMBOL, RHO_SYMBOL_FIELD_COUNT, RHO_SYMBOL_FIELD_COUNT);
  rho_fields(symbol)[RHO_SYMBOL_NAME] = name;
  return symbol;
}

RhoValue rho_scheme_intern(const char *bytes, size_t length) {
  if (!table)
    rebuild_table(rho_scheme_symbols, 4 * (size_t)rho_length(rho_scheme_symbols));
  else if (2 * symbol_count >= rho_length(table))
    rebuild_table(table, 2 * (size_t)rho_length(table));
  RhoValue *slot = find_slot(bytes, length);
  if (*slot == RHO_FALSE) {
    rho_store(table, slot, new_symbol(bytes, length));
    symbol_count++;
  }
  return *slot;
}

RhoValue rho_scheme_string_to_symbol(RhoValue text, RhoLine line) {
  RhoValue name = rho_scheme_encode(text, line);
  return rho_scheme_intern(rho_bytes(name), rho_length(name));
}

RhoValue rho_scheme_symbol_to_string(RhoValue symbol, RhoLine line) {
  rho_scheme_require(rho_has_shape(symbol, RHO_SYMBOL), symbol, "a symbol", line);
  RhoValue name = rho_symbol_name(symbol);
  return rho_scheme_decode(rho_bytes(name), rho_length(name));
}
