// Afterwards a function's upvalues are those of its free variables that are local. The others are compile-time
// constants, and their declarations have literals as their values.
#include "frontend/languages/lua/expose.h"

#include "frontend/languages/lua/folding.h"

// A chunk has the upvalue _ENV even if it uses no global. So the variable belongs to the function around the chunk.
static void capture_environment(Resolver *resolver, const LuaChunk *chunk) {
  FunctionScope *function = chunk->function->function->scope;
  Binder *environment = chunk->environment->name.binder;
  environment->owner = function->parent;
  resolver_add_capture(resolver, function, environment);
}

// A static variable will not do as an upvalue, since one closure may be joined to another variable.
static void choose_storage(Arena *arena, Binder *binder) {
  LuaName *declared = (LuaName *)front_lua_declaration(binder);
  const LuaNode *literal = declared->may_be_folded ? front_lua_fold(arena, declared->value) : NULL;
  if (literal) {
    declared->value = literal;
    binder->storage = STORAGE_GLOBAL;
  } else {
    binder->storage = STORAGE_LOCAL;
  }
}

void front_lua_expose_closures(Resolver *resolver, const LuaProgram *program) {
  // Binders are in the order of the text, so a constant's value names only those that have been seen to.
  for_each (binder, resolver->binders)
    if (binder->storage != STORAGE_BUILT_IN)
      choose_storage(resolver->compilation->arena, binder);
  for_each (chunk, program->chunks)
    if (chunk->function)
      capture_environment(resolver, chunk);
  resolver_expose_closures(resolver);
}
