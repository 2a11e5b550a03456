// Ports, and reading and printing data. Text in files is UTF-8.
#pragma once

#include "runtime/core/buffer.h"
#include "runtime/core/output.h"
#include "runtime/scheme/values.h"

// The library, in ports.scm, knows these numbers.
enum { RHO_INPUT = 1, RHO_OUTPUT = 2, RHO_TEXTUAL = 4, RHO_BINARY = 8, RHO_OPEN = 16, RHO_FOLDS_CASE = 32 };

typedef struct RhoPort {
  uint32_t shape, length;
  RhoValue buffer;     // a string of the core: what is to be read, or what was written to memory
  size_t next, filled; // offsets into that
  RhoOutput *file;     // of an output port that is not in memory
  int descriptor;      // of an input port that is not in memory; otherwise -1
  unsigned flags;
} RhoPort;

// ports.c. A `value` should be a port.

RhoPort *rho_scheme_checked_port(RhoValue port, unsigned flags, RhoLine line); // which is open too

// Reads more after what is left in the buffer, which may move. Returns false at the end.
bool rho_scheme_refill(RhoPort *port, RhoLine line);
void rho_scheme_put(RhoPort *port, const char *bytes, size_t length);

RhoValue rho_scheme_standard_port(RhoValue descriptor);
RhoValue rho_scheme_open_file(RhoValue path, RhoValue flags, RhoLine line);
RhoValue rho_scheme_open_memory(RhoValue bytes, RhoValue flags); // an input port takes over the bytes
bool rho_scheme_port_has(RhoValue value, RhoValue flags);
void rho_scheme_close_port(RhoValue value);
RhoValue rho_scheme_port_contents(RhoValue value, RhoValue flags, RhoLine line);
bool rho_scheme_file_exists(RhoValue path, RhoLine line);
void rho_scheme_delete_file(RhoValue path, RhoLine line);

bool rho_scheme_is_ready(RhoValue value, RhoLine line);
RhoValue rho_scheme_next_char(RhoValue value, bool consumes, RhoLine line);
RhoValue rho_scheme_next_byte(RhoValue value, bool consumes, RhoLine line);
RhoValue rho_scheme_read_line(RhoValue value, RhoLine line);
void rho_scheme_write_char(RhoValue character, RhoValue value, RhoLine line);
void rho_scheme_write_byte(RhoValue byte, RhoValue port, RhoLine line);
// Takes a string or a bytevector that is checked already.
void rho_scheme_write_part(RhoValue sequence, RhoValue value, RhoValue start, RhoValue end, RhoLine line);
void rho_scheme_flush(RhoValue value, RhoLine line);

// read.c

RhoValue rho_scheme_read(RhoValue value, RhoLine line);

// Returns an array of the data in a string of the core. A program's constants come this way.
RhoValue rho_scheme_read_constants(RhoValue text, RhoValue count);

// print.c

typedef enum RhoStyle { RHO_DISPLAY, RHO_WRITE, RHO_WRITE_SHARED, RHO_WRITE_SIMPLE } RhoStyle;

// Adds about `limit` bytes at most.
void rho_scheme_print(RhoBuffer *text, RhoValue value, RhoStyle style, size_t limit);
void rho_scheme_write(RhoValue value, RhoValue port, RhoValue style, RhoLine line);
