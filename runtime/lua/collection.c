// Weak tables and finalisers. The collector knows of neither: it does not look into a weak
// table's nodes, and calls `after_marking` to see to both.
#include "runtime/core/heap/weak.h"
#include "runtime/core/notes.h"
#include "runtime/lua/library/library.h"
#include "runtime/lua/threads.h"

#include <assert.h>

// What a key becomes when its object is gone.
enum { DEAD_KEY = RHO_DECLINED };

static RhoWeakList weak_tables, finalisable, waiting; // each in the order of arrival
static RhoNotes is_finalisable;
static size_t next_waiting;
bool rho_lua_needs_attention;

// Weak tables.

static bool has_mode(RhoValue table, char letter) {
  RhoValue mode = rho_lua_metamethod(table, RHO_ON_MODE);
  return rho_is_lua_string(mode) && strchr(rho_bytes(mode), letter);
}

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

// An entry with a weak key is an ephemeron: it holds its value only while the key lives. Returns whether more was
// marked.
static bool mark_entries(RhoValue table) {
  RhoValue nodes = rho_nodes_of(table);
  bool weak_keys = has_mode(table, 'k');
  bool weak_values = has_mode(table, 'v');
  bool marked = false;
  ephemerons = table;
  for (size_t i = 0; i < rho_node_count(nodes); i++) {
    const RhoNode *node = rho_node(nodes, i);
    if (!rho_survives(node->key) && (!weak_keys || is_value(node->key)))
      marked |= rho_mark_all(node->key, NULL);
    if (!rho_survives(node->value) && (is_value(node->value) || (!weak_values && rho_survives(node->key))))
      marked |= rho_mark_all(node->value, weak_values ? NULL : value_of_key);
  }
  return marked;
}

static bool is_live_and_weak(RhoValue table) { return rho_survives(table) && rho_is_weak(table); }

static void mark_through_weak_tables(void) {
  bool marked = true;
  while (marked) {
    marked = false;
    for (size_t i = 0; i < weak_tables.count; i++)
      if (is_live_and_weak(weak_tables.items[i]))
        marked |= mark_entries(weak_tables.items[i]);
  }
}

static void clear_entries(RhoValue table, bool by_key) {
  assert(rho_is_weak(table));
  RhoValue nodes = rho_nodes_of(table);
  for (size_t i = 0; i < rho_node_count(nodes); i++) {
    RhoNode *node = rho_node(nodes, i);
    if (by_key && !rho_survives(node->key))
      node->key = DEAD_KEY;
    if (node->key == DEAD_KEY || !rho_survives(node->value))
      node->value = RHO_NIL;
  }
}

static void clear_weak_values(void) {
  for (size_t i = 0; i < weak_tables.count; i++)
    if (is_live_and_weak(weak_tables.items[i]) && has_mode(weak_tables.items[i], 'v'))
      clear_entries(weak_tables.items[i], false);
}

// Also forgets the tables that are dead, or no longer weak.
static void clear_weak_tables(void) {
  size_t kept = 0;
  for (size_t i = 0; i < weak_tables.count; i++) {
    RhoValue table = weak_tables.items[i];
    if (is_live_and_weak(table)) {
      clear_entries(table, true);
      weak_tables.items[kept++] = table;
    }
  }
  weak_tables.count = kept;
}

// Finalisers.

static void find_dead_objects(void) {
  size_t first = waiting.count;
  for (size_t i = finalisable.count; i > 0; i--) // the latest is finalised first
    if (!rho_survives(finalisable.items[i - 1]))
      rho_add_weakly(&waiting, finalisable.items[i - 1]);
  if (waiting.count == first)
    return;
  size_t kept = 0;
  rho_free_notes(&is_finalisable);
  for (size_t i = 0; i < finalisable.count; i++) {
    RhoValue object = finalisable.items[i];
    if (rho_survives(object)) {
      finalisable.items[kept++] = object;
      *rho_note(&is_finalisable, object) = true;
    }
  }
  finalisable.count = kept;
}

// An object that is to be finalised is gone from weak values before, and from weak keys only after.
static void after_marking(void) {
  mark_through_weak_tables();
  clear_weak_values();
  find_dead_objects();
  for (size_t i = next_waiting; i < waiting.count; i++)
    rho_mark_all(waiting.items[i], NULL);
  if (next_waiting < waiting.count)
    mark_through_weak_tables();
  clear_weak_tables();
  rho_lua_needs_attention = next_waiting < waiting.count || rho_is_major_due();
}

void rho_lua_finalise(void) {
  static bool is_running;
  if (is_running || waiting.count == 0)
    return;
  is_running = true;
  rho_lua_unyieldable++;
  while (next_waiting < waiting.count) {
    RhoValue object = waiting.items[next_waiting++];
    RhoValue finaliser = rho_lua_metamethod(object, RHO_ON_GC);
    RhoResults results;
    if (finaliser != RHO_NIL && !rho_lua_protect(finaliser, &object, 1, RHO_NIL, &results))
      rho_lua_warn(rho_bytes(rho_lua_format("error in __gc (%s)", rho_lua_describe_error(results.first))));
  }
  rho_lua_unyieldable--;
  next_waiting = 0;
  waiting.count = 0;
  is_running = false;
}

// What the program has left on the stack below here would keep objects alive.
__attribute__((noinline)) static void clear_stack(void) {
  char unused[4 << 10];
  explicit_bzero(unused, sizeof unused);
}

static void collect(const RhoFrame *frame, void *own_frame) {
  enum { LINK_WORDS = 2 }; // the saved frame pointer and the return address
  rho_lua_evict_threads();
  clear_stack();
  rho_collect_all(frame, (const RhoValue *)own_frame + LINK_WORDS);
}

void rho_lua_collect(const RhoFrame *frame) {
  collect(frame, __builtin_frame_address(0));
  rho_lua_finalise();
}

// An old object would otherwise stay for ever in a program whose live data has stopped growing.
void rho_lua_attend(const RhoFrame *frame) {
  if (rho_is_major_due())
    collect(frame, __builtin_frame_address(0));
  rho_lua_needs_attention = false;
  rho_lua_finalise();
}

void rho_lua_finalise_all(void) {
  while (finalisable.count > 0)
    rho_add_weakly(&waiting, finalisable.items[--finalisable.count]);
  rho_lua_finalise();
}

void rho_lua_set_metatable(RhoValue object, RhoValue metatable) {
  rho_store(object, &rho_fields(object)[RHO_METATABLE], metatable);
  bool weak = has_mode(object, 'k') || has_mode(object, 'v');
  if (rho_is_table(object) && weak != rho_is_weak(object)) {
    rho_collector_hooks.after_marking = after_marking;
    rho_lua_move_to_nodes(object);
    if (weak) {
      rho_add_weakly(&weak_tables, object);
      rho_weaken(rho_nodes_of(object));
    }
  }
  if (rho_lua_metamethod(object, RHO_ON_GC) == RHO_NIL || rho_noted(&is_finalisable, object))
    return;
  rho_collector_hooks.after_marking = after_marking;
  *rho_note(&is_finalisable, object) = true;
  rho_add_weakly(&finalisable, object);
}
