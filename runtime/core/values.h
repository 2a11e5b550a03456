// Looking at values from C. layout.h says how they lie in memory.
#pragma once

#include "runtime/core/contract/layout.h"
#include "runtime/core/contract/primitives.h"

#include <stddef.h>

#define RHO_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define RHO_UNLIKELY(condition) __builtin_expect(!!(condition), 0)

// A rarely called function that leaves the registers alone, so its callers need not save them.
#define RHO_SLOW_PATH __attribute__((preserve_most))

// Stands last in a function whose frame must stay while its last call runs.
#define RHO_NO_TAIL_CALL() __asm__ volatile("" ::: "memory")

// A variable of the runtime that holds values, and that the collector must see.
#define RHO_ROOT __attribute__((section("rho_roots")))

// A function that reports an error and ends the program.
#define RHO_FAILURE __attribute__((cold, noreturn))

// The result of a primitive that does not return.
#define RHO_NEVER RHO_FAILURE void

static inline bool rho_has_integer_tag(RhoValue value) { return value & RHO_TAG_INTEGER; }
static inline bool rho_has_object_tag(RhoValue value) { return (value & RHO_TAG_MASK) == RHO_TAG_OBJECT; }
static inline bool rho_has_pair_tag(RhoValue value) { return (value & RHO_TAG_MASK) == RHO_TAG_PAIR; }

static inline RhoObject *rho_object(RhoValue value) { return (RhoObject *)value; }
static inline RhoKind rho_kind(RhoValue object) { return rho_shape_kind(rho_object(object)->shape); }
static inline uint32_t rho_length(RhoValue object) { return rho_object(object)->length; }
static inline RhoValue *rho_fields(RhoValue object) { return (RhoValue *)(object + sizeof(RhoObject)); }
static inline char *rho_bytes(RhoValue string) { return (char *)rho_fields(string); }

// The head and the tail.
static inline RhoValue *rho_pair_fields(RhoValue pair) { return (RhoValue *)(pair - RHO_TAG_PAIR); }

static inline bool rho_has_kind(RhoValue value, RhoKind kind) {
  return rho_has_object_tag(value) && rho_kind(value) == kind;
}

static inline bool rho_has_shape(RhoValue value, uint32_t shape) {
  return rho_has_object_tag(value) && rho_object(value)->shape == shape;
}

static inline RhoValue rho_boolean(bool truth) { return truth ? RHO_TRUE : RHO_FALSE; }

// The code of a closure. layout.h describes the call.
typedef RhoResults RhoCode(RhoValue closure, uint64_t call, RhoValue a0, RhoValue a1, RhoValue a2, RhoValue a3);

static inline uint64_t rho_call_word(RhoLine line, uint32_t count) { return (uint64_t)line << 32 | count; }
static inline RhoLine rho_call_line(uint64_t call) { return (RhoLine)(call >> 32); }
static inline uint32_t rho_call_count(uint64_t call) { return (uint32_t)call; }

// A closure whose code is C, and that captures nothing.
typedef struct RhoStaticClosure {
  uint32_t shape, length;
  RhoCode *code;
} RhoStaticClosure;

#define RHO_STATIC_CLOSURE(code) {RHO_CLOSURE, 1, code}
