// What a trace is made of besides syntax: values, environments and the store.
#pragma once

#include "frontend/core/language.h"
#include "frontend/languages/sos/ast.h"

typedef struct SosLocation {
  const char *name; // a free variable's, or l1, l2 and so on
  bool is_free_variable;
  const SosValue *contents; // null once it is disposed of
} SosLocation;

typedef struct SosEntry {
  Name name;
  const SosValue *value;
} SosEntry;

// A denotable value.
struct SosValue {
  enum { SOS_IS_NUMBER, SOS_IS_TRUTH, SOS_IS_LOCATION, SOS_IS_CLOSURE, SOS_IS_ENVIRONMENT, SOS_IS_PENDING } kind;
  union {
    int64_t number;
    SosLocation *location;
    struct {
      const SosNode *code;      // an abstraction, or a thunk
      const SosValue *captured; // the environment of its free names
    };
    VECTOR(SosEntry) entries; // of an environment, or of a module
    const SosValue *known;    // what a name of a `rec` comes to mean
  };
};

// A run of either machine.
typedef struct SosRun {
  Compilation *compilation;
  Arena *arena;
  const TraceOptions *options;
  VECTOR(SosLocation *) store;
  const SosValue *outermost; // the environment of the free variables
  uint64_t steps;
  bool stopped; // by an error, which is reported, or at the limit
  bool at_limit;
  // An environment that holds abstractions is too long to repeat, and gets a name.
  Map numbers;
  VECTOR(const SosValue *) named;
} SosRun;

// Takes the free variables from the arguments. Returns false after reporting an error.
bool sos_start_run(SosRun *run, Resolver *resolver, const SosNode *program);

// Counts a step. Returns false if the run is stopped.
bool sos_may_step(SosRun *run, const SosNode *node);

// Reports a dynamic error and stops the run.
void sos_fail(SosRun *run, const SosNode *node, const char *format, ...) __attribute__((format(printf, 3, 4)));

const SosValue *sos_constant(SosRun *run, bool is_truth, int64_t number);

// Returns null after an error.
const SosValue *sos_operate(SosRun *run, const SosNode *binary, int64_t left, int64_t right);

// Returns null if the environment does not have the name.
const SosValue *sos_entry(const SosValue *environment, Name name);
