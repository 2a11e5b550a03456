// The signals that end a program: SIGINT, SIGTERM, SIGHUP and SIGPIPE. The program first writes out what it has
// buffered, and then dies of the signal, as a shell expects. One that was ignored at the start stays ignored.
#pragma once

#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>

void rho_start_signals(void);

// A language may treat the first SIGINT in its own way.
typedef struct RhoInterruptStyle {
  void (*note)(void);  // if not null, is called in the signal handler, and the program goes on
  const char *message; // otherwise, if not null, the program fails with this
} RhoInterruptStyle;

extern RhoInterruptStyle rho_interrupt_style;

// Says whether a SIGINT that is noted makes a system call that waits fail with EINTR. As a rule it does not, because
// the C library drops a stream's buffer when a write fails.
void rho_let_interrupt_break_calls(bool breaks);

// A buffer that is half changed or half written cannot be flushed. So code that works on one *holds* the signals, and
// one that comes meanwhile takes effect at the release. Holds nest, and make no system call.
extern volatile sig_atomic_t rho_signal_holds, rho_ending_signal;

// Releases all holds, for code that leaves by an error.
void rho_drop_signal_holds(void);

static inline void rho_hold_signals(void) {
  rho_signal_holds++;
  atomic_signal_fence(memory_order_seq_cst);
}

static inline void rho_release_signals(void) {
  atomic_signal_fence(memory_order_seq_cst);
  rho_signal_holds--;
  if (rho_ending_signal && rho_signal_holds == 0)
    rho_drop_signal_holds();
}

// A child inherits a signal that is ignored, but not one that is caught. If the signal is ignored, this catches it
// with a handler that does nothing. Returns the action that it had.
struct sigaction rho_keep_from_children(int number);

// Like ignoring the signal, except that children get its default action.
void rho_disregard_signal(int number);
