#include "codegen/link.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

// The process group of `cc` and the programs that it starts, or 0.
static volatile sig_atomic_t linker;

void link_abort(void) {
  if (linker > 0 && kill(-linker, SIGKILL) == 0)
    waitpid(linker, NULL, 0);
}

// No shell reads the arguments.
static const char *run(Arena *arena, const char *const *arguments) {
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  pid_t child;
  int error = posix_spawnp(&child, arguments[0], NULL, &attributes, (char *const *)arguments, environ);
  posix_spawnattr_destroy(&attributes);
  if (error)
    return arena_format(arena, "cannot run '%s' to link the program: %s; install a C compiler, such as gcc",
                        arguments[0], strerror(error));
  linker = child;
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  linker = 0;
  return status == 0 ? NULL : "linking failed";
}

const char *link_executable(Arena *arena, LinkJob job) {
  const char *const arguments[] = {"cc",
                                   "-no-pie",
                                   "-Wl,--gc-sections",
                                   "-Wl,-z,noexecstack",
                                   "-o",
                                   job.executable,
                                   job.object,
                                   job.runtime,
                                   job.big_integers,
                                   job.foreign_calls,
                                   "-Wl,--as-needed",
                                   "-lm",
                                   job.is_static ? "-static" : NULL,
                                   NULL};
  return run(arena, arguments);
}
