// The hash part of a table: open addressing, searched in a line. An entry that is set to nil
// keeps its node, so that iteration can go on from it.
#include "runtime/core/contract/hash.h"
#include "runtime/lua/tables.h"

// Whether two objects can be the same key without being the same object.
static bool has_contents(RhoValue key) {
  return rho_has_object_tag(key) && (1U << rho_kind(key) & (1U << RHO_STRING | 1U << RHO_DOUBLE | 1U << RHO_WIDE));
}

// A removed key must not keep its object alive, so it is disguised as a constant.
static RhoValue as_removed(RhoValue key) {
  return rho_has_object_tag(key) && !has_contents(key) ? key | RHO_TAG_CONSTANT : key;
}

// A string has no room for its hash, so those of long ones are remembered here, by address.
__attribute__((noinline)) static uint64_t hash_long_string(RhoValue string) {
  static struct Memo {
    RhoValue string;
    size_t collection;
    uint64_t hash;
  } memos[1024];
  struct Memo *memo = &memos[rho_hash_word(string) % (sizeof memos / sizeof *memos)];
  if (memo->string != string || memo->collection != rho_collection_count)
    *memo = (struct Memo){string, rho_collection_count, rho_hash_bytes(rho_bytes(string), rho_length(string))};
  return memo->hash;
}

uint64_t rho_lua_hash(RhoValue key) {
  enum { LONG_STRING = 64 };
  if (!has_contents(key))
    return rho_hash_word(key);
  if (rho_kind(key) != RHO_STRING)
    return rho_hash_word(rho_fields(key)[0]);
  return rho_length(key) < LONG_STRING ? rho_hash_bytes(rho_bytes(key), rho_length(key)) : hash_long_string(key);
}

static bool same_contents(RhoValue key, RhoValue other) {
  if (!rho_has_shape(other, rho_object(key)->shape))
    return false;
  return rho_kind(key) == RHO_STRING ? rho_same_strings(key, other) : rho_fields(key)[0] == rho_fields(other)[0];
}

RhoValue *rho_lua_find_node(RhoValue table, RhoValue key, uint64_t hash) {
  RhoValue nodes = rho_fields(table)[RHO_NODES];
  if (nodes == RHO_NIL)
    return NULL;
  bool by_contents = has_contents(key);
  for (size_t mask = rho_node_count(nodes) - 1;; hash++) {
    RhoValue *node = rho_node(nodes, hash & mask);
    if (*node == RHO_NIL)
      return NULL;
    if (*node == key || (by_contents && same_contents(key, *node)))
      return node;
  }
}

RhoValue *rho_lua_find_removed_node(RhoValue table, RhoValue key, uint64_t hash) {
  return rho_lua_find_node(table, as_removed(key), hash);
}

void rho_lua_set_node(RhoValue table, RhoValue *node, RhoValue value) {
  if (value == RHO_NIL)
    node[0] = as_removed(node[0]);
  rho_store(rho_fields(table)[RHO_NODES], &node[1], value);
}

bool rho_lua_nodes_are_full(RhoValue table) {
  RhoValue nodes = rho_fields(table)[RHO_NODES];
  return nodes == RHO_NIL || (rho_fields(nodes)[RHO_NODES_USED] >> 1) >= rho_node_count(nodes) / 4 * 3;
}

static RhoValue *claim_node(RhoValue nodes, uint64_t hash) {
  size_t mask = rho_node_count(nodes) - 1;
  while (rho_node(nodes, hash & mask)[1] != RHO_NIL)
    hash++;
  RhoValue *node = rho_node(nodes, hash & mask);
  rho_fields(nodes)[RHO_NODES_USED] += *node == RHO_NIL ? 2 : 0;
  return node;
}

void rho_lua_add_node(RhoValue table, RhoValue key, uint64_t hash, RhoValue value) {
  RhoValue nodes = rho_fields(table)[RHO_NODES];
  RhoValue *node = claim_node(nodes, hash);
  // The barrier may start a collection, which would take a node without a value for a removed one.
  node[1] = RHO_FALSE;
  rho_store(nodes, &node[0], key);
  rho_store(nodes, &node[1], value);
}

void rho_lua_rebuild_nodes(RhoValue table, size_t more, bool weak) {
  RhoValue old = rho_fields(table)[RHO_NODES];
  size_t wanted = more;
  for (size_t i = 0; i < rho_node_count(old); i++)
    wanted += rho_node(old, i)[1] != RHO_NIL;
  size_t count = 4;
  while (count / 2 < wanted - (wanted > 0))
    count *= 2;
  count *= count / 4 * 3 < wanted ? 2 : 1;
  RhoValue nodes = rho_new_array(RHO_FIRST_NODE + 2 * count, RHO_NIL);
  rho_fields(nodes)[RHO_NODES_USED] = rho_integer(0);
  rho_fields(nodes)[RHO_NODES_MASK] = rho_integer((int64_t)count - 1);
  for (size_t i = 0; i < rho_node_count(old); i++)
    if (rho_node(old, i)[1] != RHO_NIL)
      memcpy(claim_node(nodes, rho_lua_hash(*rho_node(old, i))), rho_node(old, i), 2 * sizeof(RhoValue));
  if (weak)
    rho_weaken(nodes);
  rho_store(table, &rho_fields(table)[RHO_NODES], nodes);
}
