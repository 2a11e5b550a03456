// What the library (rho ffi) is made of. A bytevector is a buffer, and #f is also the null pointer.
#include "runtime/foreign/foreign.h"

#include "runtime/core/output.h"
#include "runtime/scheme/numbers.h"
#include "runtime/scheme/primitives.h"

#include <string.h>

enum { HALF_BITS = 32 };

// The fields and the shape of the library's record type for pointers.
enum { POINTER_ADDRESS, POINTER_FIELD_COUNT };
static uint32_t pointer_shape;

void rho_scheme_foreign_start(RhoValue pointer) {
  assert(rho_length(pointer) == POINTER_FIELD_COUNT);
  pointer_shape = rho_object(pointer)->shape;
}

// Integers of 64 bits. They may be big to Scheme, so they go over in two halves.

static RhoValue join_halves(int64_t high, uint32_t low) {
  return rho_scheme_big_add(rho_scheme_big_shift_left(rho_integer(high), HALF_BITS), rho_integer(low));
}

static RhoValue signed_integer(int64_t number) {
  if (rho_fits_integer(number))
    return rho_integer(number);
  return join_halves(number >> HALF_BITS, (uint32_t)number);
}

static RhoValue unsigned_integer(uint64_t number) {
  return join_halves((int64_t)(number >> HALF_BITS), (uint32_t)number);
}

static RhoForeign foreign_integer(RhoValue number) {
  if (rho_has_integer_tag(number))
    return (RhoForeign){RHO_C_INTEGER, .integer = rho_integer_value(number)};
  bool fits = rho_scheme_big_compare(number, signed_integer(INT64_MIN)) >= 0 &&
              rho_scheme_big_compare(number, unsigned_integer(UINT64_MAX)) <= 0;
  if (!fits)
    return (RhoForeign){RHO_C_OTHER, .integer = 0};
  RhoDivision halves = rho_scheme_big_divide(number, rho_integer(INT64_C(1) << HALF_BITS));
  uint64_t high = (uint64_t)rho_integer_value(halves.quotient);
  uint64_t low = (uint64_t)rho_integer_value(halves.remainder);
  int64_t bits = (int64_t)((high << HALF_BITS) + low);
  if (bits < 0 && rho_scheme_big_sign(number) > 0)
    return (RhoForeign){RHO_C_UNSIGNED, .integer = bits};
  return (RhoForeign){RHO_C_INTEGER, .integer = bits};
}

// Converting.

static RhoForeign to_c(RhoValue value, RhoForeignKind wanted, RhoLine line) {
  if (rho_is_exact_integer(value) && wanted != RHO_C_REAL)
    return foreign_integer(value);
  if (rho_scheme_is_number(value))
    return (RhoForeign){RHO_C_REAL, .real = rho_scheme_to_double(value, line)};
  if (rho_has_shape(value, RHO_TEXT)) {
    char *bytes = (char *)rho_scheme_c_string(value, line);
    return (RhoForeign){RHO_C_TEXT, .address = bytes, .size = strlen(bytes)};
  }
  if (rho_has_shape(value, RHO_STRING))
    return (RhoForeign){RHO_C_BUFFER, .address = rho_bytes(value), .size = rho_length(value)};
  if (rho_has_shape(value, pointer_shape))
    return (RhoForeign){RHO_C_POINTER, .integer = foreign_integer(rho_fields(value)[POINTER_ADDRESS]).integer};
  if (rho_has_character_tag(value))
    return (RhoForeign){RHO_C_INTEGER, .integer = rho_character_code(value)};
  if (value == RHO_FALSE && wanted == RHO_C_POINTER)
    return (RhoForeign){RHO_C_NOTHING, .integer = 0};
  if (value == RHO_TRUE || value == RHO_FALSE)
    return (RhoForeign){RHO_C_TRUTH, .integer = value == RHO_TRUE};
  if (rho_has_kind(value, RHO_CLOSURE))
    return (RhoForeign){RHO_C_FUNCTION, .function = value};
  return (RhoForeign){RHO_C_OTHER, .function = value};
}

static RhoValue new_pointer(RhoValue address) {
  RhoValue pointer = rho_new_object(pointer_shape, POINTER_FIELD_COUNT, POINTER_FIELD_COUNT);
  rho_fields(pointer)[POINTER_ADDRESS] = address;
  return pointer;
}

static RhoValue from_c(RhoForeign value, RhoLine line) {
  (void)line;
  switch (value.kind) {
  case RHO_C_INTEGER: return signed_integer(value.integer);
  case RHO_C_UNSIGNED: return unsigned_integer((uint64_t)value.integer);
  case RHO_C_REAL: return rho_double(value.real);
  case RHO_C_TRUTH:
  case RHO_C_NOTHING: return rho_boolean(value.integer);
  case RHO_C_TEXT: return rho_scheme_decode(value.address, value.size);
  case RHO_C_POINTER: return new_pointer(signed_integer(value.integer));
  default: return RHO_UNSPECIFIED;
  }
}

static void fail(const char *message, RhoLine line) {
  rho_scheme_refuse(rho_new_string(message, strlen(message)), line);
}

static const RhoForeignLanguage scheme = {.to_c = to_c, .from_c = from_c, .fail = fail, .flush = rho_flush_all};

#define CALLER ((RhoForeignCaller){&scheme, line})
#define TEXT(value) rho_scheme_c_string(value, line)

RhoValue rho_scheme_foreign_function(RhoValue library, RhoValue prototype, RhoLine line) {
  const char *library_name = library == RHO_FALSE ? "" : TEXT(library);
  return rho_foreign_function(CALLER, library_name, TEXT(prototype));
}

RhoValue rho_scheme_foreign_callback(RhoValue prototype, RhoValue procedure, RhoLine line) {
  return rho_foreign_callback(CALLER, TEXT(prototype), procedure);
}

RhoValue rho_scheme_foreign_get(RhoValue memory, RhoValue type, RhoValue index, RhoLine line) {
  return rho_foreign_get(CALLER, memory, TEXT(type), index);
}

void rho_scheme_foreign_set(RhoValue memory, RhoValue type, RhoValue index, RhoValue value, RhoLine line) {
  rho_foreign_set(CALLER, memory, TEXT(type), index, value);
}

RhoValue rho_scheme_foreign_string(RhoValue memory, RhoValue size, RhoLine line) {
  return rho_foreign_string(CALLER, memory, size == RHO_FALSE ? NULL : &size);
}

RhoValue rho_scheme_foreign_size_of(RhoValue type, RhoLine line) { return rho_foreign_size_of(CALLER, TEXT(type)); }
RhoValue rho_scheme_foreign_errno(void) { return rho_integer(rho_foreign_errno); }
