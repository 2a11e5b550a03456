// Numbers the constructors of a program. One name with two arities is two constructors,
// so a single comparison of an object's shape checks both.
#pragma once

#include "frontend/core/tree.h"

typedef struct LamaConstructors {
  Map by_name;    // of maps from an arity to a shape
  IrValues names; // by variant
} LamaConstructors;

// The shape of the objects that a constructor makes. The first mention gives it the next variant.
uint32_t lama_constructor_shape(LamaConstructors *constructors, CoreBuilder *builder, Name name, uint32_t arity);

// An array of the names, by variant, for the runtime.
Core *lama_constructor_names(const LamaConstructors *constructors, CoreBuilder *builder);
