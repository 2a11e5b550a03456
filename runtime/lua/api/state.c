// The life of a lua_State: making one for a thread, growing its stack, and what the collector must know of it.
#include "runtime/lua/api/state.h"

#include "runtime/core/heap/weak.h"
#include "runtime/core/memory.h"

#include <stdlib.h>

enum { FIRST_CAPACITY = 15 };

// Room past LUAI_MAXSTACK, in which a C function can handle the overflow.
enum { RESERVE = 200 };

const RhoValue rho_lua_no_value = RHO_NIL;

static RhoWeakList threads; // those that have a state
static void (*mark_machine_stacks)(const RhoValue *top);

// The collector.

// A value stack is an array that belongs to its thread. Its length is brought up to date only here. It is written
// without a barrier, so an old one is scanned in each collection.
static void mark_stacks(const RhoValue *top) {
  for (size_t i = 0; i < threads.count; i++) {
    const RhoThread *thread = (const RhoThread *)threads.items[i];
    const lua_State *L = thread->c_state;
    if (thread->c_values == RHO_NIL)
      continue;
    rho_object(thread->c_values)->length = (uint32_t)rho_height(L, L->top);
    if (rho_survives(thread->c_values))
      rho_mark_stack(L->bottom, L->top);
  }
  rho_count_as_stack(threads.count * (sizeof(RhoThread) + sizeof(lua_State)));
  mark_machine_stacks(top);
}

static void free_dead_states(void) {
  size_t kept = 0;
  for (size_t i = 0; i < threads.count; i++) {
    lua_State *L = ((const RhoThread *)threads.items[i])->c_state;
    if (rho_survives(threads.items[i])) {
      threads.items[kept++] = threads.items[i];
    } else {
      free(L->marked);
      free(lua_getextraspace(L));
    }
  }
  threads.count = kept;
}

// The stack.

static void move_stack(lua_State *L, size_t capacity) {
  RhoThread *thread = L->thread;
  RhoValue values = rho_new_object(RHO_ARRAY, 0, capacity);
  RhoValue *bottom = rho_fields(values);
  size_t height = rho_height(L, L->top);
  if (thread->c_values != RHO_NIL) {
    memcpy(bottom, L->bottom, height * sizeof(RhoValue));
    rho_object(thread->c_values)->length = 0;
  }
  L->base = bottom + rho_height(L, L->base);
  L->top = bottom + height;
  L->bottom = bottom;
  L->limit = bottom + capacity;
  rho_store((RhoValue)thread, &thread->c_values, values);
}

void rho_lua_grow_stack(lua_State *L, size_t more) {
  size_t wanted = rho_height(L, L->top) + more;
  if (wanted > LUAI_MAXSTACK + RESERVE)
    rho_lua_fail(0, "stack overflow");
  move_stack(L, rho_smaller_size(2 * wanted, LUAI_MAXSTACK + RESERVE));
}

// The collector does not look where results are passed, so they wait on the machine's stack.
__attribute__((noinline)) static void grow_for_results(lua_State *L, RhoResults results) {
  rho_lua_check_room(results.count, 0);
  RhoValue waiting[results.count];
  rho_lua_copy_results(waiting, results);
  rho_lua_grow_stack(L, results.count);
  memcpy(L->top, waiting, sizeof waiting);
}

void rho_lua_push_results(lua_State *L, RhoResults results) {
  if (RHO_UNLIKELY((size_t)(L->limit - L->top) < results.count))
    grow_for_results(L, results);
  else
    rho_lua_copy_results(L->top, results);
  L->top += results.count;
}

// What the rest of the runtime asks for.

// The slots' values are closed by whoever catches the error, as Lua's own variables are.
static void leave_frames(const RhoCFrame *until) {
  while (rho_lua_running->c_frame != until) {
    lua_State *L = rho_lua_running->c_frame->state;
    while (rho_has_marked_slots(L, L->base))
      L->marked_count--;
    rho_close_frame(rho_lua_running->c_frame);
  }
}

static RhoThread *current_thread(void) { return rho_current_state()->thread; }

static void clear_stack(RhoThread *thread) {
  lua_State *L = thread->c_state;
  L->base = L->bottom;
  L->top = L->bottom;
  L->call = (RhoCFunctionCall){0};
  L->marked_count = 0;
  L->is_in_yield = false;
  thread->c_frame = NULL;
}

static void start_api(void) {
  mark_machine_stacks = rho_collector_hooks.mark_stacks;
  rho_collector_hooks.mark_stacks = mark_stacks;
  rho_collector_hooks.release_dead = free_dead_states;
  rho_lua_c_hooks = (RhoCHooks){.leave_frames = leave_frames,
                                .current_thread = current_thread,
                                .clear_stack = clear_stack,
                                .settle_status = rho_lua_settle_status,
                                .take_body = rho_lua_take_body,
                                .new_function = rho_lua_new_c_function,
                                .call_with_frame = rho_lua_call_with_frame};
}

lua_State *rho_lua_new_state(RhoThread *thread) {
  assert(!thread->c_state);
  static_assert(LUA_EXTRASPACE % _Alignof(lua_State) == 0, "the state follows the extra space");
  char *extra_space = rho_resize(NULL, LUA_EXTRASPACE + sizeof(lua_State));
  if (thread == rho_lua_main_thread) {
    start_api();
    memset(extra_space, 0, LUA_EXTRASPACE);
  } else {
    memcpy(extra_space, lua_getextraspace(rho_state_of(rho_lua_main_thread)), LUA_EXTRASPACE);
  }
  lua_State *L = (lua_State *)(extra_space + LUA_EXTRASPACE);
  *L = (lua_State){.thread = thread};
  thread->c_state = L;
  rho_add_weakly(&threads, (RhoValue)thread);
  move_stack(L, FIRST_CAPACITY);
  // To C, a coroutine that has not started has its function on its stack.
  if (thread->status == RHO_SUSPENDED && thread->function != RHO_NIL) {
    rho_push(L, thread->function);
    thread->function = RHO_NIL;
  }
  return L;
}
