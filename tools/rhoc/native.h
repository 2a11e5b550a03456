// The products that go through LLVM. Each function ends the compiler with a message if it cannot do its job.
#pragma once

#include "tools/rhoc/driver.h"

// Writes LLVM's own IR, assembly or one object.
void native_write_code(Driver *driver, IrModule *module);

// Links in a temporary place, and returns that path. Unless the program is to be run, it is also the product.
const char *native_build_executable(Driver *driver, IrModule *module);
