// The C sources, objects and libraries on the command line, which are linked into the program.
#pragma once

#include "tools/rhoc/driver.h"

// Whether the extension is that of such a file.
bool c_files_include(const char *path);

// Compiles the sources, and reads the symbols of all. Tells the compilation their entry points and which files were
// read, and the driver what to link. Ends the compiler if one of them does not fit the program's language.
void c_files_prepare(Driver *driver);
