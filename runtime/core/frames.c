// Continuations, by copying the stack.
//
// A capture moves the stack to the heap, as a list of small segments, and makes the topmost
// call return to `underflow`. That copies one segment back and goes on in it; the last
// frame of each segment returns to `underflow` again. So the stack holds only what has run
// since the last capture, and neither capturing nor resuming depends on the depth.
//
// Segments go back to the addresses that they came from, so no frame needs to be understood.
// They are cut along the chain of frame pointers, which such programs are built to keep.
#include "runtime/core/heap/heap.h"
#include "runtime/core/primitives.h"
#include "runtime/core/stack.h"

#include <string.h>

enum { SEGMENT_WORDS = 24, SAVED_REGISTERS = 6 };

// The assembly below knows both layouts.
typedef struct Segment {
  uint64_t header;
  RhoValue older; // or 0
  RhoValue *start;
  // Arguments on the stack lie in the caller's frame, so the next younger segment has a
  // copy of this one's first frame too.
  RhoValue *first_frame_end;
  RhoValue return_address;
  RhoValue words[];
} Segment;

typedef struct Continuation {
  uint64_t header;
  RhoValue segment;
  RhoValue registers[SAVED_REGISTERS]; // rbp first
} Continuation;

// What `underflow` brings back next.
RHO_ROOT RhoValue rho_next_segment; // NOLINT(misc-use-internal-linkage): the assembly uses it

RhoCode rho_capturer_code;
void rho_underflow(void);

__asm__(".text\n"
        "rho_capturer_code:\n"
        "  push %r15; push %r14; push %r13; push %r12; push %rbx; push %rbp\n"
        "  mov %rsp, %rdi\n"
        "  push %rsi; push %rdx; push %rcx\n"
        "  call rho_capture\n"
        "  pop %rcx; pop %rdi; pop %rsi\n"
        "  add $48, %rsp\n"
        "  mov %rax, %rdx\n"
        "  jmp *8(%rdi)\n" // a tail call of the receiver
        ".globl rho_resume\n"
        "rho_resume:\n"
        "  mov 16(%rdi), %rbp; mov 24(%rdi), %rbx; mov 32(%rdi), %r12\n"
        "  mov 40(%rdi), %r13; mov 48(%rdi), %r14; mov 56(%rdi), %r15\n"
        "  mov 8(%rdi), %r11\n"
        "  mov 16(%r11), %rsp\n"
        "  mov %rsi, %rax; mov $1, %edx\n"
        "  jmp 1f\n"
        "rho_underflow:\n" // leaves alone the registers that hold results
        "  mov rho_next_segment(%rip), %r11\n"
        "1:mov 8(%r11), %rcx\n"
        "  mov %rcx, rho_next_segment(%rip)\n"
        "  mov 4(%r11), %ecx\n"
        "2:mov (%r11,%rcx,8), %rsi\n"
        "  mov %rsi, -40(%rsp,%rcx,8)\n"
        "  dec %ecx; cmp $4, %ecx; jne 2b\n"
        "  jmp *32(%r11)\n");

RhoValue rho_capturer(void) {
  static const RhoStaticClosure capturer = RHO_STATIC_CLOSURE(rho_capturer_code);
  return (RhoValue)&capturer;
}

static void *new_frames(size_t size) {
  size_t words = size / sizeof(RhoValue) - 1;
  return (void *)rho_new_object(RHO_FRAMES, (uint32_t)words, words);
}

// A frame pointer points at the caller's frame pointer, and the return address follows.
static RhoValue *frame_within(RhoValue pointer, const RhoValue *after, RhoValue *end) {
  RhoValue *frame = (RhoValue *)pointer;
  return frame >= after && frame + 2 < end ? frame : end;
}

// Copies the frames from `start` on, of which the first has the given frame pointer.
static RhoValue save_stack(RhoValue *start, RhoValue frame_pointer) {
  const Segment *saved = (const Segment *)rho_next_segment;
  RhoValue *end = saved ? saved->start : (RhoValue *)rho_stack_base();
  RhoValue youngest = 0;
  Segment *younger = NULL;
  for (RhoValue *frame = frame_within(frame_pointer, start, end);;) {
    RhoValue *first_frame_end = frame;
    while (frame < end && frame - start < SEGMENT_WORDS)
      frame = frame_within(frame[0], frame + 2, end);
    RhoValue *next = frame < end ? frame_within(frame[0], frame + 2, end) : saved ? saved->first_frame_end : end;
    size_t size = (size_t)(next - start) * sizeof(RhoValue);
    Segment *segment = new_frames(sizeof(Segment) + size);
    *segment = (Segment){segment->header, rho_next_segment, start, first_frame_end, start[-1]};
    memcpy(segment->words, start, size);
    if (younger)
      rho_store((RhoValue)younger, &younger->older, (RhoValue)segment);
    else
      youngest = (RhoValue)segment;
    if (frame == end)
      return youngest;
    segment->words[frame + 1 - start] = (RhoValue)rho_underflow;
    younger = segment;
    start = frame + 2;
    frame = next;
  }
}

// The capturer's return address follows the registers that it has pushed.
// The assembly calls it.
RhoValue rho_capture(RhoValue *registers); // NOLINT(misc-use-internal-linkage)
RhoValue rho_capture(RhoValue *registers) {
  RhoValue *return_address = registers + SAVED_REGISTERS;
  if (*return_address != (RhoValue)rho_underflow) {
    rho_next_segment = save_stack(return_address + 1, registers[0]);
    *return_address = (RhoValue)rho_underflow;
  }
  Continuation *continuation = new_frames(sizeof *continuation);
  continuation->segment = rho_next_segment;
  memcpy(continuation->registers, registers, sizeof continuation->registers);
  return (RhoValue)continuation;
}
