#include "runtime/core/stack.h"

#include "runtime/core/heap/pages.h"

#include <signal.h>
#include <sys/mman.h>
#include <ucontext.h>

#ifdef SANITIZERS
#include <sanitizer/common_interface_defs.h>
#endif

// Compiled code probes each page of a large frame. The guard is wide for the C library's sake.
enum { GUARD_SIZE = 1 << 20, HANDLER_STACK_SIZE = 64 << 10, PAGE = 4096 };

static char *guard, *all_guards[RHO_STACK_COUNT_LIMIT];
static size_t stack_count;
static size_t stack_size;
static void (*on_overflow)(size_t size);

const RhoValue *rho_stack_base(void) { return (const RhoValue *)(guard + GUARD_SIZE + stack_size); }

// Any other fault happens again when this returns, and then has its usual effect.
static void on_fault(int signal_number, siginfo_t *fault, void *context) {
  (void)signal_number;
  (void)context;
  for (size_t i = 0; i < stack_count; i++)
    if ((size_t)((char *)fault->si_addr - all_guards[i]) < GUARD_SIZE)
      on_overflow(stack_size);
}

static void watch_guard(void) {
  static char handler_stack[HANDLER_STACK_SIZE];
  sigaltstack(&(stack_t){.ss_sp = handler_stack, .ss_size = sizeof handler_stack}, NULL);
  struct sigaction action = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESETHAND};
  sigaction(SIGSEGV, &action, NULL);
}

RhoValue *rho_add_stack(size_t size) {
  char *start = stack_count < RHO_STACK_COUNT_LIMIT ? rho_reserve(GUARD_SIZE + size) : NULL;
  if (!start)
    return NULL;
  all_guards[stack_count++] = start;
  mprotect(start, GUARD_SIZE, PROT_NONE);
  rho_prefer_huge_pages(start + GUARD_SIZE, size, true);
  return (RhoValue *)(start + GUARD_SIZE + size);
}

size_t rho_stack_size(void) { return stack_size; }

static bool reserve_stack(size_t size) {
  for (stack_size = size & -(size_t)PAGE; !rho_add_stack(stack_size); stack_size = stack_size / 2 & -(size_t)PAGE)
    if (stack_size < GUARD_SIZE)
      return false;
  guard = all_guards[stack_count - 1];
  return true;
}

typedef struct Extent {
  const void *start;
  size_t size;
} Extent;

// Tells AddressSanitizer which stack is in use, and returns the one that was.
static Extent announce_stack(Extent stack) {
#ifdef SANITIZERS
  __sanitizer_start_switch_fiber(NULL, stack.start, stack.size);
  __sanitizer_finish_switch_fiber(NULL, &stack.start, &stack.size);
#endif
  return stack;
}

// Tells a debugger that a backtrace ends here.
static void run_outermost(void (*function)(void)) {
  __asm__ volatile(".cfi_undefined rip");
  Extent before = announce_stack((Extent){guard + GUARD_SIZE, stack_size});
  function();
  announce_stack(before);
  __asm__ volatile("");
}

bool rho_run_on_stack(void (*function)(void), size_t size, void (*overflow)(size_t size)) {
  if (!reserve_stack(size))
    return false;
  on_overflow = overflow;
  watch_guard();
  ucontext_t caller;
  ucontext_t callee;
  getcontext(&callee);
  callee.uc_stack = (stack_t){.ss_sp = guard + GUARD_SIZE, .ss_size = stack_size};
  callee.uc_link = &caller;
  makecontext(&callee, (void (*)(void))run_outermost, 1, function);
  return swapcontext(&caller, &callee) == 0;
}

#ifdef SANITIZERS
// Locals must stay on the stack, where the collector looks. Memory is given back by exiting, and
// a request for too much is an error that we report ourselves.
const char *__asan_default_options(void) { // NOLINT(bugprone-reserved-identifier)
  return "detect_stack_use_after_return=0:detect_leaks=0:allocator_may_return_null=1";
}
#endif
