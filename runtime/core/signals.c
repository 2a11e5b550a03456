// Ends a program on a signal without losing its output; see signals.h.
#include "runtime/core/signals.h"

#include "runtime/core/errors.h"
#include "runtime/core/output.h"

#include <errno.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

// How long the last output may wait for a reader that has stalled, and how long after a further SIGINT.
static const struct itimerval patience = {.it_value.tv_sec = 5};
static const struct itimerval haste = {.it_value.tv_usec = 100000};

RhoInterruptStyle rho_interrupt_style;
volatile sig_atomic_t rho_signal_holds, rho_ending_signal;

// Handlers may nest, so that a signal gets through while an earlier one's handler waits to write.
static void catch_signal(int number, void (*handler)(int)) {
  struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART | SA_ONSTACK | SA_NODEFER};
  sigaction(number, &action, NULL);
}

static struct sigaction action_of(int number) {
  struct sigaction action = {0};
  sigaction(number, NULL, &action);
  return action;
}

// The first process of a container survives a signal with the default action, so it exits as a shell would report it.
__attribute__((noreturn)) static void die(void) {
  enum { SIGNALLED_STATUS = 128 };
  signal(rho_ending_signal, SIG_DFL);
  raise(rho_ending_signal);
  _exit(SIGNALLED_STATUS + rho_ending_signal);
}

static void on_timeout(int number) {
  (void)number;
  die();
}

__attribute__((noreturn)) static void flush_and_end(void) {
  rho_flush_at_end();
  const char *message = rho_interrupt_style.message;
  if (rho_ending_signal != SIGINT || !message)
    die();
  rho_write_all(STDERR_FILENO, message, strlen(message));
  _exit(rho_error_style.exit_status);
}

void rho_drop_signal_holds(void) {
  rho_signal_holds = 0;
  if (rho_ending_signal)
    flush_and_end();
}

static void begin_to_end(int number) {
  rho_ending_signal = number;
  catch_signal(SIGALRM, on_timeout);
  setitimer(ITIMER_REAL, &patience, NULL);
  if (rho_signal_holds == 0)
    flush_and_end();
}

static void do_nothing(int number) { (void)number; }

// SIGINT cannot itself be trusted to break a system call, since it may come just before one. So SIGALRM is borrowed, to
// *nudge* the program until it has stopped waiting.
static volatile sig_atomic_t breaks_calls, is_nudging;
static struct sigaction own_alarm_action;
static struct itimerval own_alarm;

static void start_nudging(void) {
  static const struct itimerval often = {.it_value.tv_usec = 10000, .it_interval.tv_usec = 10000};
  sigaction(SIGALRM, &(struct sigaction){.sa_handler = do_nothing, .sa_flags = SA_ONSTACK}, &own_alarm_action);
  setitimer(ITIMER_REAL, &often, &own_alarm);
  is_nudging = true;
}

static void stop_nudging(void) {
  is_nudging = false;
  setitimer(ITIMER_REAL, &own_alarm, NULL);
  sigaction(SIGALRM, &own_alarm_action, NULL);
}

void rho_let_interrupt_break_calls(bool breaks) {
  breaks_calls = breaks;
  if (!breaks && is_nudging)
    stop_nudging();
}

static void note_interrupt(void) {
  void (*note)(void) = rho_interrupt_style.note;
  rho_interrupt_style = (RhoInterruptStyle){0};
  note();
  if (breaks_calls)
    start_nudging();
}

static void on_signal(int number) {
  int saved_errno = errno;
  if (rho_ending_signal) {
    if (number == SIGINT)
      setitimer(ITIMER_REAL, &haste, NULL);
  } else if (number == SIGINT && rho_interrupt_style.note) {
    note_interrupt();
  } else {
    begin_to_end(number);
  }
  errno = saved_errno;
}

void rho_disregard_signal(int number) { catch_signal(number, do_nothing); }

struct sigaction rho_keep_from_children(int number) {
  struct sigaction before = action_of(number);
  if (before.sa_handler == SIG_IGN)
    rho_disregard_signal(number);
  return before;
}

void rho_start_signals(void) {
  static const int ending[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
  for (size_t i = 0; i < sizeof ending / sizeof *ending; i++)
    if (action_of(ending[i]).sa_handler != SIG_IGN)
      catch_signal(ending[i], on_signal);
  // A file that grows past its limit is then reported like any other failed write.
  rho_disregard_signal(SIGXFSZ);
}
