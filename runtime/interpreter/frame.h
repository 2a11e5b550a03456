// What the two halves of the interpreter share: frame.c makes a frame and its calls, and run.c runs all other steps.
#pragma once

#include "runtime/core/errors.h"
#include "runtime/interpreter/code.h"

typedef struct RhoInterpreterFrame {
  RhoValue *registers; // one more than the code uses, which keeps the function alive
  const RhoBytecode *code;
  const RhoStep *step; // the one that waits: the parameters, a call, or a clearing
  uint64_t call;       // the word that the function was called with
  RhoCallRecord record;
  size_t wiped_at; // what rho_collection_count was when the stack below this frame was last wiped, or the frame made
} RhoInterpreterFrame;

static_assert(sizeof(RhoInterpreterFrame) / sizeof(RhoValue) % 2 == 1,
              "with the saved registers it must fill an aligned frame, since a gap would hold an old word");

// Why the steps have stopped.
typedef enum RhoRequest {
  RHO_REQUEST_CALL,
  RHO_REQUEST_CALL_WITH_EXIT,
  RHO_REQUEST_TAIL_CALL,
  RHO_REQUEST_RETURN,
  RHO_REQUEST_WIPE, // nothing but that there has been a collection
} RhoRequest;

// The rest of a request. Its values are in rho_passed. The collector sees neither, so nothing may allocate meanwhile.
typedef struct RhoTransfer {
  RhoCode *code;
  RhoValue callee;
  uint64_t word; // of a call, as rho_call_word makes it; of a return, the number of results
} RhoTransfer;

extern RhoTransfer rho_transfer;

// The words that a frame's registers take. It is even, so that aligning the stack leaves no gap.
static inline size_t rho_register_words(const RhoBytecode *code) { return (code->register_count + 2) / 2 * (size_t)2; }

// Goes on from the step that waits. At the parameters, `first` is the callee. After a call, these are its RhoResults.
RhoRequest rho_run_steps(RhoInterpreterFrame *frame, RhoValue first, uint64_t count);

static inline RhoValue rho_function_of_callee(RhoValue callee) {
  if (rho_has_kind(callee, RHO_CLOSURE))
    return rho_function_of_closure(callee);
  return callee;
}
