// Reading from a stream in the formats of `io.read`.
#pragma once

#include "runtime/lua/library/library.h"

#include <stdio.h>

// Reads an item for each argument from number `first` on, or one line if there is none. It stops after an item that it
// cannot read, which is nil. If the stream fails, the results are those of rho_lua_system_result.
RhoResults rho_lua_read_items(const RhoCall *call, FILE *stream, uint32_t first);
