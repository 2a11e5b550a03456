#include <stdio.h>

static int count_primes(int limit) {
  int count = 0;
  for (int n = 2; n < limit; n++) {
    int d = 2;
    while (d * d <= n && n / d * d != n)
      d++;
    count += d * d > n;
  }
  return count;
}

static int sum_of_divisors(int limit) {
  int sum = 0;
  for (int i = 0; i < limit * limit; i++) {
    int a = i / limit;
    for (int b = i - a * limit; b != 0;) {
      int rest = a - a / b * b;
      a = b;
      b = rest;
    }
    sum += a;
  }
  return sum;
}

int main(void) { printf("%d\n%d\n", count_primes(1500000), sum_of_divisors(2500)); }
