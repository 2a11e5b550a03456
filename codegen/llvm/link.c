// Runs the system's C compiler as the linker, in such a way that a signal can end it at any time.
#include "codegen/llvm/link.h"

#include "frontend/support/imports.h"

#include <assert.h>
#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

// A runtime that was built with sanitizers needs their libraries.
#ifdef SANITIZERS
#define LINKER SANITIZING_LINKER, SANITIZERS, "-fuse-ld=lld"
#else
#define LINKER "cc"
#endif

// The process group of `cc` and the programs that it starts, or 0.
static volatile sig_atomic_t linker;

void llvm_abort_link(void) {
  if (linker == 0)
    return;
  if (kill(-linker, SIGKILL) == 0)
    waitpid(linker, NULL, 0);
}

// A link that is aborted leaves its own temporary files, so they are put beside the executable.
static char *const *environment_for(Arena *arena, const char *executable) {
  Paths environment = {0};
  vector_push(arena, environment, arena_format(arena, "TMPDIR=%s", imports_folder_of(arena, executable)));
  for (char **entry = environ; *entry; entry++)
    if (strncmp(*entry, "TMPDIR=", strlen("TMPDIR=")) != 0)
      vector_push(arena, environment, *entry);
  vector_push(arena, environment, NULL);
  return (char *const *)environment.items;
}

// No shell reads the arguments. Signals wait until `linker` is set. Returns 0 or an error number.
static int spawn(char *const *arguments, char *const *environment) {
  assert(linker == 0);
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  sigprocmask(SIG_BLOCK, &all, &before);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &before);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);
  pid_t child;
  int error = posix_spawnp(&child, arguments[0], NULL, &attributes, arguments, environment);
  posix_spawnattr_destroy(&attributes);
  if (!error)
    linker = child;
  sigprocmask(SIG_SETMASK, &before, NULL);
  return error;
}

// Returns whether it succeeded.
static bool wait_for_linker(void) {
  int status = 0;
  pid_t ended = waitpid(linker, &status, 0);
  while (ended < 0 && errno == EINTR)
    ended = waitpid(linker, &status, 0);
  linker = 0;
  return status == 0;
}

static const char *run(Arena *arena, const char *const *arguments, const char *executable) {
  int error = spawn((char *const *)arguments, environment_for(arena, executable));
  if (error)
    return arena_format(arena, "cannot run '%s' to link the program: %s; install a C compiler, such as gcc",
                        arguments[0], strerror(error));
  if (!wait_for_linker())
    return arena_format(arena, "linking failed in '%s'", imports_folder_of(arena, executable));
  return NULL;
}

const char *llvm_link_executable(Arena *arena, LinkJob job) {
  const char *const start[] = {LINKER, "-no-pie", "-Wl,--gc-sections,-z,noexecstack,--as-needed", "-o", job.executable};
  Paths arguments = {0};
  for (size_t i = 0; i < COUNT_OF(start); i++)
    vector_push(arena, arguments, start[i]);
  for_each (input, job.inputs)
    vector_push(arena, arguments, input);
  vector_push(arena, arguments, "-lm");
  if (job.is_static)
    vector_push(arena, arguments, "-static");
  vector_push(arena, arguments, NULL);
  return run(arena, arguments.items, job.executable);
}
