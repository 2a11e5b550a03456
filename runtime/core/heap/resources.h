// What an object owns outside the heap, such as an open file or memory from malloc, is released when the object dies.
#pragma once

#include "runtime/core/values.h"

typedef struct RhoResource RhoResource;
struct RhoResource {
  RhoValue owner;
  // Runs inside a collection, and must not allocate. It may still read the dead owner, and what that holds.
  void (*release)(const RhoResource *resource);
  void *data;  // for `release`
  size_t size; // an estimate of the memory outside the heap, which brings the next collection nearer
};

// May collect, but the owner survives that.
void rho_add_resource(RhoResource resource);
