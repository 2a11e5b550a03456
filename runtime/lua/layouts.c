// Layouts are made as tables get fields, and are found again through a table of transitions.
#include "runtime/core/contract/hash.h"
#include "runtime/core/memory.h"
#include "runtime/core/notes.h"
#include "runtime/lua/tables.h"

// A row has bytes. CLOSING stands for a field in the transition to a closed layout.
enum { SLOT_LIMIT = UINT8_MAX + 1 - RHO_FIRST_SLOT, CLOSING = RHO_FIELD_LIMIT };

// The other objects with a variant look into the first row from further on.
enum { ROW_PADDING = (RHO_USERDATA >> RHO_VARIANT_SHIFT) * RHO_LAYOUT_UNIT };

_Alignas(RhoLayout) char rho_lua_layouts[RHO_LAYOUT_SPACE];
RhoValue rho_lua_field_names;
uint32_t rho_lua_empty_shape, *rho_lua_constructor_shapes;

static size_t used, used_for_computed_keys, row_size;
static RhoNotes transitions;

static uint16_t *numbers; // a hash table of each field's number, plus 1
static size_t numbers_mask;

static uint32_t new_layout(uint32_t slot_count) {
  size_t size = (sizeof(RhoLayout) + row_size + slot_count * sizeof(uint16_t) + 7) & -(size_t)8;
  if (used + size > RHO_LAYOUT_SPACE)
    return 0;
  uint32_t shape = rho_shape(RHO_TABLE, (uint32_t)(used / RHO_LAYOUT_UNIT));
  RhoLayout *layout = rho_layout_of_shape(shape);
  *layout = (RhoLayout){slot_count, false, (uint16_t *)(layout->row + row_size)};
  used += size;
  return shape;
}

static void close_layout(RhoLayout *layout) {
  layout->is_closed = true;
  for (size_t i = 0; i < row_size; i++)
    layout->row[i] = layout->row[i] == RHO_ABSENT ? RHO_IN_NODES : layout->row[i];
}

static uint32_t make_successor(const RhoLayout *parent, uint32_t field) {
  uint32_t shape = new_layout(parent->slot_count + (field != CLOSING));
  if (!shape)
    return 0;
  RhoLayout *layout = rho_layout_of_shape(shape);
  memcpy(layout->row, parent->row, row_size + parent->slot_count * sizeof(uint16_t));
  if (field == CLOSING) {
    close_layout(layout);
  } else {
    layout->fields[parent->slot_count] = (uint16_t)field;
    layout->row[field] = (uint8_t)(RHO_FIRST_SLOT + parent->slot_count);
  }
  return shape;
}

static uint32_t successor(uint32_t shape, uint32_t field, bool is_computed) {
  bool may_make = !is_computed || used_for_computed_keys < RHO_LAYOUT_SPACE / 8;
  uint64_t key = (uint64_t)shape << 32 | field;
  uint32_t known = (uint32_t)rho_noted(&transitions, key);
  if (known || !may_make)
    return known;
  size_t before = used;
  uint32_t made = make_successor(rho_layout_of_shape(shape), field);
  used_for_computed_keys += is_computed ? used - before : 0;
  return made ? (uint32_t)(*rho_note(&transitions, key) = made) : 0;
}

uint32_t rho_lua_extended_shape(uint32_t shape, uint32_t field, bool is_computed) {
  return rho_layout_of_shape(shape)->slot_count < SLOT_LIMIT ? successor(shape, field, is_computed) : 0;
}

uint32_t rho_lua_closed_shape(uint32_t shape, bool is_computed) { return successor(shape, CLOSING, is_computed); }

int32_t rho_lua_field_number(RhoValue string, uint64_t hash) {
  for (uint16_t entry; (entry = numbers[hash & numbers_mask]); hash++) {
    RhoValue name = rho_fields(rho_lua_field_names)[entry - 1];
    if (name == string || rho_same_strings(name, string))
      return entry - 1;
  }
  return -1;
}

static void *zeroed(size_t size) { return memset(rho_resize(NULL, size + 1), 0, size); }

void rho_lua_start_layouts(RhoValue field_names, size_t constructor_count) {
  size_t count = rho_length(field_names);
  rho_lua_field_names = field_names;
  rho_lua_constructor_shapes = zeroed(constructor_count * sizeof(uint32_t));
  numbers_mask = ((size_t)8 << (63 - __builtin_clzll(count))) - 1;
  numbers = zeroed((numbers_mask + 1) * sizeof *numbers);
  for (size_t i = 0; i < count; i++) {
    uint64_t hash = rho_lua_hash(rho_fields(field_names)[i]);
    while (numbers[hash & numbers_mask])
      hash++;
    numbers[hash & numbers_mask] = (uint16_t)(i + 1);
  }
  row_size = (count + ROW_PADDING + 1) & -(size_t)2;
  close_layout(rho_layout_of_shape(new_layout(0)));
  rho_lua_empty_shape = new_layout(0);
}
