#include "codegen/link.h"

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
  return run(arena, arguments.items);
}
