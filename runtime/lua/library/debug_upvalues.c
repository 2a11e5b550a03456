// Upvalues. In a program that can reach these functions, a closure's captures are cells, in the order of the names in
// its function's note. Closures share an upvalue by having the same cell. Those of a C closure or a library function
// are its held values.
#include "runtime/core/primitives.h"
#include "runtime/lua/library/debug.h"
#include "runtime/lua/userdata.h"

#include <assert.h>

static RhoLuaNoteText names_of_upvalues(RhoValue function) {
  return rho_lua_read_function_note(rho_place_of(rho_lua_site_of_function(function)).note).upvalues;
}

static RhoValue *address_of_cell(RhoValue function, int64_t number) {
  RhoValue *address = &rho_fields(function)[RHO_CLOSURE_FIRST_CAPTURE + number - 1];
  assert(rho_has_kind(*address, RHO_CELL));
  return address;
}

static const RhoBuiltin *as_builtin(RhoValue function) {
  if (!rho_is_function(function) || rho_code_of(function) != rho_lua_run_builtin)
    return NULL;
  return (const RhoBuiltin *)function;
}

uint32_t rho_lua_upvalue_count(RhoValue function) {
  const RhoBuiltin *builtin = as_builtin(function);
  if (builtin)
    return rho_held_count(builtin);
  RhoLuaNoteText names = names_of_upvalues(function);
  RhoLuaNoteText name;
  uint32_t count = 0;
  while (rho_lua_take_item(&names, &name))
    count++;
  return count;
}

RhoUpvalue rho_lua_find_upvalue(RhoValue function, int64_t number) {
  const RhoBuiltin *builtin = as_builtin(function);
  if (builtin && number >= 1 && number <= rho_held_count(builtin))
    return (RhoUpvalue){.address = &rho_held_by(builtin)[number - 1],
                        .holder = function,
                        .name = {"", 0},
                        .is_fixed = !builtin->c_function};
  RhoLuaNoteText names = names_of_upvalues(function);
  RhoLuaNoteText name;
  for (int64_t i = 1; rho_lua_take_item(&names, &name); i++)
    if (i == number) {
      if (rho_lua_is_stripped(rho_lua_site_of_function(function)))
        name = (RhoLuaNoteText){"(no name)", (int)strlen("(no name)")};
      RhoValue cell = *address_of_cell(function, number);
      return (RhoUpvalue){.address = rho_fields(cell), .holder = cell, .name = name};
    }
  return (RhoUpvalue){.address = NULL};
}

void rho_lua_join_upvalues(RhoValue function, int64_t number, RhoValue other, int64_t other_number) {
  rho_store(function, address_of_cell(function, number), *address_of_cell(other, other_number));
}

// The function is the argument `first`, and the upvalue's number is the next.
static RhoUpvalue upvalue_argument(const RhoCall *call, uint32_t first) {
  int64_t number = rho_lua_integer_argument(call, first + 1);
  return rho_lua_find_upvalue(rho_lua_function_argument(call, first), number);
}

static RhoValue name_of(RhoUpvalue upvalue) { return rho_lua_string(upvalue.name.bytes, (size_t)upvalue.name.length); }

RHO_BUILTIN(debug, getupvalue) {
  RhoUpvalue upvalue = upvalue_argument(call, 1);
  if (!upvalue.address)
    return rho_no_results();
  return RHO_RESULTS(name_of(upvalue), *upvalue.address);
}

RHO_BUILTIN(debug, setupvalue) {
  RhoValue value = rho_lua_any_argument(call, 3);
  RhoUpvalue upvalue = upvalue_argument(call, 1);
  if (!upvalue.address)
    return rho_no_results();
  rho_check_argument(call, 1, !upvalue.is_fixed, "the upvalues of a library function cannot be set");
  rho_store(upvalue.holder, upvalue.address, value);
  return rho_result(name_of(upvalue));
}

RHO_BUILTIN(debug, upvalueid) {
  RhoUpvalue upvalue = upvalue_argument(call, 1);
  if (!upvalue.address)
    return rho_result(RHO_NIL);
  return rho_result(rho_lua_light_userdata(upvalue.address));
}

RHO_BUILTIN(debug, upvaluejoin) {
  rho_check_argument(call, 2, upvalue_argument(call, 1).address, "invalid upvalue index");
  rho_check_argument(call, 4, upvalue_argument(call, 3).address, "invalid upvalue index");
  RhoValue function = rho_argument(call, 1);
  RhoValue other = rho_argument(call, 3);
  rho_check_argument(call, 1, rho_lua_site_of_function(function), "Lua function expected");
  rho_check_argument(call, 3, rho_lua_site_of_function(other), "Lua function expected");
  rho_lua_join_upvalues(function, rho_lua_integer_argument(call, 2), other, rho_lua_integer_argument(call, 4));
  return rho_no_results();
}
