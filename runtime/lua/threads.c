#include "runtime/lua/threads.h"

#include "runtime/core/stack.h"
#include "runtime/core/weak.h"

#include <stdlib.h>

// An endless recursion is an error that programs catch, so it should come soon.
enum { USUAL_DEPTH = 200 << 20 };

// What a switch may still push, in words; and the registers among that.
enum { SWITCH_WORDS = 24, SAVED_REGISTERS = 6 };

enum { HOME_COUNT = 8, TRACED_FIELDS = 4 };

struct RhoHome {
  RhoValue *base;
  RhoThread *occupant;
  size_t size;
};

RHO_ROOT RhoThread *rho_lua_running, *rho_lua_main_thread;

static RhoHome main_home, homes[HOME_COUNT];
static size_t home_count, next_home;

// These pass from one side of a switch to the other.
static RhoResults transferred;
static void (*starting_body)(RhoResults arguments);

// Pushes the registers and saves the stack pointer. If `arriving` is not null, calls
// rho_lua_move_in on a stack of its own. Then takes up the other stack.
void rho_lua_jump(RhoValue **save, RhoValue *const *restore, RhoThread *arriving);
void rho_lua_move_in(RhoThread *arriving);
_Alignas(16) char rho_lua_interim_stack[16 << 10];

__asm__(".text\n"
        "rho_lua_jump:\n"
        "  push %rbp; push %rbx; push %r12; push %r13; push %r14; push %r15\n"
        "  mov %rsp, (%rdi)\n"
        "  mov %rsi, %rbx\n"
        "  test %rdx, %rdx; jz 1f\n"
        "  lea rho_lua_interim_stack+16384(%rip), %rsp\n"
        "  mov %rdx, %rdi\n"
        "  call rho_lua_move_in\n"
        "1:mov (%rbx), %rsp\n"
        "  pop %r15; pop %r14; pop %r13; pop %r12; pop %rbx; pop %rbp\n"
        "  ret\n");

// The collector.

static void mark_home(const RhoHome *home, const RhoValue *top) {
  if (!home->occupant)
    return;
  rho_mark_stack((const RhoValue *)&home->occupant, (const RhoValue *)&home->occupant + 1);
  rho_mark_stack(home->occupant == rho_lua_running ? top : home->occupant->stack_top, home->base);
}

static void mark_stacks(const RhoValue *top) {
  mark_home(&main_home, top);
  for (size_t i = 0; i < home_count; i++)
    mark_home(&homes[i], top);
}

// Threads.

RhoThread *rho_lua_new_thread(RhoValue function) {
  RhoThread *thread = (RhoThread *)rho_new_object(RHO_THREAD, TRACED_FIELDS, sizeof(RhoThread) / sizeof(RhoValue) - 1);
  *thread = (RhoThread){RHO_THREAD, TRACED_FIELDS, function, RHO_NIL, RHO_NIL, RHO_NIL, .status = RHO_SUSPENDED};
  return thread;
}

static uintptr_t limit_of(const RhoHome *home) {
  return ((uintptr_t)home->base - home->size + RHO_STACK_RESERVE) & ~(uintptr_t)1;
}

void rho_lua_start_threads(void) {
  size_t size = getenv("RHO_STACK_LIMIT") || rho_stack_size() < USUAL_DEPTH ? rho_stack_size() : USUAL_DEPTH;
  rho_lua_running = rho_lua_main_thread = rho_lua_new_thread(RHO_NIL);
  main_home = (RhoHome){(RhoValue *)rho_stack_base(), rho_lua_running, size};
  rho_lua_running->status = RHO_RUNNING;
  rho_lua_running->home = &main_home;
  rho_lua_stack_limit = limit_of(&main_home);
  rho_collector_hooks.mark_stacks = mark_stacks;
}

static bool add_home(void) {
  size_t size = main_home.size;
  RhoValue *base = NULL;
  while (size > 2 * (size_t)RHO_STACK_RESERVE && !(base = rho_add_stack(size)) && home_count == 0)
    size = size / 2 & -(size_t)4096;
  if (base)
    homes[home_count++] = (RhoHome){base, NULL, size};
  return base;
}

// A free home, or else one whose occupant is not waiting for this thread.
static RhoHome *choose_home(void) {
  for (size_t i = 0; i < home_count; i++)
    if (!homes[i].occupant)
      return &homes[i];
  if (home_count < HOME_COUNT && add_home())
    return &homes[home_count - 1];
  if (home_count == 0)
    rho_fail_memory();
  for (size_t tried = 1; homes[++next_home % home_count].occupant->status != RHO_SUSPENDED && tried < home_count;
       tried++) {
  }
  return &homes[next_home % home_count];
}

void rho_lua_release_stack(RhoThread *thread) {
  if (thread->home && thread->home->occupant == thread)
    thread->home->occupant = NULL;
  thread->home = NULL;
  thread->saved = RHO_NIL;
}

// Moving. The copy must still be young when it is filled, since no barrier sees that.

static void prepare_to_leave(RhoThread *thread) {
  const RhoValue *top =
      thread == rho_lua_running ? (const RhoValue *)rho_stack_pointer - SWITCH_WORDS : thread->stack_top;
  size_t words = (size_t)(thread->home->base - top);
  do {
    RhoValue copy = rho_new_object(RHO_FRAMES, 0, words);
    rho_store((RhoValue)thread, &thread->saved, copy);
  } while (rho_is_marked(thread->saved));
}

static void move_out(RhoThread *thread) {
  size_t words = (size_t)(thread->home->base - thread->stack_top);
  memcpy(rho_fields(thread->saved), thread->stack_top, words * sizeof(RhoValue));
  rho_object(thread->saved)->length = (uint32_t)words;
  thread->home->occupant = NULL;
}

static void start(void) { starting_body(transferred); }

void rho_lua_move_in(RhoThread *arriving) {
  RhoHome *home = arriving->home;
  if (home->occupant)
    move_out(home->occupant);
  home->occupant = arriving;
  if (arriving->saved != RHO_NIL) {
    memcpy(arriving->stack_top, rho_fields(arriving->saved), rho_length(arriving->saved) * sizeof(RhoValue));
    arriving->saved = RHO_NIL;
    return;
  }
  arriving->stack_top = memset(home->base - SAVED_REGISTERS - 2, 0, (SAVED_REGISTERS + 2) * sizeof(RhoValue));
  arriving->stack_top[SAVED_REGISTERS] = (RhoValue)start;
}

void rho_lua_evict_threads(void) {
  for (size_t i = 0; i < home_count; i++)
    if (homes[i].occupant && homes[i].occupant->status == RHO_SUSPENDED) {
      prepare_to_leave(homes[i].occupant);
      move_out(homes[i].occupant);
    }
}

const void *rho_lua_on_stack_of(const RhoThread *thread, const void *address) {
  return !address || thread->saved == RHO_NIL
             ? address
             : rho_bytes(thread->saved) + ((const char *)address - (const char *)thread->stack_top);
}

RhoResults rho_lua_switch(RhoThread *to, const RhoValue *values, size_t count, void (*body)(RhoResults arguments)) {
  RhoThread *from = rho_lua_running;
  if (from->closing != rho_lua_closing)
    rho_store((RhoValue)from, &from->closing, rho_lua_closing);
  if (!to->home) {
    to->home = choose_home();
    to->stack_limit = limit_of(to->home);
    starting_body = body;
  }
  RhoThread *occupant = to->home->occupant;
  if (occupant && occupant != to && occupant->status != RHO_DEAD)
    prepare_to_leave(occupant);
  // Nothing is allocated from here on.
  if (from->status == RHO_DEAD)
    rho_lua_release_stack(from);
  transferred = rho_lua_return(values, count);
  from->catcher = rho_lua_catch;
  from->latest_call = rho_latest_call;
  from->stack_limit = rho_lua_stack_limit;
  from->unyieldable = rho_lua_unyieldable;
  rho_lua_catch = to->catcher;
  rho_latest_call = to->latest_call;
  rho_lua_stack_limit = to->stack_limit;
  rho_lua_unyieldable = to->unyieldable;
  rho_lua_closing = to->closing;
  to->closing = RHO_NIL;
  rho_lua_running = to;
  rho_lua_jump(&from->stack_top, &to->stack_top, occupant == to ? NULL : to);
  return transferred;
}
