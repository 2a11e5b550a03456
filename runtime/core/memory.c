// The limits come from the environment, or else from what the machine, its container and the process allow.
#include "runtime/core/memory.h"

#include "runtime/core/cgroups.h"
#include "runtime/core/errors.h"

#include <stdlib.h>
#include <sys/resource.h>
#include <sys/sysinfo.h>

enum { LEAST_LIMIT = 1 << 20 };

static const size_t usual_stack = (size_t)2 << 30;

static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

// Returns 0 if the text is no unit.
static size_t bytes_in_unit(const char *unit) {
  if (!*unit)
    return 1;
  if (unit[1])
    return 0;
  switch (*unit) {
  case 'K':
  case 'k': return 1 << 10;
  case 'M':
  case 'm': return 1 << 20;
  case 'G':
  case 'g': return 1 << 30;
  default: return 0;
  }
}

// size = digit { digit } [ "K" | "M" | "G" ]
// Returns 0 if the text is none, or is too large.
static size_t parse_size(const char *text) {
  if (*text < '0' || *text > '9')
    return 0;
  char *unit;
  size_t count = strtoull(text, &unit, 10);
  size_t size;
  if (__builtin_mul_overflow(count, bytes_in_unit(unit), &size))
    return 0;
  return size;
}

// Returns 0 if the variable is not set.
static size_t size_from_environment(const char *name) {
  const char *text = getenv(name);
  if (!text || !*text)
    return 0;
  size_t size = parse_size(text);
  if (size < LEAST_LIMIT)
    rho_fail(0, "%s must be a size of at least 1M, such as 512M or 4G", name);
  return size;
}

static size_t resource_limit(int resource) {
  struct rlimit limit;
  if (getrlimit(resource, &limit) != 0)
    return SIZE_MAX;
  return limit.rlim_cur;
}

static size_t address_space(void) { return smaller(resource_limit(RLIMIT_AS), resource_limit(RLIMIT_DATA)); }

static size_t physical_memory(void) {
  struct sysinfo info;
  if (sysinfo(&info) != 0)
    return SIZE_MAX;
  return info.totalram * info.mem_unit;
}

static size_t usable_memory(void) {
  static size_t known;
  if (!known)
    known = smaller(physical_memory(), rho_cgroup_memory_limit(""));
  return known;
}

size_t rho_heap_limit(void) {
  size_t chosen = size_from_environment("RHO_HEAP_LIMIT");
  if (chosen)
    return chosen;
  return smaller(usable_memory() / 4 * 3, address_space() / 2);
}

size_t rho_stack_limit(size_t factor) {
  size_t chosen = size_from_environment("RHO_STACK_LIMIT");
  if (chosen)
    return chosen;
  size_t available = smaller(usable_memory(), address_space());
  return smaller(factor * usual_stack, available / 4);
}

void *rho_resize(void *memory, size_t size) {
  void *resized = realloc(memory, size);
  if (!resized)
    rho_fail_memory();
  return resized;
}
