// The standard units. Their source, in runtime/lama/library, is part of the compiler.
#pragma once

typedef struct LamaStandardUnit {
  const char *name, *source;
} LamaStandardUnit;

// It ends with a nameless row.
extern const LamaStandardUnit lama_standard_units[];

// Returns null if there is no such unit.
const char *lama_standard_source(const char *name);
