// Text that is built up piece by piece, outside the heap. A zeroed buffer is empty.
#pragma once

#include "runtime/core/values.h"

typedef struct RhoBuffer {
  char *bytes;
  size_t length, capacity;
} RhoBuffer;

// Makes the text `length` bytes longer, and returns where those are.
char *rho_buffer_extend(RhoBuffer *buffer, size_t length);

void rho_buffer_add(RhoBuffer *buffer, const char *bytes, size_t length);
void rho_buffer_add_text(RhoBuffer *buffer, const char *text);
void rho_buffer_add_integer(RhoBuffer *buffer, int64_t number);

// Returns the text as a new string, and empties the buffer.
RhoValue rho_buffer_take(RhoBuffer *buffer);
