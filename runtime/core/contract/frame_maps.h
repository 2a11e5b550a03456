// Frame maps: what the compiler tells the collector of the registers and stack slots that are live at each call.
//
// A function in the section RHO_MAPPED_CODE has no live value at a call but those that its map lists. Each object file
// adds one table to the section RHO_FRAME_MAPS: a header, its functions, and then their calls in order of address.
// A call is a row of numbers in LEB128:
//
//   call = offset in the function, set of registers, count of areas, { area }
//   area = base register, signed distance from it in words, length in words
//
// Registers have DWARF's numbers, and a set has a bit for each. A call at which nothing is live may be left out.
#pragma once

#include <stdint.h>

#define RHO_MAPPED_CODE "rho_mapped_code"
#define RHO_FRAME_MAPS "rho_frame_maps"

typedef struct RhoMappedFunction {
  uint64_t address;
  uint64_t calls; // in bytes from the start of the table
  uint32_t call_count;
  uint32_t is_plain; // a call's offset then lies at or after its return address, and not just at it
} RhoMappedFunction;

typedef struct RhoFrameMaps {
  uint64_t size; // of the whole table, in bytes
  uint64_t function_count;
  RhoMappedFunction functions[];
} RhoFrameMaps;

// LEB128 has seven bits to a byte, the lowest first.
enum { RHO_LEB_BITS = 7, RHO_LEB_DIGIT = 0x7f, RHO_LEB_SIGN = 0x40, RHO_LEB_MORE = 0x80 };
