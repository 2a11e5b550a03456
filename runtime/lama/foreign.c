// What the unit Foreign is made of. A string is a buffer too, and 0 is also the null pointer.
// Lama has no floats, so one is the text of its digits.
#include "runtime/foreign/foreign.h"

#include "runtime/core/errors.h"
#include "runtime/core/heap/heap.h"
#include "runtime/core/numbers.h"
#include "runtime/lama/lama.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Of `Pointer (address)` and `Float (text)`.
static uint32_t pointer_shape, float_shape;

RhoValue rho_lama_foreign_start(RhoValue pointer, RhoValue real) {
  pointer_shape = rho_object(pointer)->shape;
  float_shape = rho_object(real)->shape;
  return rho_integer(0);
}

static RhoValue construct(uint32_t shape, RhoValue part) {
  RhoValue sexp = rho_new_object(shape, 1, 1);
  rho_fields(sexp)[0] = part;
  return sexp;
}

static RhoForeign real_of(RhoValue text) {
  char *end = NULL;
  double real = rho_has_kind(text, RHO_STRING) ? strtod(rho_bytes(text), &end) : 0;
  return (RhoForeign){end && end != rho_bytes(text) && !*end ? RHO_C_REAL : RHO_C_OTHER, .real = real};
}

static RhoForeign to_c(RhoValue value, RhoForeignKind wanted, RhoLine line) {
  (void)line;
  if (rho_has_integer_tag(value))
    return (RhoForeign){wanted == RHO_C_POINTER && value == rho_integer(0) ? RHO_C_NOTHING : RHO_C_INTEGER,
                        .integer = rho_integer_value(value)};
  if (rho_has_kind(value, RHO_STRING))
    return (RhoForeign){wanted == RHO_C_OTHER ? RHO_C_TEXT : RHO_C_BUFFER, .address = rho_bytes(value),
                        .size = rho_length(value)};
  if (rho_has_shape(value, float_shape))
    return real_of(rho_fields(value)[0]);
  if (rho_has_shape(value, pointer_shape) && rho_has_integer_tag(rho_fields(value)[0]))
    return (RhoForeign){RHO_C_POINTER, .integer = rho_integer_value(rho_fields(value)[0])};
  return (RhoForeign){rho_has_kind(value, RHO_CLOSURE) ? RHO_C_FUNCTION : RHO_C_OTHER, .function = value};
}

// With the fewest digits that give the number back.
static RhoValue spell_real(double real) {
  char text[32];
  for (int digits = 15; digits <= 17; digits++) {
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
  return value.kind == RHO_C_POINTER ? construct(pointer_shape, rho_integer(value.integer))
                                     : rho_integer(value.integer);
}

static void fail(const char *message, RhoLine line) { rho_fail(line, "%s", message); }

static const RhoForeignLanguage lama = {to_c, from_c, .fail = fail, .flush = rho_flush_all};

#define CALLER ((RhoForeignCaller){&lama, line})
#define TEXT(value) rho_bytes(rho_lama_as_string(value, line))

RhoValue rho_lama_foreign_function(RhoValue library, RhoValue prototype, RhoLine line) {
  return rho_foreign_function(CALLER, TEXT(library), TEXT(prototype));
}

RhoValue rho_lama_foreign_callback(RhoValue prototype, RhoValue function, RhoLine line) {
  return rho_foreign_callback(CALLER, TEXT(prototype), function);
}

RhoValue rho_lama_foreign_get(RhoValue memory, RhoValue type, RhoValue index, RhoLine line) {
  return rho_foreign_get(CALLER, memory, TEXT(type), index);
}

RhoValue rho_lama_foreign_set(RhoValue memory, RhoValue type, RhoValue index, RhoValue value, RhoLine line) {
  rho_foreign_set(CALLER, memory, TEXT(type), index, value);
  return value;
}

RhoValue rho_lama_foreign_string(RhoValue memory, RhoValue size, RhoLine line) {
  return rho_foreign_string(CALLER, memory, size == rho_integer(-1) ? NULL : &size);
}

RhoValue rho_lama_foreign_size_of(RhoValue type, RhoLine line) { return rho_foreign_size_of(CALLER, TEXT(type)); }
RhoValue rho_lama_foreign_errno(void) { return rho_integer(rho_foreign_errno); }
