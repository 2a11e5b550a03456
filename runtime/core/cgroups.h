// The limit that Linux's control groups put on this process's memory. Past it, the process is killed without a word.
#pragma once

#include <stddef.h>

// The least limit of the process's group and those above it, in bytes, or SIZE_MAX.
// `root` is the folder that holds /proc and /sys: "" for the real ones.
size_t rho_cgroup_memory_limit(const char *root);
