#include <stdio.h>

int main(void) {
  unsigned long best = 0;
  for (unsigned long i = 1; i < 1000000; i++) {
    unsigned long steps = 0;
    for (unsigned long n = i; n != 1; steps++)
      n = n % 2 == 0 ? n / 2 : 3 * n + 1;
    if (steps > best)
      best = steps;
  }
  printf("%lu\n", best);
  for (unsigned long i = 0; i < 30000000; i++)
    best = (best * 48271 + i) % 2147483647;
  printf("%lu\n", best);
}
