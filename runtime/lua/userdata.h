// Userdata. A full one is an object with a block of raw memory, which never moves:
//
//   | header | metatable | size of the block | user values ... | padding | block ... |
//
// A light one is a bare pointer. It is a constant (see runtime/core/contract/layout.h) with a high number, so it needs
// no memory, and two are equal just if their words are.
#pragma once

#include "runtime/lua/values.h"

// The fields of a full userdata. Its metatable is where a table has its own.
enum { RHO_BLOCK_SIZE_FIELD = RHO_METATABLE + 1, RHO_FIRST_USER_VALUE };

enum { RHO_BLOCK_ALIGNMENT = _Alignof(max_align_t) };

static inline bool rho_is_userdata(RhoValue value) { return rho_has_shape(value, RHO_USERDATA); }
static inline size_t rho_block_size(RhoValue userdata) {
  return rho_as_index(rho_fields(userdata)[RHO_BLOCK_SIZE_FIELD]);
}

static inline void *rho_block(RhoValue userdata) {
  return __builtin_align_up(rho_fields(userdata) + rho_length(userdata), RHO_BLOCK_ALIGNMENT);
}

// It has no metatable, its user values are nil, and the caller fills its block.
RhoValue rho_lua_new_userdata(size_t size, uint32_t user_value_count);

// Counts from 1. Returns null if the value is no full userdata, or has no such user value.
RhoValue *rho_lua_user_value(RhoValue value, int64_t number);

RhoValue rho_lua_light_userdata(const void *pointer);
void *rho_lua_light_pointer(RhoValue light_userdata);

// What `%p` shows: a userdata's pointer or block, or any other object's address. Null for the other values.
const void *rho_lua_address_of(RhoValue value);
