#include <stdio.h>

int main(void) {
  long total = 0;
  for (long a = 1; a <= 1000; a++)
    for (long b = a; b <= 1000; b++)
      for (long c = b; c <= 1500; c++)
        if (a * a + b * b == c * c)
          total += c;
  for (long i = 1; i < 1500; i++)
    for (long j = 1; j < 1500; j++) {
      long x = i;
      for (long y = j; x != y;)
        if (x > y)
          x -= y;
        else
          y -= x;
      total += x;
    }
  printf("%ld\n", total);
}
