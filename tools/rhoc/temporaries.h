// Files and folders that are removed when the compiler ends, also by a signal.
#pragma once

#include <stdbool.h>

// As mkstemp and mkdtemp. The pattern must stay in memory. The folder goes with all files in it.
int make_temporary_file(char *pattern);
bool make_temporary_folder(char *pattern);

void remove_temporary_files(void);
