// Writes and flushes streams; see streams.h.
//
// lua5.4 flushes each line that it prints, so that a log or a pipe is up to date. In a flood of lines that is most of
// the time. So past a certain rate, lines stay in the buffer, and a thread, the *flusher*, writes them out a moment
// later. A timer's signal would cut short the system calls of C modules; a thread disturbs nothing.
#include "runtime/lua/streams.h"

#include "runtime/core/errors.h"
#include "runtime/core/signals.h"

#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { FLUSHES_PER_SECOND = 1000, FLUSHER_STACK_SIZE = 256 << 10 };
static const struct timespec flusher_delay = {.tv_nsec = 10000000};

// The lock of stdout guards these two.
static bool is_flush_due; // the flusher has been woken, and has not flushed yet
static int lost_errno;    // why a flush on the runtime's own account failed, or 0

static bool has_flusher;
static sem_t wake_flusher;
static bool knows_of_failure; // the program was told that a write to stdout failed

void rho_lua_begin_writing(FILE *stream) {
  rho_hold_signals();
  if (has_flusher)
    flockfile(stream);
}

void rho_lua_end_writing(FILE *stream) {
  if (has_flusher)
    funlockfile(stream);
  rho_release_signals();
}

static bool flush_locked_stdout(void) {
  if (fflush_unlocked(stdout) == 0)
    return true;
  lost_errno = errno;
  return false;
}

// The flusher.

// It blocks all signals, so it passes a SIGPIPE on to the program's thread.
static void *run_flusher(void *unused) {
  while (true) {
    if (sem_wait(&wake_flusher) != 0)
      continue;
    nanosleep(&flusher_delay, NULL);
    flockfile(stdout);
    is_flush_due = false;
    if (!flush_locked_stdout() && errno == EPIPE)
      kill(getpid(), SIGPIPE);
    funlockfile(stdout);
  }
  return unused;
}

// The child of a `fork` has no flusher.
static void forget_flusher(void) {
  has_flusher = false;
  is_flush_due = false;
}

static void prepare_for_forks(void) {
  static bool is_prepared;
  if (!is_prepared)
    pthread_atfork(rho_lua_flush_out, NULL, forget_flusher);
  is_prepared = true;
}

// This runs in the midst of writing, so it takes the lock that rho_lua_end_writing will now give back.
static void start_flusher(void) {
  prepare_for_forks();
  sem_init(&wake_flusher, 0, 0);
  sigset_t all;
  sigfillset(&all);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, FLUSHER_STACK_SIZE);
  pthread_attr_setsigmask_np(&attributes, &all);
  pthread_t thread;
  has_flusher = pthread_create(&thread, &attributes, run_flusher, NULL) == 0;
  pthread_attr_destroy(&attributes);
  if (has_flusher)
    flockfile(stdout);
}

// Printing.

RHO_FAILURE static void fail_to_write(int cause) {
  rho_fail(0, "cannot write to standard output: %s", strerror(cause));
}

void rho_lua_write_out(const char *bytes, size_t length) {
  if (fwrite_unlocked(bytes, 1, length, stdout) != length && !knows_of_failure)
    fail_to_write(errno);
}

// Counts one more line.
static bool is_flood(void) {
  static time_t second;
  static int lines;
  time_t now = time(NULL);
  if (now != second)
    lines = 0;
  second = now;
  lines++;
  return lines > FLUSHES_PER_SECOND;
}

// Returns false if there can be no flusher.
static bool flush_later(void) {
  if (!has_flusher)
    start_flusher();
  if (!has_flusher)
    return false;
  is_flush_due = true;
  sem_post(&wake_flusher);
  return true;
}

void rho_lua_end_line(void) {
  if (putc_unlocked('\n', stdout) == EOF && !knows_of_failure)
    fail_to_write(errno);
  if (is_flush_due)
    return;
  if (is_flood() && flush_later())
    return;
  if (!flush_locked_stdout() && !knows_of_failure)
    fail_to_write(errno);
}

// Flushing.

bool rho_lua_tell_outcome(const FILE *stream, bool succeeded) {
  if (!succeeded && stream == stdout)
    knows_of_failure = true;
  return succeeded;
}

bool rho_lua_flush(FILE *stream) {
  rho_hold_signals();
  bool succeeded = fflush(stream) == 0;
  rho_release_signals();
  return rho_lua_tell_outcome(stream, succeeded);
}

void rho_lua_flush_out(void) {
  rho_lua_begin_writing(stdout);
  flush_locked_stdout();
  rho_lua_end_writing(stdout);
}

void rho_lua_flush_files(void) {
  rho_lua_flush_out();
  rho_hold_signals();
  fflush(NULL);
  rho_release_signals();
}

void rho_lua_finish_output(void) {
  rho_lua_flush_files();
  if (lost_errno && !knows_of_failure)
    fail_to_write(lost_errno);
}
