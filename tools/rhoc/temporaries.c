#include "tools/rhoc/temporaries.h"

#include "codegen/llvm/link.h"
#include "codegen/llvm/plan.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { TEMPORARY_LIMIT = PART_LIMIT + 16 };

static const char *temporaries[TEMPORARY_LIMIT];
static volatile sig_atomic_t temporary_count;

// This runs in a signal handler, where `opendir` must not.
static void empty_folder(const char *path) {
  _Alignas(struct dirent64) char entries[4096];
  int folder = open(path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  if (folder < 0)
    return;
  for (ssize_t size; (size = getdents64(folder, entries, sizeof entries)) > 0;)
    for (const char *next = entries; next < entries + size; next += ((const struct dirent64 *)next)->d_reclen)
      unlinkat(folder, ((const struct dirent64 *)next)->d_name, 0);
  close(folder);
}

void remove_temporary_files(void) {
  for (; temporary_count > 0; temporary_count--) {
    const char *path = temporaries[temporary_count - 1];
    // A linker that is being killed may still add a file.
    for (int tries = 3; tries > 0 && remove(path) != 0 && errno == ENOTEMPTY; tries--)
      empty_folder(path);
  }
}

static void on_signal(int number) {
  link_abort();
  remove_temporary_files();
  signal(number, SIG_DFL);
  raise(number);
}

// No signal may come between making a file and noting it. Returns the mask to restore.
static sigset_t hold_signals(void) {
  static const int signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGXCPU, SIGABRT};
  struct sigaction action = {.sa_handler = on_signal};
  sigset_t mask;
  sigfillset(&action.sa_mask);
  sigprocmask(SIG_BLOCK, &action.sa_mask, &mask);
  for (size_t i = 0; temporary_count == 0 && i < COUNT_OF(signals); i++) {
    struct sigaction before;
    if (sigaction(signals[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
      sigaction(signals[i], &action, NULL);
  }
  return mask;
}

static bool note(bool exists, const char *path, sigset_t mask) {
  temporaries[temporary_count] = path;
  temporary_count += exists;
  sigprocmask(SIG_SETMASK, &mask, NULL);
  return exists;
}

int make_temporary_file(char *pattern) {
  sigset_t mask = hold_signals();
  int descriptor = mkstemp(pattern);
  note(descriptor >= 0, pattern, mask);
  return descriptor;
}

bool make_temporary_folder(char *pattern) {
  sigset_t mask = hold_signals();
  return note(mkdtemp(pattern) != NULL, pattern, mask);
}
