// A buffer grows by half, so adding to it takes amortised constant time.
#include "runtime/core/buffer.h"

#include "runtime/core/errors.h"
#include "runtime/core/heap/heap.h"
#include "runtime/core/memory.h"
#include "runtime/core/output.h"

#include <stdlib.h>
#include <string.h>

// A buffer keeps this much memory for its next use.
enum { KEPT_CAPACITY = 64 << 10 };

enum { LEAST_GROWTH = 256 };

// The text is to become a string, so it may not outgrow a header's length or the heap.
static void grow(RhoBuffer *buffer, size_t wanted) {
  if (wanted > UINT32_MAX)
    rho_fail_memory();
  if (wanted > KEPT_CAPACITY && wanted > rho_heap_limit())
    rho_fail_memory();
  size_t capacity = wanted + wanted / 2 + LEAST_GROWTH;
  buffer->bytes = rho_resize(buffer->bytes, capacity);
  buffer->capacity = capacity;
}

char *rho_buffer_extend(RhoBuffer *buffer, size_t length) {
  size_t wanted = buffer->length + length;
  if (wanted >= buffer->capacity)
    grow(buffer, wanted);
  buffer->length = wanted;
  return buffer->bytes + wanted - length;
}

void rho_buffer_add(RhoBuffer *buffer, const char *bytes, size_t length) {
  memcpy(rho_buffer_extend(buffer, length), bytes, length);
}

void rho_buffer_add_text(RhoBuffer *buffer, const char *text) { rho_buffer_add(buffer, text, strlen(text)); }

void rho_buffer_add_integer(RhoBuffer *buffer, int64_t number) {
  char digits[RHO_INTEGER_DIGITS];
  const char *start = rho_spell_integer(digits + sizeof digits, number);
  rho_buffer_add(buffer, start, (size_t)(digits + sizeof digits - start));
}

RhoValue rho_buffer_take(RhoBuffer *buffer) {
  RhoValue string = rho_new_string(buffer->bytes, buffer->length);
  buffer->length = 0;
  if (buffer->capacity > KEPT_CAPACITY) {
    free(buffer->bytes);
    *buffer = (RhoBuffer){0};
  }
  return string;
}
