#include <stdio.h>

static long choose(long n, long k) { return k == 0 || k == n ? 1 : choose(n - 1, k - 1) + choose(n - 1, k); }

static long male(long n);
static long female(long n) { return n == 0 ? 1 : n - male(female(n - 1)); }
static long male(long n) { return n == 0 ? 0 : n - female(male(n - 1)); }

int main(void) { printf("%ld\n", choose(29, 14) + female(140)); }
