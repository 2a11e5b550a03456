// Compiles Lua at run time, for `load` and its kin.
#include "frontend/core/convert.h"
#include "frontend/languages/lua/check.h"
#include "frontend/languages/lua/lower.h"
#include "frontend/languages/lua/modules.h"
#include "runtime/core/primitives.h"
#include "runtime/interpreter/interpreter.h"
#include "runtime/lua/library/library.h"

// The front end recurses as deep as the text is nested.
enum { STACK_PER_BYTE = 600, MOST_STACK = 48 << 20 };

static int32_t field_number(Text name) {
  RhoValue string = rho_lua_string(name.bytes, name.length);
  return rho_lua_field_number(string, rho_lua_hash(string));
}

static RhoValue compile_in(Compilation *compilation, Text text, const char *name) {
  static const PrimitiveCode *const tables[] = {&shared_code, &lua_code, NULL};
  LuaProgram *program = front_lua_parse_loaded(compilation, text, name, field_number);
  const LuaChunk *chunk = program->chunks.items[0];
  Resolver *resolver = resolver_new(compilation, false);
  if (chunk->function)
    front_lua_check(resolver, program);
  if (!chunk->function)
    return rho_lua_text(chunk->error);
  CoreBuilder builder = {compilation->arena, ir_new_module(compilation), resolver};
  convert_program(&builder, front_lua_lower_loaded(&builder, program), IR_VALUE);
  interpreter_prepare(builder.module);
  RhoValue main = interpreter_load(builder.module, (LoadOptions){.tables = tables});
  return rho_code_of(main)(main, 0, 0, 0, 0, 0).first;
}

static RhoValue compile(const char *bytes, size_t length, const char *name) {
  if (length > SOURCE_SIZE_LIMIT)
    return rho_lua_format("the chunk is larger than the limit of %d MiB", SOURCE_SIZE_LIMIT >> 20);
  if (rho_stack_pointer - (length < MOST_STACK / STACK_PER_BYTE ? length * STACK_PER_BYTE : MOST_STACK) <
      rho_lua_stack_limit)
    return rho_lua_text("stack overflow");
  Arena arena = {.exhausted = rho_fail_memory};
  RhoValue result = compile_in(&(Compilation){.arena = &arena}, (Text){bytes, length}, name);
  arena_release(&arena);
  return result;
}

void rho_lua_enable_loading(void) { rho_lua_compile = compile; }
