// Afterwards a function's upvalues are those of its free variables that are local. The others are compile-time
// constants, and their declarations have literals as their values.
#include "frontend/languages/lua/expose.h"

// A chunk has the upvalue _ENV even if it uses no global. So the variable belongs to the function around the chunk.
static void capture_environment(Resolver *resolver, const LuaChunk *chunk) {
  FunctionScope *function = chunk->function->function->scope;
  Binder *environment = chunk->environment->name.binder;
  environment->owner = function->parent;
  resolver_add_capture(resolver, function, environment);
}

// A static variable will not do as an upvalue, since one closure may be joined to another variable.
static Storage choose_storage(const Binder *binder) {
  return front_lua_declaration(binder)->is_folded ? STORAGE_GLOBAL : STORAGE_LOCAL;
}

void front_lua_expose_closures(Resolver *resolver, const LuaProgram *program) {
  for_each (binder, resolver->binders)
    if (binder->storage != STORAGE_BUILT_IN)
      binder->storage = choose_storage(binder);
  for_each (chunk, program->chunks)
    if (chunk->function)
      capture_environment(resolver, chunk);
  resolver_expose_closures(resolver);
}
