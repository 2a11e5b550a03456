#include "runtime/core/memory.h"

#include "runtime/core/errors.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/sysinfo.h>
#include <unistd.h>

enum { LEAST_LIMIT = 1 << 20 };

static const size_t usual_stack = (size_t)2 << 30;

static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

// Returns 0 if the variable is not set.
static size_t size_from_environment(const char *name) {
  static const char units[] = "KMG";
  const char *text = getenv(name);
  if (!text || !*text)
    return 0;
  char *end;
  size_t size = strtoull(text, &end, 10);
  const char *unit = *end ? strchr(units, *end & ~0x20) : NULL;
  bool fits = !unit || !__builtin_mul_overflow(size, (size_t)1 << 10 * (unit - units + 1), &size);
  if (*text < '0' || *text > '9' || end[unit != NULL] || !fits || size < LEAST_LIMIT)
    rho_fail(0, "%s must be a size of at least 1M, such as 512M or 4G", name);
  return size;
}

static size_t resource_limit(int resource) {
  struct rlimit limit;
  return getrlimit(resource, &limit) == 0 ? limit.rlim_cur : SIZE_MAX;
}

static size_t address_space(void) { return smaller(resource_limit(RLIMIT_AS), resource_limit(RLIMIT_DATA)); }

static size_t physical_memory(void) {
  struct sysinfo info;
  return sysinfo(&info) == 0 ? info.totalram * info.mem_unit : SIZE_MAX;
}

// A container's limit, past which the program would be killed without a word.
static size_t container_memory(void) {
  char text[32] = "";
  int file = open("/sys/fs/cgroup/memory.max", O_RDONLY | O_CLOEXEC);
  if (file < 0)
    return SIZE_MAX;
  size_t size = read(file, text, sizeof text - 1) > 0 ? strtoull(text, NULL, 10) : 0;
  close(file);
  return size ? size : SIZE_MAX;
}

static size_t usable_memory(void) {
  static size_t known;
  if (!known)
    known = smaller(physical_memory(), container_memory());
  return known;
}

size_t rho_heap_limit(void) {
  size_t chosen = size_from_environment("RHO_HEAP_LIMIT");
  return chosen ? chosen : smaller(usable_memory() / 4 * 3, address_space() / 2);
}

size_t rho_stack_limit(size_t factor) {
  size_t chosen = size_from_environment("RHO_STACK_LIMIT");
  return chosen ? chosen : smaller(factor * usual_stack, smaller(usable_memory(), address_space()) / 4);
}

void *rho_resize(void *memory, size_t size) {
  void *resized = realloc(memory, size);
  if (!resized)
    rho_fail_memory();
  return resized;
}
