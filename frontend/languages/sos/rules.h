// The transition rules of the notes.
#pragma once

#include "frontend/languages/sos/configurations.h"

typedef struct SosRule {
  const char *name;
  int number; // 0 if it is the only one, or the notes give it none
} SosRule;

typedef struct SosTracer {
  SosRun run;
  VECTOR(SosRule) rules; // that justify the step being taken, outermost first
  VECTOR(const SosValue *) written;
  uint32_t locations;
} SosTracer;

// Whether an expression or a definition has no more steps to take.
static inline bool sos_is_done(const SosNode *node) { return node->kind <= SOS_TRUTH || node->kind == SOS_VALUE; }

// Takes one step of the program. Returns what is left: null for a command that has ended.
SosNode *sos_step(SosTracer *tracer, SosNode *node);
