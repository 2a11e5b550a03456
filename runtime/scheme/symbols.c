// Interned symbols. Their table is a hash table with linear probing, at most half full, with 0 in its empty slots. It
// is made when it is first needed, from the symbols in the executable. It lies outside the heap, so it keeps no symbol
// alive; one that dies is taken out.
#include "runtime/core/contract/hash.h"
#include "runtime/core/heap/resources.h"
#include "runtime/core/memory.h"
#include "runtime/scheme/primitives.h"

#include <stdlib.h>
#include <string.h>

enum { LEAST_CAPACITY = 64 };

// A table that is larger than the young symbols need shrinks when it is this sparse.
enum { LARGE_CAPACITY = 1 << 18, SPARSENESS_LIMIT = 16 };

static RhoValue *table;
static size_t symbol_count, capacity;

static bool has_name(RhoValue symbol, const char *bytes, size_t length) {
  RhoValue name = rho_symbol_name(symbol);
  return rho_length(name) == length && memcmp(rho_bytes(name), bytes, length) == 0;
}

// The slot that has the symbol of this name, or the empty one in which it belongs.
static RhoValue *find_slot(const char *bytes, size_t length) {
  for (size_t i = rho_hash_bytes(bytes, length);; i++) {
    RhoValue *slot = &table[i & (capacity - 1)];
    if (!*slot || has_name(*slot, bytes, length))
      return slot;
  }
}

static RhoValue *slot_of(RhoValue symbol) {
  RhoValue name = rho_symbol_name(symbol);
  return find_slot(rho_bytes(name), rho_length(name));
}

// Makes a new table of `symbol_count` symbols, which are among those of an array.
static void rebuild_table(const RhoValue *symbols, size_t length) {
  size_t wanted = LEAST_CAPACITY;
  while (wanted < 3 * symbol_count)
    wanted *= 2;
  RhoValue *old = table;
  table = memset(rho_resize(NULL, wanted * sizeof *table), 0, wanted * sizeof *table);
  capacity = wanted;
  for (size_t i = 0; i < length; i++)
    if (symbols[i])
      *slot_of(symbols[i]) = symbols[i];
  free(old);
}

// A search stops at an empty slot, so the symbols that follow the new gap are entered again.
static void remove_symbol(const RhoResource *dead) {
  RhoValue *gap = slot_of(dead->owner);
  assert(*gap == dead->owner);
  *gap = 0;
  symbol_count--;
  size_t mask = capacity - 1;
  for (size_t i = (size_t)(gap - table) + 1; table[i & mask]; i++) {
    RhoValue symbol = table[i & mask];
    table[i & mask] = 0;
    *slot_of(symbol) = symbol;
  }
}

static RhoValue new_symbol(const char *bytes, size_t length) {
  RhoValue name = rho_new_string(bytes, length);
  RhoValue symbol = rho_new_object(RHO_SYMBOL, RHO_SYMBOL_FIELD_COUNT, RHO_SYMBOL_FIELD_COUNT);
  rho_fields(symbol)[RHO_SYMBOL_NAME] = name;
  return symbol;
}

RhoValue rho_scheme_intern(const char *bytes, size_t length) {
  if (!table) {
    symbol_count = rho_length(rho_scheme_symbols);
    rebuild_table(rho_fields(rho_scheme_symbols), symbol_count);
  }
  RhoValue symbol = *find_slot(bytes, length);
  if (symbol)
    return symbol;
  bool is_sparse = capacity > LARGE_CAPACITY && symbol_count < capacity / SPARSENESS_LIMIT;
  if (2 * symbol_count >= capacity || is_sparse)
    rebuild_table(table, capacity);
  // Either of these may collect, which moves symbols to other slots.
  symbol = new_symbol(bytes, length);
  rho_add_resource((RhoResource){.owner = symbol, .release = remove_symbol, .size = 2 * sizeof *table});
  *slot_of(symbol) = symbol;
  symbol_count++;
  return symbol;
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
