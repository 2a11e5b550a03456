// Address space is mapped without being committed, so the kernel gives pages only as they are touched.
#include "runtime/core/heap/pages.h"

#include "runtime/core/x86_64/machine.h"

#include <stdint.h>
#include <sys/mman.h>

char *rho_reserve(size_t size) {
  if (size > SIZE_MAX - RHO_HUGE_PAGE_SIZE)
    return NULL;
  char *start =
      mmap(NULL, size + RHO_HUGE_PAGE_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (start == MAP_FAILED)
    return NULL;
  size_t padding = -(uintptr_t)start % RHO_HUGE_PAGE_SIZE;
  return start + padding;
}

void rho_prefer_huge_pages(char *start, size_t size, bool grows_down) {
  if (size <= RHO_HUGE_PAGE_SIZE)
    return;
  char *used_later = grows_down ? start : start + RHO_HUGE_PAGE_SIZE;
  madvise(used_later, size - RHO_HUGE_PAGE_SIZE, MADV_HUGEPAGE);
}

void rho_avoid_huge_pages(char *start, size_t size) { madvise(start, size, MADV_NOHUGEPAGE); }

void rho_discard_pages(void *start, size_t size) {
  size_t padding = -(uintptr_t)start % RHO_PAGE_SIZE;
  if (size >= padding + RHO_PAGE_SIZE)
    madvise((char *)start + padding, (size - padding) / RHO_PAGE_SIZE * RHO_PAGE_SIZE, MADV_DONTNEED);
}
