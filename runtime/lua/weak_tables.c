// Weak tables. The collector does not look into one; the functions here mark and clear its entries afterwards.
//
// A table that is weak when it gets its metatable has all its entries in nodes that the collector takes for a string.
// A table is *late* if its metatable gets a `__mode` afterwards:
//
//   setmetatable(t, meta); meta.__mode = "k"
//
// Nothing leads from meta to t, so t keeps its ordinary form, and the collector has to ask about each object that it
// traces. It asks only from the store of a `__mode` until a major collection shows that no table can be late.
#include "runtime/lua/weak_tables.h"

#include <assert.h>

// What a key becomes when its object is gone.
enum { DEAD_KEY = RHO_DECLINED };

// `next` must find a removed key again by any equal string, if that is no longer than this.
enum { SHORT_STRING = 40 };

// Those with weak nodes, and during a collection also the late ones that it has met.
static RhoWeakList weak_tables;

static bool may_have_late_tables; // as far as this collection has seen

typedef struct Mode {
  bool weak_keys, weak_values;
} Mode;

static Mode mode_of(RhoValue table) {
  RhoValue mode = rho_lua_metamethod(table, RHO_ON_MODE);
  if (!rho_is_lua_string(mode))
    return (Mode){false, false};
  return (Mode){.weak_keys = strchr(rho_bytes(mode), 'k'), .weak_values = strchr(rho_bytes(mode), 'v')};
}

static bool has_weak_mode(RhoValue table) {
  Mode mode = mode_of(table);
  return mode.weak_keys || mode.weak_values;
}

// Finding the weak tables.

// Whether a `__mode` can be stored in the metatable without tables.c seeing it.
static bool has_slot_for_mode(RhoValue metatable) { return rho_is_slot(rho_slot_of(metatable, RHO_ON_MODE)); }

// The collector's hook.
static bool set_aside_if_late(RhoValue table) {
  if (!rho_is_table(table) || rho_lacks_metamethod(table, RHO_ON_MODE) || rho_is_weak(table))
    return false;
  bool is_late = has_weak_mode(table);
  if (is_late || has_slot_for_mode(rho_metatable_of(table)))
    may_have_late_tables = true;
  if (!is_late)
    return false;
  rho_mark_alone(rho_store_of(table));
  rho_mark_alone(rho_elements_of(table));
  rho_mark_alone(rho_nodes_of(table));
  rho_add_weakly(&weak_tables, table);
  return true;
}

void rho_lua_expect_late_tables(void) {
  rho_lua_observe_collections();
  rho_collector_hooks.sets_aside = set_aside_if_late;
}

void rho_lua_apply_mode(RhoValue table) {
  bool weak = has_weak_mode(table);
  if (!weak && rho_has_metatable(table) && has_slot_for_mode(rho_metatable_of(table)))
    rho_lua_expect_late_tables();
  if (weak == rho_is_weak(table))
    return;
  rho_lua_move_to_nodes(table);
  if (!weak)
    return;
  rho_lua_observe_collections();
  rho_add_weakly(&weak_tables, table);
  rho_weaken(rho_nodes_of(table));
}

// The values that a late table has outside its nodes. Their keys are strings and integers, which never die.

typedef struct Places {
  RhoValue *first;
  size_t count;
} Places;

static Places elements_of(RhoValue table) {
  RhoValue elements = rho_elements_of(table);
  return (Places){rho_element(elements, 0), rho_capacity(elements)};
}

static Places slots_of(RhoValue table) {
  return (Places){rho_slot(table, RHO_FIRST_SLOT), rho_layout_of(table)->slot_count};
}

// Marking. Each function returns whether it marked more.

// Strings and numbers are values, which no weak table loses.
static bool is_value(RhoValue value) { return rho_is_text(value); }

// Looking up each newly marked object in this table follows a chain of its entries in one pass.
static RhoValue ephemerons;

static RhoValue value_of_key(RhoValue object) {
  if (is_value(object))
    return RHO_NIL;
  const RhoNode *node = rho_lua_find_node(ephemerons, object, rho_lua_hash(object));
  return node ? node->value : RHO_NIL;
}

static bool mark_places(Places places, Mode mode) {
  bool marked = false;
  for (size_t i = 0; i < places.count; i++)
    if (!mode.weak_values || is_value(places.first[i]))
      marked |= rho_mark_all(places.first[i], NULL);
  return marked;
}

// A full collection frees a long string with its entry. Others leave it until the nodes are rebuilt.
static bool holds_key(const RhoNode *node, Mode mode) {
  if (rho_lua_is_collecting_fully && rho_is_lua_string(node->key) && rho_length(node->key) > SHORT_STRING)
    return node->value != RHO_NIL && rho_survives(node->value);
  return !mode.weak_keys || is_value(node->key);
}

// An entry with a weak key is an ephemeron: it holds its value only while the key lives.
static bool holds_value(const RhoNode *node, Mode mode) {
  if (is_value(node->value))
    return true;
  if (mode.weak_values)
    return false;
  return !mode.weak_keys || is_value(node->key) || rho_survives(node->key);
}

static bool mark_entries(RhoValue table) {
  Mode mode = mode_of(table);
  bool marked = rho_mark_all(rho_metatable_of(table), NULL);
  marked |= mark_places(elements_of(table), mode);
  marked |= mark_places(slots_of(table), mode);
  RhoValue nodes = rho_nodes_of(table);
  ephemerons = table;
  for (size_t i = 0; i < rho_node_count(nodes); i++) {
    const RhoNode *node = rho_node(nodes, i);
    if (!rho_survives(node->value) && holds_value(node, mode))
      marked |= rho_mark_all(node->value, mode.weak_values ? NULL : value_of_key);
    if (!rho_survives(node->key) && holds_key(node, mode))
      marked |= rho_mark_all(node->key, NULL);
  }
  return marked;
}

void rho_lua_mark_through_weak_tables(void) {
  bool marked = true;
  while (marked) {
    marked = false;
    for (size_t i = 0; i < weak_tables.count; i++)
      if (rho_survives(weak_tables.items[i]))
        marked |= mark_entries(weak_tables.items[i]);
  }
}

// Clearing.

static void clear_places(Places places) {
  for (size_t i = 0; i < places.count; i++)
    if (!rho_survives(places.first[i]))
      places.first[i] = RHO_NIL;
}

static void clear_entries(RhoValue table, bool by_key) {
  clear_places(elements_of(table));
  clear_places(slots_of(table));
  RhoValue nodes = rho_nodes_of(table);
  for (size_t i = 0; i < rho_node_count(nodes); i++) {
    RhoNode *node = rho_node(nodes, i);
    if (by_key && !rho_survives(node->key))
      node->key = DEAD_KEY;
    if (node->key == DEAD_KEY || !rho_survives(node->value))
      node->value = RHO_NIL;
  }
}

void rho_lua_clear_weak_values(void) {
  for (size_t i = 0; i < weak_tables.count; i++)
    if (rho_survives(weak_tables.items[i]) && mode_of(weak_tables.items[i]).weak_values)
      clear_entries(weak_tables.items[i], false);
}

// Also forgets the tables that are dead, late or no longer weak.
void rho_lua_clear_weak_tables(void) {
  size_t kept = 0;
  for (size_t i = 0; i < weak_tables.count; i++) {
    RhoValue table = weak_tables.items[i];
    if (!rho_survives(table))
      continue;
    clear_entries(table, true);
    if (rho_is_weak(table))
      weak_tables.items[kept++] = table;
  }
  weak_tables.count = kept;
  if (rho_is_in_major_collection() && !may_have_late_tables)
    rho_collector_hooks.sets_aside = NULL;
  may_have_late_tables = false;
}
