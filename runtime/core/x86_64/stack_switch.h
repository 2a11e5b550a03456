// A context switch: leaving one stack and going on with another, as coroutines do.
#pragma once

#include "runtime/core/values.h"
#include "runtime/core/x86_64/machine.h"

// What a stack that waits has on top.
typedef struct RhoSwitchFrame {
  uintptr_t address_of_registers; // by which a copy tells where it came from
  RhoValue registers[RHO_SAVED_REGISTERS];
  RhoValue return_address;
} RhoSwitchFrame;

// One that has never run starts as that many zeros below a base that is a multiple of 16, and needs a landing.
enum { RHO_SWITCH_FRAME_WORDS = sizeof(RhoSwitchFrame) / sizeof(RhoValue) };

// Runs on the new stack, and its results become those of the switch that waits there.
typedef RhoResults RhoLanding(RhoResults values);

// Runs between the two stacks, on a small one of its own, so it may overwrite either. It must not allocate or switch.
typedef void RhoInterlude(void);

// Stores the top of this stack in `save`, and goes on with the stack whose top is in `restore`, where the switch that
// left it returns `values`. `landing` and `interlude` may be null. `restore` is read after the interlude.
RhoResults rho_switch_stack(RhoResults values, RhoLanding *landing, RhoValue **save, RhoValue *const *restore,
                            RhoInterlude *interlude);
