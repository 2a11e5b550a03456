#include "runtime/core/heap/pages.h"

#include <stdint.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20 };

char *rho_reserve(size_t size) {
  if (size > SIZE_MAX - HUGE_PAGE)
    return NULL;
  char *start =
      mmap(NULL, size + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return start == MAP_FAILED ? NULL : start + (-(uintptr_t)start & (HUGE_PAGE - 1));
}

void rho_prefer_huge_pages(char *start, size_t size, bool grows_down) {
  if (size > HUGE_PAGE)
    madvise(grows_down ? start : start + HUGE_PAGE, size - HUGE_PAGE, MADV_HUGEPAGE);
}
