// Continuations, by copying the stack in segments.
//
// A capture moves the stack to the heap, as a list of small segments, and makes the topmost
// call return to rho_underflow. That copies one segment back and goes on in it; the last
// frame of each segment returns to rho_underflow again. So the stack holds only what has run
// since the last capture, and neither capturing nor resuming depends on the depth.
//
// Segments go back to the addresses that they came from, so copying need not understand a frame.
// They are cut along the chain of frame pointers, which such programs are built to keep.
#include "runtime/core/frames.h"

#include "runtime/core/heap/heap.h"
#include "runtime/core/primitives.h"
#include "runtime/core/stack.h"

#include <string.h>

// A segment ends with the first frame that takes it past this size.
enum { SEGMENT_WORDS = 24 };

RHO_ROOT RhoValue rho_next_segment;

RhoValue rho_capturer(void) {
  static const RhoStaticClosure capturer = RHO_STATIC_CLOSURE(rho_capturer_code);
  return (RhoValue)&capturer;
}

// `size` includes the header.
static void *new_frames(uint32_t shape, size_t size) {
  size_t words = size / sizeof(RhoValue) - 1;
  return (void *)rho_new_object(shape, (uint32_t)words, words);
}

// A frame is known by its frame pointer, where a RhoStackFrame lies. Its caller's words follow that.
static RhoValue *callers_words(RhoValue *frame) { return frame + sizeof(RhoStackFrame) / sizeof(RhoValue); }

// Returns the frame if it lies between the bounds, and otherwise `end`.
static RhoValue *frame_within(RhoValue pointer, const RhoValue *start, RhoValue *end) {
  RhoValue *frame = (RhoValue *)pointer;
  if (frame >= start && callers_words(frame) < end)
    return frame;
  return end;
}

static RhoValue *caller_of(RhoValue *frame, RhoValue *end) {
  RhoValue pointer = (RhoValue)((const RhoStackFrame *)frame)->caller;
  return frame_within(pointer, callers_words(frame), end);
}

// The word before `start` is the return address that leads into these frames.
static RhoSegment *new_segment(RhoValue *start, RhoValue frame_pointer, RhoValue *first_frame_end,
                               const RhoValue *end) {
  size_t size = (size_t)(end - start) * sizeof(RhoValue);
  RhoSegment *segment = new_frames(RHO_SEGMENT, sizeof(RhoSegment) + size);
  segment->older = rho_next_segment;
  segment->start = start;
  segment->first_frame_end = first_frame_end;
  segment->return_address = start[-1];
  segment->frame_pointer = frame_pointer;
  segment->needed_registers = 0;
  memcpy(segment->words, start, size);
  return segment;
}

static void return_to_underflow(RhoSegment *segment, const RhoValue *frame, const RhoValue *start) {
  RhoStackFrame *copy = (RhoStackFrame *)&segment->words[frame - start];
  copy->return_address = (RhoValue)rho_underflow;
}

// Copies the frames from `start` on, of which the first has the given frame pointer, as far as
// what an earlier capture has saved. Returns the youngest segment.
static RhoValue save_stack(RhoValue *start, RhoValue frame_pointer) {
  const RhoSegment *saved = (const RhoSegment *)rho_next_segment;
  RhoValue *end = saved ? saved->start : (RhoValue *)rho_stack_base();
  RhoValue youngest = 0;
  RhoSegment *younger = NULL;
  RhoValue *frame = frame_within(frame_pointer, start, end);
  while (true) {
    RhoValue *first_frame_end = frame;
    while (frame < end && frame - start < SEGMENT_WORDS)
      frame = caller_of(frame, end);
    RhoValue *next_frame = end; // the first of the next segment, which this one includes
    if (frame < end)
      next_frame = caller_of(frame, end);
    else if (saved)
      next_frame = saved->first_frame_end;

    RhoSegment *segment = new_segment(start, frame_pointer, first_frame_end, next_frame);
    if (younger)
      rho_store((RhoValue)younger, &younger->older, (RhoValue)segment);
    else
      youngest = (RhoValue)segment;
    if (frame == end)
      return youngest;
    return_to_underflow(segment, frame, start);
    younger = segment;
    start = callers_words(frame);
    frame_pointer = (RhoValue)((const RhoStackFrame *)frame)->caller;
    frame = next_frame;
  }
}

RhoValue rho_capture(RhoCapturerFrame *frame) {
  bool is_all_saved = frame->return_address == (RhoValue)rho_underflow;
  if (!is_all_saved) {
    rho_next_segment = save_stack(frame->callers_words, frame->registers.frame_pointer);
    frame->return_address = (RhoValue)rho_underflow;
  }
  RhoContinuation *continuation = new_frames(RHO_CONTINUATION, sizeof *continuation);
  continuation->segment = rho_next_segment;
  continuation->registers = frame->registers;
  return (RhoValue)continuation;
}
