// One call of rho_interpret is one frame of the program, and holds its registers. So a tail call is a tail call of C,
// and a copy of the stack is a continuation.
//
// The collector takes each word of that frame for a root, and C leaves dead values wherever it has worked on them. So
// this function works on none. rho_run_steps does, and *returns* whenever the program calls. What then waits on the
// stack is only the registers, of which the dead ones have been cleared.
#include "runtime/interpreter/frame.h"

#include "runtime/core/heap/weak.h"
#include "runtime/core/primitives.h"
#include "runtime/core/x86_64/machine.h"

#include <string.h>

// More than the frames from rho_run_steps down to the collector take.
enum { WIPED_BYTES = 2048 };

RhoTransfer rho_transfer;

// C's frames have gaps, where an old word may lie through one collection after another. This lets it see only one.
// The same goes for a register that is seldom used, and that slow paths save.
__attribute__((noinline, no_sanitize("address"), zero_call_used_regs("all-gpr"))) static void
wipe_stack(RhoInterpreterFrame *frame) {
  char below[WIPED_BYTES];
  explicit_bzero(below, sizeof below);
  frame->wiped_at = rho_collection_count;
}

__attribute__((no_sanitize("address"))) RhoResults rho_interpret(RhoValue callee, uint64_t call, RhoValue a0,
                                                                 RhoValue a1, RhoValue a2, RhoValue a3) {
  RHO_CLEAR_SAVED_REGISTERS();
  memcpy(rho_passed, (RhoValue[]){a0, a1, a2, a3}, RHO_REGISTER_ARGUMENTS * sizeof(RhoValue));
  const RhoBytecode *code = rho_bytecode_of(rho_function_of_callee(callee));
  RhoInterpreterFrame frame = {
      .code = code, .step = rho_step_at(code, 0), .call = call, .wiped_at = rho_collection_count};
  frame.registers = __builtin_alloca(rho_register_words(code) * sizeof(RhoValue));

  RhoResults results = {.first = callee};
  while (true) {
    RhoRequest request = rho_run_steps(&frame, results.first, results.count);
    if (RHO_UNLIKELY(frame.wiped_at != rho_collection_count))
      wipe_stack(&frame);
    if (request == RHO_REQUEST_CALL)
      results = rho_transfer.code(rho_transfer.callee, rho_transfer.word, RHO_PASSED_IN_REGISTERS);
    else if (request == RHO_REQUEST_RETURN)
      return (RhoResults){rho_passed[0], rho_transfer.word};
    else if (request == RHO_REQUEST_TAIL_CALL) __attribute__
      ((musttail)) return rho_transfer.code(rho_transfer.callee, rho_transfer.word, RHO_PASSED_IN_REGISTERS);
    else if (request == RHO_REQUEST_CALL_WITH_EXIT)
      results = (RhoResults){rho_call_with_exit(rho_transfer.callee, rho_call_line(rho_transfer.word)), 1};
    else
      results = (RhoResults){0};
  }
}
