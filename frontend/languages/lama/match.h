// Compiles the patterns of a `case` to a decision tree, which looks at each part of the
// matched value at most once.
#pragma once

#include "frontend/languages/lama/ast.h"
#include "frontend/languages/lama/constructors.h"

typedef struct LamaTarget {
  const LamaPattern *pattern;
  CoreLabel *label;
} LamaTarget;

typedef VECTOR(LamaTarget) LamaTargets;

// Returns code that finds the first pattern that matches `subject`, assigns its variables
// and goes to its label. If none matches it goes to `failure`.
Core *lama_match(CoreBuilder *builder, LamaConstructors *constructors, Binder *subject, LamaTargets targets,
                 CoreLabel *failure);
