// The part that weak tables take in a collection. collection.c calls these in their order here.
#pragma once

#include "runtime/lua/tables.h"

// True during a major collection that Lua starts, and not the allocator.
extern bool rho_lua_is_collecting_fully;

// Makes a table weak or strong, as its new metatable says.
void rho_lua_apply_mode(RhoValue table);

// Finds the tables and the entries that this collection must look at.
void rho_lua_gather_weak_tables(void);

// Marks what the live weak tables keep alive. It is called again after finalisers have revived objects.
void rho_lua_mark_through_weak_tables(void);

// The first removes the entries with a dead weak value, and the second all that have a dead part.
void rho_lua_clear_weak_values(void);
void rho_lua_clear_weak_tables(void);
