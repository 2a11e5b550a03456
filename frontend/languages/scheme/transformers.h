// What the files of `define-macro` share. transformers.c explains the method.
#pragma once

#include "frontend/languages/scheme/macros.h"

// One run of a transformer. Its values are data.
typedef struct Run {
  Expander *expander;
  Arena *arena;
  const Datum *use; // of the macro. All that the run makes is placed there.
  Name callee;      // the last procedure that the program's own code called, for messages
  Map closures;     // by the datum that stands for each
  Map definitions;  // their values, by variable
  bool failed;      // which is reported. From then on, values mean nothing.
} Run;

// transformers.c

// Reports the first failure of a run, and returns a value to go on with.
const Datum *scheme_fail_run(Run *run, const char *format, ...) __attribute__((format(printf, 2, 3)));

// Takes work from the budget. Returns false if the run has failed, now or before.
bool scheme_spend_in_run(Run *run, int64_t work);

const Datum *scheme_run_call(Run *run, const Datum *callee, Datums arguments);

// transformer_natives.c

// A standard procedure or a primitive that is carried out in C.
typedef struct Native {
  const char *name;
  // A letter for each operand: Pair, List, Vector, Integer, sYmbol, String or Any.
  // One after a '*' stands for any number of them.
  const char *operands;
  const Datum *(*function)(Run *run, Datums operands);
} Native;

const Native *scheme_find_native(const char *name); // or null
const Datum *scheme_call_native(Run *run, const Native *native, Datums operands);
const Datum *scheme_run_same(Run *run, const Datum *a, const Datum *b); // as `eq?`
