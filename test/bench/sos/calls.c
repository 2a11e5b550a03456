#include <stdio.h>

typedef unsigned long Natural;

static Natural fib(Natural n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }

static Natural tak(Natural x, Natural y, Natural z) {
  return y < x ? tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) : z;
}

int main(void) { printf("%lu\n%lu\n", fib(38), tak(30, 20, 10)); }
