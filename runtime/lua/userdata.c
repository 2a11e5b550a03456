// Making full and light userdata. See userdata.h.
#include "runtime/lua/userdata.h"

#include "runtime/core/memory.h"
#include "runtime/core/notes.h"

RhoValue rho_lua_new_userdata(size_t size, uint32_t user_value_count) {
  if (size > UINT32_MAX)
    rho_fail_memory();
  uint32_t length = RHO_FIRST_USER_VALUE + user_value_count;
  // With this much padding, even an empty block lies within its object, so a pointer to it keeps that alive.
  size_t block_words = (size + RHO_BLOCK_ALIGNMENT) / sizeof(RhoValue);
  RhoValue userdata = rho_new_object(RHO_USERDATA, length, length + block_words);
  for (uint32_t i = 0; i < length; i++)
    rho_fields(userdata)[i] = RHO_NIL;
  rho_fields(userdata)[RHO_BLOCK_SIZE_FIELD] = rho_integer((int64_t)size);
  return userdata;
}

RhoValue *rho_lua_user_value(RhoValue value, int64_t number) {
  if (!rho_is_userdata(value) || number < 1 || number > rho_length(value) - RHO_FIRST_USER_VALUE)
    return NULL;
  return &rho_fields(value)[RHO_FIRST_USER_VALUE + number - 1];
}

// The word of a light userdata. Every real address fits, as do small numbers of either sign. A module may use any 64
// bits, though. Such a pointer is kept in a cell, which is made once and never freed.
typedef union LightUserdata {
  RhoValue value;
  struct {
    uint64_t tag : 3;
    int64_t address : 59;
    uint64_t is_of_cell : 1;
    uint64_t is_light : 1; // the highest bit, which no other constant has
  };
} LightUserdata;

static RhoNotes cells; // by pointer

static const void **cell_of(const void *pointer) {
  uint64_t *note = rho_note(&cells, (uintptr_t)pointer);
  if (!*note) {
    const void **cell = (const void **)rho_resize(NULL, sizeof *cell);
    *cell = pointer;
    *note = (uintptr_t)cell;
  }
  return (const void **)*note;
}

RhoValue rho_lua_light_userdata(const void *pointer) {
  LightUserdata light = {.tag = RHO_TAG_CONSTANT, .address = (intptr_t)pointer, .is_light = true};
  if (RHO_UNLIKELY(light.address != (intptr_t)pointer)) {
    light.address = (intptr_t)cell_of(pointer);
    light.is_of_cell = true;
  }
  return light.value;
}

void *rho_lua_light_pointer(RhoValue light_userdata) {
  LightUserdata light = {.value = light_userdata};
  void *address = (void *)(intptr_t)light.address;
  return light.is_of_cell ? *(void **)address : address;
}

const void *rho_lua_address_of(RhoValue value) {
  if (rho_is_userdata(value))
    return rho_block(value);
  if (rho_is_light_userdata(value))
    return rho_lua_light_pointer(value);
  if (!rho_has_object_tag(value) || rho_is_lua_number(value))
    return NULL;
  return (const void *)value;
}
