// Gives each constructor of a program its shape, and the runtime their names.
#include "frontend/languages/lama/constructors.h"

#include <assert.h>

uint32_t lama_constructor_shape(LamaConstructors *constructors, CoreBuilder *builder, Name name, uint32_t arity) {
  Map *by_arity = map_get(&constructors->by_name, key_of_pointer(name));
  if (!by_arity) {
    by_arity = arena_new(builder->arena, Map, 0);
    map_put(builder->arena, &constructors->by_name, key_of_pointer(name), by_arity);
  }
  uint32_t *shape = map_get(by_arity, arity);
  if (!shape) {
    uint32_t variant = constructors->names.count;
    shape = arena_new(builder->arena, uint32_t, rho_shape(RHO_RECORD, variant));
    map_put(builder->arena, by_arity, arity, shape);
    vector_push(builder->arena, constructors->names, ir_string(builder->module, text_of(name)));
  }
  assert(rho_shape_kind(*shape) == RHO_RECORD);
  return *shape;
}

Core *lama_constructor_names(const LamaConstructors *constructors, CoreBuilder *builder) {
  return core_constant(builder, ir_constant_object(builder->module, "constructors", RHO_ARRAY, constructors->names));
}
