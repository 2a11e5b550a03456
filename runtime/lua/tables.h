// Tables. One has three parts:
//
//   slots     hold the keys that the program uses as field names, as `x` in `p.x`
//   elements  are an array for the integers from 0 on, with nil in the gaps
//   nodes     are a hash table for all other keys
//
// Tables that got the same fields in the same order share a *layout*, which is the variant in
// their header. A layout is a row of bytes that gives the slot for each field's number. So
// `p.x` needs no search and no cache at the place of use, however many layouts pass there.
#pragma once

#include "runtime/core/heap/weak.h"
#include "runtime/lua/values.h"

// What a row has for a field without a slot. The layout numbered 0, which is also the variant
// of strings and functions, has all its fields among the nodes.
enum { RHO_ABSENT, RHO_IN_NODES };

enum { RHO_LAYOUT_SPACE = 32 << 20, RHO_LAYOUT_UNIT = 4 };

typedef struct RhoLayout {
  uint32_t slot_count;
  bool is_closed;   // further fields go to the nodes
  uint16_t *fields; // by slot
  uint8_t row[];
} RhoLayout;

extern char rho_lua_layouts[RHO_LAYOUT_SPACE];

static inline RhoLayout *rho_layout_of_shape(uint32_t shape) {
  return (RhoLayout *)&rho_lua_layouts[(size_t)(shape >> RHO_VARIANT_SHIFT) * RHO_LAYOUT_UNIT];
}

// Takes any object.
static inline size_t rho_slot_of(RhoValue object, uint32_t field) {
  return (uint8_t)rho_lua_layouts[(size_t)(rho_object(object)->shape >> RHO_VARIANT_SHIFT) * RHO_LAYOUT_UNIT +
                                  offsetof(RhoLayout, row) + field];
}

// The slots are fields of the *store*: the table itself, or an array once they have outgrown it.
static inline RhoValue rho_store_of(RhoValue table) { return rho_fields(table)[RHO_STORE]; }

static inline bool rho_has_metatable(RhoValue table) { return rho_fields(table)[RHO_METATABLE] != RHO_NIL; }
static inline RhoValue rho_elements_of(RhoValue table) { return rho_fields(table)[RHO_ELEMENTS]; }
static inline uint64_t rho_capacity(RhoValue elements) { return (uint64_t)rho_length(elements) - RHO_FIRST_ELEMENT; }
static inline RhoValue *rho_element(RhoValue elements, uint64_t index) {
  return rho_fields(elements) + RHO_FIRST_ELEMENT + index;
}

// True only if the layouts show that there is none.
static inline bool rho_lacks_metamethod(RhoValue table, RhoEvent event) {
  return !rho_has_metatable(table) || rho_slot_of(rho_fields(table)[RHO_METATABLE], event) == RHO_ABSENT;
}

// layouts.c

extern RhoValue rho_lua_field_names; // an array
extern uint32_t rho_lua_empty_shape, *rho_lua_constructor_shapes;

void rho_lua_start_layouts(RhoValue field_names, size_t constructor_count);

// Returns the number of a string with that hash, or -1 if it is no field name.
int32_t rho_lua_field_number(RhoValue string, uint64_t hash);

// Return the shape with one more field, or with a closed layout; 0 if there is no room for it.
// Keys that are computed may make only so many layouts, since layouts are never freed.
uint32_t rho_lua_extended_shape(uint32_t shape, uint32_t field, bool is_computed);
uint32_t rho_lua_closed_shape(uint32_t shape, bool is_computed);

// nodes.c. A key is normal: a float that is a whole number has become an integer.

// The fields of the nodes. A key and its value follow each other.
enum { RHO_NODES_USED, RHO_NODES_MASK, RHO_FIRST_NODE };

// The nodes of a weak table are a string to the collector.
static inline bool rho_is_weak(RhoValue table) { return rho_has_kind(rho_fields(table)[RHO_NODES], RHO_STRING); }
static inline void rho_weaken(RhoValue nodes) { *rho_object(nodes) = (RhoObject){RHO_STRING, 0}; }
static inline size_t rho_node_count(RhoValue nodes) {
  return nodes == RHO_NIL ? 0 : (rho_fields(nodes)[RHO_NODES_MASK] >> 1) + 1;
}
static inline RhoValue *rho_node(RhoValue nodes, size_t index) {
  return rho_fields(nodes) + RHO_FIRST_NODE + 2 * index;
}

uint64_t rho_lua_hash(RhoValue key);
RhoValue *rho_lua_find_node(RhoValue table, RhoValue key, uint64_t hash); // or null
RhoValue *rho_lua_find_removed_node(RhoValue table, RhoValue key, uint64_t hash);
void rho_lua_set_node(RhoValue table, RhoValue *node, RhoValue value);
bool rho_lua_nodes_are_full(RhoValue table);
void rho_lua_add_node(RhoValue table, RhoValue key, uint64_t hash, RhoValue value); // for which there is room

// Makes new nodes of the entries that have a value, with room for some more.
void rho_lua_rebuild_nodes(RhoValue table, size_t more, bool weak);

// tables.c. None of these looks at a metatable.

extern const RhoValue rho_lua_no_elements[]; // an array without room for any

RhoValue rho_lua_new_table(size_t element_count);
RhoValue rho_lua_raw_get(RhoValue table, RhoValue key);
RhoValue rho_lua_raw_field(RhoValue table, uint32_t field);
void rho_lua_raw_set(RhoValue table, RhoValue key, RhoValue value, RhoLine line);
void rho_lua_raw_set_field(RhoValue table, uint32_t field, RhoValue value, bool is_computed);
int64_t rho_lua_raw_length(RhoValue table);

// Moves all entries to new nodes, which are not weak.
void rho_lua_move_to_nodes(RhoValue table);

int64_t rho_lua_position_of(RhoValue table, RhoValue key); // -1 if the key is not there

// collection.c

// Also sees to `__mode` and `__gc`.
void rho_lua_set_metatable(RhoValue object, RhoValue metatable);
void rho_lua_finalise(void); // what has been found dead
void rho_lua_finalise_all(void);

// Loops call this when the flag is set.
extern bool rho_lua_needs_attention;
