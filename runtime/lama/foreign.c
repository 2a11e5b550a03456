// What the unit Foreign is made of. A string is a buffer too, and 0 is also the null pointer.
// Lama has no floats, so one is the text of its digits.
#include "runtime/foreign/foreign.h"

#include "runtime/core/errors.h"
#include "runtime/core/heap/heap.h"
#include "runtime/core/numbers.h"
#include "runtime/lama/lama.h"

#include <assert.h>
#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Of `Pointer (address)` and `Float (text)`.
static uint32_t pointer_shape, float_shape;

RhoValue rho_lama_foreign_start(RhoValue pointer, RhoValue real) {
  assert(rho_has_kind(pointer, RHO_RECORD) && rho_has_kind(real, RHO_RECORD));
  pointer_shape = rho_object(pointer)->shape;
  float_shape = rho_object(real)->shape;
  return rho_integer(0);
}

// Both constructors have one argument.
static RhoValue construct(uint32_t shape, RhoValue argument) {
  RhoValue sexp = rho_new_object(shape, 1, 1);
  *rho_fields(sexp) = argument;
  return sexp;
}

static RhoValue argument_of(RhoValue sexp) { return *rho_fields(sexp); }

// From Lama to C. RHO_C_OTHER stands for a value that C cannot take.

static RhoForeign integer_to_c(RhoValue value, RhoForeignKind wanted) {
  int64_t integer = rho_integer_value(value);
  if (wanted == RHO_C_POINTER && integer == 0)
    return (RhoForeign){.kind = RHO_C_NOTHING};
  return (RhoForeign){.kind = RHO_C_INTEGER, .integer = integer};
}

static RhoForeign string_to_c(RhoValue string, RhoForeignKind wanted) {
  RhoForeignKind kind = wanted == RHO_C_OTHER ? RHO_C_TEXT : RHO_C_BUFFER;
  return (RhoForeign){.kind = kind, .address = rho_bytes(string), .size = rho_length(string)};
}

static RhoForeign real_to_c(RhoValue digits) {
  if (!rho_has_kind(digits, RHO_STRING))
    return (RhoForeign){.kind = RHO_C_OTHER};
  const char *start = rho_bytes(digits);
  char *end = NULL;
  double real = strtod(start, &end);
  if (end == start || *end != '\0')
    return (RhoForeign){.kind = RHO_C_OTHER};
  return (RhoForeign){.kind = RHO_C_REAL, .real = real};
}

static RhoForeign to_c(RhoValue value, RhoForeignKind wanted, RhoLine line) {
  (void)line;
  if (rho_has_integer_tag(value))
    return integer_to_c(value, wanted);
  if (rho_has_kind(value, RHO_STRING))
    return string_to_c(value, wanted);
  if (rho_has_shape(value, float_shape))
    return real_to_c(argument_of(value));
  if (rho_has_shape(value, pointer_shape) && rho_has_integer_tag(argument_of(value)))
    return (RhoForeign){.kind = RHO_C_POINTER, .integer = rho_integer_value(argument_of(value))};
  if (rho_has_kind(value, RHO_CLOSURE))
    return (RhoForeign){.kind = RHO_C_FUNCTION, .function = value};
  return (RhoForeign){.kind = RHO_C_OTHER};
}

// From C to Lama.

// With the fewest digits that give the number back.
static RhoValue spell_real(double real) {
  char text[32];
  for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
    snprintf(text, sizeof text, "%.*g", digits, real);
    if (strtod(text, NULL) == real)
      break;
  }
  return rho_new_string(text, strlen(text));
}

static RhoValue from_c(RhoForeign value, RhoLine line) {
  if (value.kind == RHO_C_TEXT)
    return rho_new_string(value.address, value.size);
  if (value.kind == RHO_C_REAL)
    return construct(float_shape, spell_real(value.real));
  if (value.kind == RHO_C_UNSIGNED || !rho_fits_integer(value.integer))
    rho_fail(line, "this result of C does not fit in 63 bits");
  if (value.kind == RHO_C_POINTER)
    return construct(pointer_shape, rho_integer(value.integer));
  return rho_integer(value.integer);
}

// The primitives.

static void fail(const char *message, RhoLine line) { rho_fail(line, "%s", message); }

static RhoForeignCaller caller_at(RhoLine line) {
  static const RhoForeignLanguage lama = {.to_c = to_c, .from_c = from_c, .fail = fail, .flush = rho_flush_all};
  assert(pointer_shape != 0); // the unit Foreign has started
  return (RhoForeignCaller){.language = &lama, .line = line};
}

RhoValue rho_lama_foreign_function(RhoValue library, RhoValue prototype, RhoLine line) {
  const char *library_name = rho_bytes(rho_lama_as_string(library, line));
  const char *prototype_text = rho_bytes(rho_lama_as_string(prototype, line));
  return rho_foreign_function(caller_at(line), library_name, prototype_text);
}

RhoValue rho_lama_foreign_callback(RhoValue prototype, RhoValue function, RhoLine line) {
  return rho_foreign_callback(caller_at(line), rho_bytes(rho_lama_as_string(prototype, line)), function);
}

RhoValue rho_lama_foreign_get(RhoValue memory, RhoValue type, RhoValue index, RhoLine line) {
  return rho_foreign_get(caller_at(line), memory, rho_bytes(rho_lama_as_string(type, line)), index);
}

RhoValue rho_lama_foreign_set(RhoValue memory, RhoValue type, RhoValue index, RhoValue value, RhoLine line) {
  rho_foreign_set(caller_at(line), memory, rho_bytes(rho_lama_as_string(type, line)), index, value);
  return value;
}

RhoValue rho_lama_foreign_string(RhoValue memory, RhoValue size, RhoLine line) {
  enum { UP_TO_ZERO = -1 }; // what `foreignString` passes
  if (size == rho_integer(UP_TO_ZERO))
    return rho_foreign_string(caller_at(line), memory, NULL);
  return rho_foreign_string(caller_at(line), memory, &size);
}

RhoValue rho_lama_foreign_size_of(RhoValue type, RhoLine line) {
  return rho_foreign_size_of(caller_at(line), rho_bytes(rho_lama_as_string(type, line)));
}

RhoValue rho_lama_foreign_errno(void) { return rho_integer(rho_foreign_errno); }
