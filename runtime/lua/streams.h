// Output to the C library's streams, which Lua shares with its C modules.
#pragma once

#include <stdbool.h>
#include <stdio.h>

// Writes that belong together come between these two. No signal ends the program there, and no other thread touches
// the stream. Nothing between them may raise an error.
void rho_lua_begin_writing(FILE *stream);
void rho_lua_end_writing(FILE *stream);

// For `print`, between those two. Its caller cannot learn of a failure, so that ends the program.
void rho_lua_write_out(const char *bytes, size_t length);
void rho_lua_end_line(void); // and sees to it that the line is soon flushed

// Takes the outcome of an operation whose failure the program is told of, and returns it.
bool rho_lua_tell_outcome(const FILE *stream, bool succeeded);

bool rho_lua_flush(FILE *stream); // for the program, which is told the outcome
void rho_lua_flush_out(void);     // standard output, on the runtime's own account
void rho_lua_flush_files(void);   // all streams, likewise

// Flushes all streams. Fails if standard output has lost something, and the program was never told.
void rho_lua_finish_output(void);
