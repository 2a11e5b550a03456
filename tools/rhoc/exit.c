#include "tools/rhoc/exit.h"

#include "tools/rhoc/temporaries.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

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
