// The module rho.ffi. A pointer and a buffer are userdata.
#include "runtime/foreign/foreign.h"

#include "runtime/lua/library/library.h"
#include "runtime/lua/userdata.h"

// The block of either.
typedef struct Memory {
  char *address;
  char bytes[]; // of a buffer, with a zero byte after them
} Memory;

static RHO_ROOT RhoValue pointer_metatable, buffer_metatable;

static RhoValue new_memory(RhoValue metatable, size_t byte_count) {
  RhoValue userdata = rho_lua_new_userdata(sizeof(Memory) + byte_count, 0);
  rho_fields(userdata)[RHO_METATABLE] = metatable;
  return userdata;
}

static RhoValue new_pointer(char *address) {
  RhoValue pointer = new_memory(pointer_metatable, 0);
  ((Memory *)rho_block(pointer))->address = address;
  return pointer;
}

// Its bytes are zeros if `contents` is null.
static RhoValue new_buffer(const char *contents, size_t size) {
  RhoValue buffer = new_memory(buffer_metatable, size + 1);
  Memory *memory = rho_block(buffer);
  memory->address = memset(memory->bytes, 0, size + 1);
  if (contents)
    memcpy(memory->bytes, contents, size);
  return buffer;
}

static const Memory *as_memory(RhoValue value) {
  if (!rho_is_userdata(value) || rho_block_size(value) < sizeof(Memory))
    return NULL;
  RhoValue metatable = rho_metatable_of(value);
  return metatable == pointer_metatable || metatable == buffer_metatable ? rho_block(value) : NULL;
}

static RhoForeign to_c(RhoValue value, RhoForeignKind wanted, RhoLine line) {
  (void)line;
  const Memory *memory = as_memory(value);
  int64_t integer;
  if (memory && rho_block_size(value) > sizeof(Memory))
    return (RhoForeign){RHO_C_BUFFER, .address = memory->address, .size = rho_block_size(value) - sizeof(Memory) - 1};
  if (memory)
    return (RhoForeign){RHO_C_POINTER, .address = memory->address};
  if (rho_is_lua_string(value))
    return (RhoForeign){RHO_C_TEXT, .address = rho_bytes(value), .size = rho_length(value)};
  bool may_be_integer = rho_is_lua_integer(value) || (wanted == RHO_C_INTEGER && rho_holds_double(value));
  if (may_be_integer && rho_lua_to_integer(value, &integer))
    return (RhoForeign){RHO_C_INTEGER, .integer = integer};
  if (rho_is_lua_number(value))
    return (RhoForeign){RHO_C_REAL, .real = rho_as_double(value)};
  if (value == RHO_TRUE || value == RHO_FALSE)
    return (RhoForeign){RHO_C_TRUTH, .integer = value == RHO_TRUE};
  if (rho_is_function(value))
    return (RhoForeign){RHO_C_FUNCTION, .function = value};
  return (RhoForeign){value == RHO_NIL ? RHO_C_NOTHING : RHO_C_OTHER, .function = value};
}

static RhoValue from_c(RhoForeign value, RhoLine line) {
  (void)line;
  switch (value.kind) {
  case RHO_C_INTEGER:
  case RHO_C_UNSIGNED: return rho_wide(value.integer);
  case RHO_C_REAL: return rho_double(value.real);
  case RHO_C_TRUTH: return rho_boolean(value.integer);
  case RHO_C_TEXT: return rho_lua_string(value.address, value.size);
  case RHO_C_POINTER: return new_pointer(value.address);
  default: return RHO_NIL;
  }
}

static RhoValue call_back(RhoValue function, const RhoValue *arguments, uint32_t count, RhoLine line) {
  (void)line;
  return rho_lua_call_unyieldable(function, arguments, count).first;
}

static void fail(const char *message, RhoLine line) { rho_lua_fail(line, "%s", message); }

static const RhoForeignLanguage lua = {to_c, from_c, call_back, fail, .wraps = true};

static RhoForeignCaller caller_of(const RhoCall *call) { return (RhoForeignCaller){&lua, call->line}; }

RHO_BUILTIN(ffi, func) {
  return rho_result(
      rho_foreign_function(caller_of(call), rho_lua_optional_text(call, 1, ""), rho_lua_text_argument(call, 2)));
}

RHO_BUILTIN(ffi, callback) {
  return rho_result(rho_foreign_callback(caller_of(call), rho_lua_text_argument(call, 1), rho_argument(call, 2)));
}

RHO_BUILTIN(ffi, buffer) {
  RhoValue given = rho_argument(call, 1);
  const char *contents = NULL;
  int64_t size;
  if (rho_is_lua_string(given)) {
    contents = rho_bytes(given);
    size = rho_length(given);
  } else {
    size = rho_lua_integer_argument(call, 1);
  }
  rho_check_argument(call, 1, size >= 0 && size <= INT32_MAX, "size out of range");
  return rho_result(new_buffer(contents, (size_t)size));
}

RHO_BUILTIN(ffi, get) {
  return rho_result(rho_foreign_get(caller_of(call), rho_argument(call, 1), rho_lua_text_argument(call, 2),
                                    rho_wide(rho_lua_optional_integer(call, 3, 0))));
}

RHO_BUILTIN(ffi, set) {
  rho_foreign_set(caller_of(call), rho_argument(call, 1), rho_lua_text_argument(call, 2), rho_argument(call, 3),
                  rho_lua_any_argument(call, 4));
  return rho_no_results();
}

RHO_BUILTIN(ffi, string) {
  RhoValue given = rho_argument(call, 2);
  const RhoValue *size = given == RHO_NIL ? NULL : &given;
  return rho_result(rho_foreign_string(caller_of(call), rho_argument(call, 1), size));
}

RHO_BUILTIN(ffi, sizeof) { return rho_result(rho_foreign_size_of(caller_of(call), rho_lua_text_argument(call, 1))); }

RHO_BUILTIN(ffi, error_number) { return rho_result(rho_integer(rho_foreign_errno)); }

RHO_BUILTIN(memory, equal) {
  const Memory *a = as_memory(rho_argument(call, 1));
  const Memory *b = as_memory(rho_argument(call, 2));
  return rho_result(rho_boolean(a && b && a->address == b->address));
}

RHO_BUILTIN(memory, size) {
  RhoForeign buffer = to_c(rho_argument(call, 1), RHO_C_OTHER, 0);
  if (buffer.kind != RHO_C_BUFFER)
    rho_lua_wrong_type(call, 1, "buffer");
  return rho_result(rho_integer((int64_t)buffer.size));
}

static RhoValue new_metatable(const char *name) {
  RhoValue metatable = rho_lua_new_table(0);
  rho_lua_set_named(metatable, "__name", rho_lua_text(name));
  rho_lua_set_named(metatable, "__eq", (RhoValue)&rho_lua_memory_equal);
  return metatable;
}

RHO_BUILTIN(ffi, open) {
  static const RhoBuiltin *const builtins[] = {
      &rho_lua_ffi_func, &rho_lua_ffi_callback, &rho_lua_ffi_buffer, &rho_lua_ffi_get,
      &rho_lua_ffi_set,  &rho_lua_ffi_string,   &rho_lua_ffi_sizeof, NULL};
  pointer_metatable = new_metatable("pointer");
  buffer_metatable = new_metatable("buffer");
  rho_lua_set_named(buffer_metatable, "__len", (RhoValue)&rho_lua_memory_size);
  RhoValue module = rho_lua_new_table(0);
  rho_lua_add_builtins(module, builtins);
  rho_lua_set_named(module, "errno", (RhoValue)&rho_lua_ffi_error_number);
  return rho_result(module);
}

RhoValue rho_lua_foreign_loader(void) { return (RhoValue)&rho_lua_ffi_open; }
