#include "tools/rhoc/exit.h"

#include "codegen/link.h"
#include "codegen/plan.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { TEMPORARY_LIMIT = 2 * PART_LIMIT + 16 };

static const char *temporaries[TEMPORARY_LIMIT];
static volatile sig_atomic_t temporary_count;

void remove_temporary_files(void) {
  for (; temporary_count > 0; temporary_count--)
    if (unlink(temporaries[temporary_count - 1]) != 0)
      rmdir(temporaries[temporary_count - 1]);
}

static void on_signal(int number) {
  link_abort();
  remove_temporary_files();
  raise(number);
}

void remove_at_exit(const char *path) {
  static const int signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGXCPU, SIGABRT};
  for (size_t i = 0; temporary_count == 0 && i < sizeof signals / sizeof *signals; i++) {
    struct sigaction before;
    if (sigaction(signals[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
      sigaction(signals[i], &(struct sigaction){.sa_handler = on_signal, .sa_flags = SA_RESETHAND}, NULL);
  }
  temporaries[temporary_count] = path;
  temporary_count++;
}

// Skips the destructors of LLVM, which would only free memory.
void exit_with(int status) {
  remove_temporary_files();
  _exit(status);
}

#define DEFINE_EXIT(name, status) \
  void name(const char *format, ...) { \
    va_list arguments; \
    va_start(arguments, format); \
    fputs("rhoc: error: ", stderr); \
    vfprintf(stderr, format, arguments); \
    fputc('\n', stderr); \
    va_end(arguments); \
    exit_with(status); \
  }

DEFINE_EXIT(exit_wrong_call, EXIT_WRONG_CALL)
DEFINE_EXIT(exit_failed, EXIT_FAULT)

void exit_after_output(void) {
  if (fflush(stdout) != 0 || ferror(stdout))
    exit_failed("cannot write to standard output: %s", strerror(errno));
  exit_with(0);
}
