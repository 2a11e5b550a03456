// Where each key of a table goes, and how its parts grow.
#include "runtime/lua/primitives.h"

#include <math.h>

enum { ELEMENT_LIMIT = 1 << 30 };

const RhoValue rho_lua_no_elements[] = {(RhoValue)RHO_FIRST_ELEMENT << 32 | RHO_ARRAY, 1};

static RhoValue new_elements(size_t capacity) {
  if (capacity == 0)
    return (RhoValue)rho_lua_no_elements;
  RhoValue elements = rho_new_array(RHO_FIRST_ELEMENT + capacity, RHO_NIL);
  rho_fields(elements)[RHO_LENGTH_HINT] = rho_integer(0);
  return elements;
}

RhoValue rho_lua_new_table(size_t element_count) {
  RhoValue elements = new_elements(element_count ? element_count + 1 : 0);
  if (element_count > 0)
    rho_fields(elements)[RHO_LENGTH_HINT] = rho_integer((int64_t)element_count);
  RhoValue table = rho_new_object(rho_lua_empty_shape, RHO_FIRST_SLOT, RHO_FIRST_SLOT);
  RhoValue *fields = rho_fields(table);
  fields[RHO_METATABLE] = fields[RHO_NODES] = RHO_NIL;
  fields[RHO_STORE] = table;
  fields[RHO_ELEMENTS] = elements;
  return table;
}

static RhoValue normal_key(RhoValue key) {
  int64_t integer;
  return rho_holds_double(key) && rho_double_to_integer(rho_double_value(key), &integer) ? rho_wide(integer) : key;
}

static const RhoLayout *layout_of(RhoValue table) { return rho_layout_of_shape(rho_object(table)->shape); }
static RhoValue name_of(uint32_t field) { return rho_fields(rho_lua_field_names)[field]; }

static bool is_element(RhoValue table, RhoValue key) {
  return rho_has_integer_tag(key) && key >> 1 < rho_capacity(rho_elements_of(table));
}

// Reading.

static RhoValue node_value(RhoValue table, RhoValue key) {
  const RhoValue *node =
      rho_fields(table)[RHO_NODES] == RHO_NIL ? NULL : rho_lua_find_node(table, key, rho_lua_hash(key));
  return node ? node[1] : RHO_NIL;
}

RhoValue rho_lua_raw_field(RhoValue table, uint32_t field) {
  size_t slot = rho_slot_of(table, field);
  return slot >= RHO_FIRST_SLOT ? rho_fields(rho_store_of(table))[slot]
         : slot == RHO_ABSENT   ? RHO_NIL
                                : node_value(table, name_of(field));
}

// The slot of a string, or a number below RHO_FIRST_SLOT.
static size_t slot_of_string(RhoValue table, RhoValue key, uint64_t hash) {
  int32_t field = layout_of(table)->slot_count > 0 ? rho_lua_field_number(key, hash) : -1;
  return field < 0 ? RHO_ABSENT : rho_slot_of(table, (uint32_t)field);
}

RhoValue rho_lua_raw_get(RhoValue table, RhoValue key) {
  if (!rho_is_lua_string(key)) {
    key = normal_key(key);
    return is_element(table, key) ? *rho_element(rho_elements_of(table), key >> 1) : node_value(table, key);
  }
  uint64_t hash = rho_lua_hash(key);
  const RhoValue *node = rho_lua_find_node(table, key, hash);
  size_t slot = node ? RHO_ABSENT : slot_of_string(table, key, hash);
  return node ? node[1] : slot >= RHO_FIRST_SLOT ? rho_fields(rho_store_of(table))[slot] : RHO_NIL;
}

// Elements.

static size_t count_elements(RhoValue elements, size_t from, size_t to) {
  size_t count = 0;
  for (size_t i = from; i < to && i < rho_capacity(elements); i++)
    count += *rho_element(elements, i) != RHO_NIL;
  return count;
}

static void add_entry(RhoValue table, RhoValue key, RhoValue value) {
  rho_lua_add_node(table, key, rho_lua_hash(key), value);
}

// Moves entries between the elements and the nodes as the new capacity requires.
static void resize_elements(RhoValue table, size_t capacity) {
  RhoValue old = rho_elements_of(table);
  if (capacity < rho_capacity(old))
    rho_lua_rebuild_nodes(table, count_elements(old, capacity, SIZE_MAX) + 1, rho_is_weak(table));
  for (size_t i = capacity; i < rho_capacity(old); i++)
    if (*rho_element(old, i) != RHO_NIL)
      add_entry(table, rho_integer((int64_t)i), *rho_element(old, i));
  RhoValue elements = new_elements(capacity);
  size_t kept = capacity < rho_capacity(old) ? capacity : rho_capacity(old);
  if (kept > 0)
    memcpy(rho_element(elements, 0), rho_element(old, 0), kept * sizeof(RhoValue));
  if (capacity > kept && kept > 0)
    rho_fields(elements)[RHO_LENGTH_HINT] = rho_fields(old)[RHO_LENGTH_HINT];
  RhoValue nodes = rho_fields(table)[RHO_NODES];
  for (size_t i = 0; capacity > kept && i < rho_node_count(nodes); i++) {
    RhoValue *node = rho_node(nodes, i);
    if (rho_has_integer_tag(node[0]) && node[0] >> 1 < capacity && node[1] != RHO_NIL) {
      *rho_element(elements, node[0] >> 1) = node[1];
      node[1] = RHO_NIL;
    }
  }
  rho_store(table, &rho_fields(table)[RHO_ELEMENTS], elements);
}

// The largest 2^n + 1 that would be more than a third full, if the key were added.
static size_t best_capacity(RhoValue table, RhoValue key) {
  size_t counts[32] = {0}; // of the keys above 2^(n - 1), up to 2^n
  size_t outside = 0;
  RhoValue nodes = rho_fields(table)[RHO_NODES];
  for (size_t i = 0; i <= rho_node_count(nodes); i++) {
    RhoValue other = i == rho_node_count(nodes)         ? key
                     : rho_node(nodes, i)[1] != RHO_NIL ? *rho_node(nodes, i)
                                                        : RHO_NIL;
    if (rho_has_integer_tag(other) && other >> 1 <= ELEMENT_LIMIT) {
      counts[other >> 1 <= 1 ? 0 : 64 - __builtin_clzll((other >> 1) - 1)]++;
      outside++;
    }
  }
  RhoValue elements = rho_elements_of(table);
  // Counting a long array is worth its time only for a fair number of new keys.
  if (outside == 0 || (outside < rho_capacity(elements) / 16 && key != rho_integer((int64_t)rho_capacity(elements))))
    return rho_capacity(elements);
  size_t best = 0;
  for (size_t n = 0, total = 0, from = 0; from <= ELEMENT_LIMIT; from = ((size_t)1 << n++) + 1) {
    size_t end = ((size_t)1 << n) + 1;
    size_t here = counts[n] + count_elements(elements, from, end);
    total += here;
    best = here > 0 && 3 * total > end ? end : best;
  }
  return best;
}

// Returns whether the elements now have a place for the key, which is next after them.
static bool grow_by_appending(RhoValue table, size_t index) {
  RhoValue elements = rho_elements_of(table);
  size_t capacity = rho_capacity(elements);
  if (index > capacity + (capacity == 0) || index >= ELEMENT_LIMIT || rho_is_weak(table) ||
      2 * count_elements(elements, 0, capacity) + 1 < capacity)
    return false;
  resize_elements(table, capacity < 3 ? 5 : 2 * capacity - 1);
  return true;
}

// Writing.

static void set_element(RhoValue table, RhoValue key, RhoValue value) {
  rho_store(rho_elements_of(table), rho_element(rho_elements_of(table), key >> 1), value);
}

// The key is not in the table, and has no slot.
static void insert(RhoValue table, RhoValue key, uint64_t hash, RhoValue value) {
  bool is_integer = rho_has_integer_tag(key);
  if (!(is_integer && grow_by_appending(table, key >> 1)) && rho_lua_nodes_are_full(table)) {
    size_t capacity =
        is_integer && !rho_is_weak(table) ? best_capacity(table, key) : rho_capacity(rho_elements_of(table));
    if (capacity != rho_capacity(rho_elements_of(table)))
      resize_elements(table, capacity);
    if (!is_element(table, key) || rho_fields(table)[RHO_NODES] != RHO_NIL)
      rho_lua_rebuild_nodes(table, 1, rho_is_weak(table));
  }
  if (is_element(table, key))
    set_element(table, key, value);
  else
    rho_lua_add_node(table, key, hash, value);
}

static void set_in_nodes(RhoValue table, RhoValue key, uint64_t hash, RhoValue value) {
  RhoValue *node = rho_lua_find_node(table, key, hash);
  if (node)
    rho_lua_set_node(table, node, value);
  else if (value != RHO_NIL)
    insert(table, key, hash, value);
}

static void move_slots_to_nodes(RhoValue table) {
  const RhoLayout *layout = layout_of(table);
  RhoValue store = rho_store_of(table);
  rho_lua_rebuild_nodes(table, layout->slot_count, rho_is_weak(table));
  for (size_t i = 0; i < layout->slot_count; i++) {
    RhoValue *slot = &rho_fields(store)[RHO_FIRST_SLOT + i];
    if (*slot != RHO_NIL)
      add_entry(table, name_of(layout->fields[i]), *slot);
    *slot = RHO_NIL;
  }
  rho_object(table)->shape = RHO_TABLE;
}

static void grow_store(RhoValue table) {
  RhoValue old = rho_store_of(table);
  size_t count = rho_length(old) - RHO_FIRST_SLOT;
  RhoValue store = rho_new_array(RHO_FIRST_SLOT + count + (count < 8 ? 4 : count / 2), RHO_NIL);
  for (size_t i = RHO_FIRST_SLOT; i < rho_length(old); i++) {
    rho_fields(store)[i] = rho_fields(old)[i];
    rho_fields(old)[i] = RHO_NIL;
  }
  rho_store(table, &rho_fields(table)[RHO_STORE], store);
}

static void add_field(RhoValue table, uint32_t field, bool is_computed) {
  uint32_t *shape = &rho_object(table)->shape;
  uint32_t next = rho_lua_extended_shape(*shape, field, is_computed);
  if (next && RHO_FIRST_SLOT + layout_of(table)->slot_count == rho_length(rho_store_of(table)))
    grow_store(table);
  if (next || (next = rho_lua_closed_shape(*shape, is_computed)))
    *shape = next;
  else
    move_slots_to_nodes(table);
}

void rho_lua_raw_set_field(RhoValue table, uint32_t field, RhoValue value, bool is_computed) {
  if (rho_slot_of(table, field) == RHO_ABSENT && value != RHO_NIL)
    add_field(table, field, is_computed);
  size_t slot = rho_slot_of(table, field);
  if (slot >= RHO_FIRST_SLOT)
    rho_store(rho_store_of(table), &rho_fields(rho_store_of(table))[slot], value);
  else if (slot == RHO_IN_NODES)
    set_in_nodes(table, name_of(field), rho_lua_hash(name_of(field)), value);
}

void rho_lua_raw_set(RhoValue table, RhoValue key, RhoValue value, RhoLine line) {
  if (key == RHO_NIL || (rho_holds_double(key) && isnan(rho_double_value(key))))
    rho_lua_fail(line, "table index is %s", key == RHO_NIL ? "nil" : "NaN");
  key = normal_key(key);
  if (is_element(table, key)) {
    set_element(table, key, value);
    return;
  }
  uint64_t hash = rho_lua_hash(key);
  int32_t field = rho_is_lua_string(key) ? rho_lua_field_number(key, hash) : -1;
  if (field >= 0)
    rho_lua_raw_set_field(table, (uint32_t)field, value, true);
  else
    set_in_nodes(table, key, hash, value);
}

void rho_lua_move_to_nodes(RhoValue table) {
  move_slots_to_nodes(table);
  resize_elements(table, 0);
  rho_lua_rebuild_nodes(table, 0, false);
}

// Length.

static bool has_integer(RhoValue table, int64_t index) { return rho_lua_raw_get(table, rho_wide(index)) != RHO_NIL; }

// `low` is 0 or has a value, and `high` has none.
static int64_t border_between(RhoValue table, int64_t low, int64_t high) {
  while (high - low > 1) {
    int64_t middle = low + (high - low) / 2;
    *(has_integer(table, middle) ? &low : &high) = middle;
  }
  return low;
}

static int64_t border_from(RhoValue table, int64_t low) {
  for (int64_t step = 1; low < INT64_MAX; step = step < INT64_MAX / 2 ? 2 * step : step) {
    int64_t high = step > INT64_MAX - low ? INT64_MAX : low + step;
    if (!has_integer(table, high))
      return border_between(table, low, high);
    low = high;
  }
  return low;
}

// Without a hint, the search is from the end as in lua5.4, so that a few holes do not shorten a list.
static int64_t first_border(RhoValue table, int64_t last) {
  return has_integer(table, last)                   ? border_from(table, last)
         : last > 1 && has_integer(table, last - 1) ? last - 1
                                                    : border_between(table, 0, last);
}

int64_t rho_lua_raw_length(RhoValue table) {
  RhoValue elements = rho_elements_of(table);
  int64_t capacity = (int64_t)rho_capacity(elements);
  if (capacity == 0)
    return rho_fields(table)[RHO_NODES] == RHO_NIL ? 0 : border_from(table, 0);
  const RhoValue *values = rho_element(elements, 0);
  int64_t border = rho_integer_value(rho_fields(elements)[RHO_LENGTH_HINT]);
  if (border == 0 && capacity > 1 && values[1] != RHO_NIL)
    border = first_border(table, capacity - 1);
  else if (border > 0 && values[border] == RHO_NIL)
    border = values[border - 1] != RHO_NIL ? border - 1 : border_between(table, 0, border);
  else if (border + 2 < capacity && values[border + 1] != RHO_NIL && values[border + 2] == RHO_NIL)
    border++;
  else if (border + 1 == capacity ? rho_fields(table)[RHO_NODES] != RHO_NIL : values[border + 1] != RHO_NIL)
    border = border_from(table, values[capacity - 1] != RHO_NIL ? capacity - 1 : border);
  rho_fields(elements)[RHO_LENGTH_HINT] = rho_integer(border < capacity ? border : capacity - 1);
  return border;
}

// Iteration. A position has its part in the high half, and an index in the low.

enum { AMONG_ELEMENTS, AT_ZERO, AMONG_SLOTS, AMONG_NODES };

static int64_t position_in(int part, size_t index) { return (int64_t)((uint64_t)part << 32 | index); }

int64_t rho_lua_advance(RhoValue table, int64_t position) {
  RhoValue elements = rho_elements_of(table);
  RhoValue nodes = rho_fields(table)[RHO_NODES];
  int64_t part = position >> 32;
  size_t next = (size_t)(uint32_t)position + 1;
  for (; part == AMONG_ELEMENTS && next < rho_capacity(elements); next++)
    if (*rho_element(elements, next) != RHO_NIL)
      return position_in(AMONG_ELEMENTS, next);
  if (part < AT_ZERO && rho_capacity(elements) > 0 && *rho_element(elements, 0) != RHO_NIL)
    return position_in(AT_ZERO, 0);
  for (size_t i = part < AMONG_SLOTS ? 0 : next; part <= AMONG_SLOTS && i < layout_of(table)->slot_count; i++)
    if (rho_fields(rho_store_of(table))[RHO_FIRST_SLOT + i] != RHO_NIL)
      return position_in(AMONG_SLOTS, i);
  for (size_t i = part < AMONG_NODES ? 0 : next; i < rho_node_count(nodes); i++)
    if (rho_node(nodes, i)[1] != RHO_NIL)
      return position_in(AMONG_NODES, i);
  return 0;
}

int64_t rho_lua_position_of(RhoValue table, RhoValue key) {
  if (key == RHO_NIL)
    return 0;
  key = normal_key(key);
  if (is_element(table, key))
    return position_in(key >> 1 ? AMONG_ELEMENTS : AT_ZERO, key >> 1);
  uint64_t hash = rho_lua_hash(key);
  size_t slot = rho_is_lua_string(key) ? slot_of_string(table, key, hash) : RHO_ABSENT;
  if (slot >= RHO_FIRST_SLOT)
    return position_in(AMONG_SLOTS, slot - RHO_FIRST_SLOT);
  const RhoValue *node = rho_lua_find_node(table, key, hash) ?: rho_lua_find_removed_node(table, key, hash);
  return node ? position_in(AMONG_NODES, (size_t)(node - rho_node(rho_fields(table)[RHO_NODES], 0)) / 2) : -1;
}

RhoValue rho_lua_key_at(RhoValue table, int64_t position) {
  uint32_t index = (uint32_t)position;
  switch (position >> 32) {
  case AMONG_SLOTS: return name_of(layout_of(table)->fields[index]);
  case AMONG_NODES: return *rho_node(rho_fields(table)[RHO_NODES], index);
  default: return rho_integer(index);
  }
}

RhoValue rho_lua_value_at(RhoValue table, int64_t position) {
  uint32_t index = (uint32_t)position;
  switch (position >> 32) {
  case AMONG_SLOTS: return rho_fields(rho_store_of(table))[RHO_FIRST_SLOT + index];
  case AMONG_NODES: return rho_node(rho_fields(table)[RHO_NODES], index)[1];
  default: return *rho_element(rho_elements_of(table), index);
  }
}
