// Numbers that the standard library passes to primitives, or gets from them. The library does not spell them out:
// frontend/languages/scheme/standard.c gives it a name for each.
#pragma once

typedef enum RhoErrorKind { RHO_PLAIN_ERROR, RHO_READ_ERROR, RHO_FILE_ERROR } RhoErrorKind;

// The flags of a port.
enum { RHO_INPUT = 1, RHO_OUTPUT = 2, RHO_TEXTUAL = 4, RHO_BINARY = 8, RHO_OPEN = 16, RHO_FOLDS_CASE = 32 };

// How a value is printed: as by `display`, `write`, `write-shared` or `write-simple`.
typedef enum RhoStyle { RHO_DISPLAY, RHO_WRITE, RHO_WRITE_SHARED, RHO_WRITE_SIMPLE } RhoStyle;
