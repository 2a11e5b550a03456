// The driver: reads the command line, compiles, and for --run becomes the program.
#include "runtime/core/stack.h"
#include "tools/rhoc/compile.h"
#include "tools/rhoc/exit.h"
#include "tools/rhoc/temporaries.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

static void on_exhaustion(void) { exit_failed("out of memory"); }

static void on_overflow(size_t size) {
  exit_failed("the program is nested too deeply for a stack of %zu MiB", size >> 20);
}

// The phases recurse over the program's tree, which may be far deeper than the usual stack allows.
static size_t stack_size(void) {
  const size_t usual = (size_t)1 << 30;
  struct rlimit limit;
  return getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur / 8 < usual ? limit.rlim_cur / 8 : usual;
}

static Arena arena = {.exhausted = on_exhaustion};
static Options options;

// The program takes the compiler's place, so its input, signals and exit status need no relaying.
__attribute__((noreturn)) static void become(const char *executable) {
  int file = open(executable, O_RDONLY | O_CLOEXEC);
  remove_temporary_files();
  if (file >= 0)
    fexecve(file, options.program_arguments, environ);
  exit_failed("cannot run the program: %s", strerror(errno));
}

static void compile_and_run(void) {
  const char *executable = compile_file(&arena, &options);
  if (executable)
    become(executable);
}

int main(int count, char **arguments) {
  // A write that fails is then reported like any other error.
  signal(SIGXFSZ, SIG_IGN);
  options = options_parse(&arena, arguments + (count > 0));
  if (!rho_run_on_stack(compile_and_run, stack_size(), on_overflow))
    on_exhaustion();
  exit_after_output();
}
