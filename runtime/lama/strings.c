// Values as text, and joining strings.
#include "runtime/core/errors.h"
#include "runtime/core/heap/heap.h"
#include "runtime/lama/lama.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

// The string that is being built. It is empty between calls.
static RhoBuffer scratch;

static void add_string(RhoBuffer *buffer, RhoValue string) {
  rho_buffer_add(buffer, rho_bytes(string), rho_length(string));
}

// Shows an object's elements from `first` on. Each but element 0 follows a comma.
static void show_fields(RhoBuffer *buffer, RhoValue object, size_t first, size_t limit) {
  for (size_t i = first; i < rho_lama_visible_length(object) && buffer->length <= limit; i++) {
    if (i > 0)
      rho_buffer_add_text(buffer, ", ");
    rho_lama_show(buffer, rho_fields(object)[i], limit);
  }
}

// A list that ends in something other than `{}` shows as far as it goes.
static void show_list(RhoBuffer *buffer, RhoValue list, size_t limit) {
  const char *before = "{";
  while (rho_has_pair_tag(list) && buffer->length <= limit) {
    rho_buffer_add_text(buffer, before);
    rho_lama_show(buffer, rho_pair_fields(list)[RHO_LAMA_HEAD], limit);
    list = rho_pair_fields(list)[RHO_LAMA_TAIL];
    before = ", ";
  }
  if (rho_has_object_tag(list)) {
    rho_buffer_add_text(buffer, " : ");
    rho_lama_show(buffer, list, limit);
  }
  rho_buffer_add_text(buffer, "}");
}

static void show_string(RhoBuffer *buffer, RhoValue string) {
  rho_buffer_add_text(buffer, "\"");
  add_string(buffer, string);
  rho_buffer_add_text(buffer, "\"");
}

static void show_array(RhoBuffer *buffer, RhoValue array, size_t limit) {
  rho_buffer_add_text(buffer, "[");
  show_fields(buffer, array, 0, limit);
  rho_buffer_add_text(buffer, "]");
}

static void show_sexp(RhoBuffer *buffer, RhoValue sexp, size_t limit) {
  add_string(buffer, rho_lama_constructor_name(sexp));
  if (rho_length(sexp) == 0)
    return;
  rho_buffer_add_text(buffer, " (");
  show_fields(buffer, sexp, 0, limit);
  rho_buffer_add_text(buffer, ")");
}

static void show_closure(RhoBuffer *buffer, RhoValue closure, size_t limit) {
  char start[32];
  snprintf(start, sizeof start, "<closure 0x%" PRIx64, rho_lama_visible_code(closure));
  rho_buffer_add_text(buffer, start);
  show_fields(buffer, closure, RHO_LAMA_FIRST_CAPTURE, limit);
  rho_buffer_add_text(buffer, ">");
}

void rho_lama_show(RhoBuffer *buffer, RhoValue value, size_t limit) {
  if (rho_has_integer_tag(value))
    rho_buffer_add_integer(buffer, rho_integer_value(value));
  else if (rho_has_pair_tag(value))
    show_list(buffer, value, limit);
  else if (rho_kind(value) == RHO_STRING)
    show_string(buffer, value);
  else if (rho_kind(value) == RHO_ARRAY)
    show_array(buffer, value, limit);
  else if (rho_kind(value) == RHO_RECORD)
    show_sexp(buffer, value, limit);
  else
    show_closure(buffer, value, limit);
}

RhoValue rho_lama_string(RhoValue value) {
  rho_lama_show(&scratch, value, SIZE_MAX);
  return rho_buffer_take(&scratch);
}

RhoValue rho_lama_as_string(RhoValue value, RhoLine line) {
  if (!rho_has_kind(value, RHO_STRING))
    rho_fail_kind(value, "a string", line);
  return value;
}

RhoValue rho_lama_append(RhoValue a, RhoValue b, RhoLine line) {
  size_t left = rho_length(rho_lama_as_string(a, line));
  size_t right = rho_length(rho_lama_as_string(b, line));
  RhoValue joined = rho_new_string(NULL, left + right);
  memcpy(rho_bytes(joined), rho_bytes(a), left);
  memcpy(rho_bytes(joined) + left, rho_bytes(b), right);
  return joined;
}

// Lists may nest.
static void add_strings(RhoValue strings, RhoLine line) {
  while (rho_has_pair_tag(strings)) {
    add_strings(rho_pair_fields(strings)[RHO_LAMA_HEAD], line);
    strings = rho_pair_fields(strings)[RHO_LAMA_TAIL];
  }
  if (strings != rho_integer(0))
    add_string(&scratch, rho_lama_as_string(strings, line));
}

RhoValue rho_lama_stringcat(RhoValue strings, RhoLine line) {
  add_strings(strings, line);
  return rho_buffer_take(&scratch);
}
