// The calls that are running, for the error messages of a program that was compiled with -g.
//
// Such a program keeps frame pointers. It also marks the start and the end of the code of each
// call, in the section rho_calls; see codegen/llvm/lines.c.
#include "runtime/core/errors.h"
#include "runtime/core/output.h"
#include "runtime/core/stack.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { SHOWN_LIMIT = 10 };

typedef struct CallMark {
  uint32_t address;
  RhoLine site; // its note is the caller's name; 0 at the end of a call
} CallMark;

// NOLINTBEGIN(bugprone-reserved-identifier): the linker defines them
extern const CallMark __start_rho_calls[] __attribute__((weak)), __stop_rho_calls[] __attribute__((weak));
// NOLINTEND(bugprone-reserved-identifier)

static RhoLine site_of(uintptr_t return_address) {
  const CallMark *nearest = &(CallMark){0};
  for (const CallMark *mark = __start_rho_calls; mark < __stop_rho_calls; mark++)
    if (mark->address < return_address &&
        (mark->address > nearest->address || (mark->address == nearest->address && mark->site)))
      nearest = mark;
  return nearest->site;
}

static void say(const char *text) { rho_write_all(STDERR_FILENO, text, strlen(text)); }

static void show_call(RhoLine site, size_t times) {
  RhoPlace place = rho_place_of(site);
  char text[512];
  snprintf(text, sizeof text, "  called from %.100s at %.300s:%u", place.note, place.path, place.line);
  say(text);
  snprintf(text, sizeof text, " (%zu times)\n", times);
  say(times > 1 ? text : "\n");
}

// A frame pointer points at the caller's frame pointer, and the return address follows. The
// first frames may be on the stack for signals.
static const uintptr_t *caller_of(const uintptr_t *frame) {
  const uintptr_t *caller = (const uintptr_t *)frame[0];
  const uintptr_t *base = rho_stack_base();
  const uintptr_t *limit = base - rho_stack_size() / sizeof *base;
  if (frame < limit || frame >= base)
    return (caller > frame && caller - frame < 4096) || (caller >= limit && caller + 2 <= base) ? caller : NULL;
  return caller > frame && caller + 2 <= base ? caller : NULL;
}

static void show_backtrace(void) {
  size_t shown = 0;
  for (const uintptr_t *frame = __builtin_frame_address(0); frame && shown <= SHOWN_LIMIT;) {
    uintptr_t return_address = frame[1];
    size_t times = 0;
    for (; frame && frame[1] == return_address; frame = caller_of(frame))
      times++;
    RhoLine site = site_of(return_address);
    if (site && shown++ < SHOWN_LIMIT)
      show_call(site, times);
  }
  say(shown > SHOWN_LIMIT ? "  ...\n" : "");
}

void rho_enable_backtraces(void) { rho_error_style.show_backtrace = show_backtrace; }
