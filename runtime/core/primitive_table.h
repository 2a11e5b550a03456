// Makes the RhoPrimitiveTable of a file of rows, for the interpreter. Each primitive_table.c defines ROWS as
// the path of its primitives.def and TABLE as the table's name, and then includes this.
//
// The table names every primitive, so it has a file to itself: only a program that loads code links it.
#include "runtime/core/heap/weak.h"
#include "runtime/core/values.h"

// A weak reference does not make the linker fetch the function.
#undef RHO_OPTIONAL
#define RHO_OPTIONAL __attribute__((weak))

#define PRIMITIVE RHO_DECLARE_PRIMITIVE
#include ROWS
#undef PRIMITIVE

static RhoPrimitiveCode *const functions[] = {
#define PRIMITIVE(enumerator, Result, function, ...) (RhoPrimitiveCode *)function,
#include ROWS
#undef PRIMITIVE
};

extern const RhoPrimitiveTable TABLE;
const RhoPrimitiveTable TABLE = {functions, sizeof functions / sizeof *functions};
