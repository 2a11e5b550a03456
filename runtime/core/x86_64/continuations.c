// The part of continuations that C cannot say: saving the registers, and writing over the stack
// that is in use. runtime/core/frames.c explains the method.
#include "runtime/core/frames.h"

#include <assert.h>

static_assert(offsetof(RhoCapturerFrame, return_address) == 48, "rho_capturer_code pushes and drops that much");
static_assert(sizeof(RhoObject) + RHO_CLOSURE_CODE * sizeof(RhoValue) == 8, "rho_capturer_code jumps through it");

// Takes the call word in rsi, the receiver in rdx and a value for it in rcx.
__asm__(".text\n"
        ".globl rho_capturer_code\n"
        "rho_capturer_code:\n"
        "  .cfi_startproc\n"
        "  push %r15; push %r14; push %r13; push %r12; push %rbx; push %rbp\n" // a RhoCapturerFrame
        "  mov %rsp, %rdi\n"
        "  push %rsi; push %rdx; push %rcx\n"
        "  .cfi_def_cfa_offset 80\n" // for the collector, which walks through this frame
        "  .cfi_offset r15, -16; .cfi_offset r14, -24; .cfi_offset r13, -32\n"
        "  .cfi_offset r12, -40; .cfi_offset rbx, -48; .cfi_offset rbp, -56\n"
        "  call rho_capture\n"
        "  pop %rcx; pop %rdi; pop %rsi\n" // the receiver is now the callee
        "  add $48, %rsp\n"
        "  mov %rax, %rdx\n" // and the continuation its first argument
        "  jmp *8(%rdi)\n"   // a tail call
        "  .cfi_endproc\n");

static_assert(offsetof(RhoContinuation, segment) == 8, "rho_resume reads it there");
static_assert(offsetof(RhoContinuation, registers) == 16, "rho_resume reads them there");
static_assert(offsetof(RhoSegment, start) == 16, "rho_resume reads it there");
static_assert(offsetof(RhoSegment, length) == 4, "rho_underflow reads it there");
static_assert(offsetof(RhoSegment, older) == 8, "rho_underflow reads it there");
static_assert(offsetof(RhoSegment, return_address) == 32, "rho_underflow jumps through it");
static_assert(offsetof(RhoSegment, words) == 56, "rho_underflow copies from the last word down to this seventh one");

// rho_resume takes the continuation in rdi and the result in rsi. Both functions then have the
// segment in r11, and leave alone rax and rdx, which hold the RhoResults.
__asm__(".text\n"
        ".globl rho_resume\n"
        "rho_resume:\n"
        "  mov 16(%rdi), %rbp; mov 24(%rdi), %rbx; mov 32(%rdi), %r12\n" // the registers
        "  mov 40(%rdi), %r13; mov 48(%rdi), %r14; mov 56(%rdi), %r15\n"
        "  mov 8(%rdi), %r11\n"            // the segment
        "  mov 16(%r11), %rsp\n"           // its start
        "  mov %rsi, %rax; mov $1, %edx\n" // one result
        "  jmp 1f\n"
        ".globl rho_underflow\n"
        "rho_underflow:\n"
        "  mov rho_next_segment(%rip), %r11\n"
        "1:mov 8(%r11), %rcx\n" // the older segment comes next
        "  mov %rcx, rho_next_segment(%rip)\n"
        "  mov 4(%r11), %ecx\n" // the length, which is also the index of the last word
        "2:mov (%r11,%rcx,8), %rsi\n"
        "  mov %rsi, -56(%rsp,%rcx,8)\n"
        "  dec %ecx; cmp $6, %ecx; jne 2b\n"
        "  jmp *32(%r11)\n"); // to the return address
