// What tools/rhoc-gdb.py assumes of values. It cannot read C's headers, so it has its own copies of these
// numbers; if one of them changes, change it there too. This file holds no code.
#include "runtime/core/numbers.h"

#include <assert.h>

static_assert(RHO_TAG_MASK == 7 && RHO_TAG_INTEGER == 1, "TAG_MASK and INTEGER_TAG");
static_assert(RHO_TAG_PAIR == 2 && RHO_TAG_DOUBLE == 4 && RHO_TAG_CONSTANT == 6, "the other tags");
static_assert(RHO_NIL == 6 && RHO_FALSE == (1 << 3 | 6) && RHO_TRUE == (2 << 3 | 6), "Printer.constants");

static_assert(RHO_STRING == 1 && RHO_ARRAY == 2 && RHO_RECORD == 3 && RHO_CLOSURE == 4 && RHO_CELL == 5, "the kinds");
static_assert(RHO_DOUBLE == 6 && RHO_WIDE == 7 && RHO_FRAMES == 8 && RHO_TABLE == 9 && RHO_COMPLEX == 10, "the kinds");
static_assert(RHO_VARIANT_SHIFT == 8 && RHO_KIND_MASK == 0xff, "VARIANT_SHIFT and KIND_MASK");

static_assert(sizeof(RhoValue) == 8 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "word()");
static_assert(offsetof(RhoObject, shape) == 0, "shape()");
static_assert(offsetof(RhoObject, length) == 4, "length()");
static_assert(offsetof(RhoObject, fields) == 8, "field()");
static_assert(RHO_CLOSURE_CODE == 0, "function_name()");

static_assert(RHO_DOUBLE_BIAS == UINT64_C(9) << 58 && RHO_DOUBLE_ROTATION == 5, "tagged_double()");
