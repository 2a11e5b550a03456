// The program's surroundings: its arguments, the environment, the shell, the clock and chance.
#include "runtime/core/contract/hash.h"
#include "runtime/core/errors.h"
#include "runtime/core/heap/heap.h"
#include "runtime/core/main.h"
#include "runtime/lama/lama.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static RhoValue string_of(const char *text) { return rho_new_string(text, strlen(text)); }

RhoValue rho_lama_arguments(void) {
  size_t count = 0;
  while (rho_arguments[count])
    count++;
  RhoValue array = rho_new_array(count, rho_integer(0));
  for (size_t i = 0; i < count; i++)
    rho_store(array, &rho_fields(array)[i], string_of(rho_arguments[i]));
  return array;
}

RhoValue rho_lama_get_env(RhoValue name, RhoLine line) {
  const char *value = getenv(rho_bytes(rho_lama_as_string(name, line)));
  return value ? string_of(value) : rho_integer(0);
}

RhoValue rho_lama_system(RhoValue command, RhoLine line) {
  const char *text = rho_bytes(rho_lama_as_string(command, line));
  return rho_integer(rho_run_command(text));
}

static int64_t microseconds(void) {
  enum { PER_SECOND = 1000000, NANOSECONDS_EACH = 1000 };
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * PER_SECOND + now.tv_nsec / NANOSECONDS_EACH;
}

static int64_t started;

__attribute__((constructor)) static void note_start(void) { started = microseconds(); }

RhoValue rho_lama_time(void) { return rho_integer(microseconds() - started); }

// A counter-based generator: it scrambles successive numbers, from a start that differs for each run.
static uint64_t random_bits(void) {
  enum { PID_SHIFT = 40 }; // above the bits of the clock that change quickly
  static uint64_t counter;
  if (counter == 0)
    counter = rho_hash_word((uint64_t)started ^ (uint64_t)getpid() << PID_SHIFT);
  else
    counter++;
  return rho_hash_word(rho_hash_word(rho_hash_word(counter)));
}

RhoValue rho_lama_random(RhoValue bound, RhoLine line) {
  if (!rho_has_integer_tag(bound) || rho_integer_value(bound) <= 0)
    rho_fail_kind(bound, "a positive bound for 'random'", line);
  // The bits are a fraction of 2^64, so the high word of the product is that fraction of the bound.
  unsigned __int128 product = (unsigned __int128)random_bits() * (uint64_t)rho_integer_value(bound);
  return rho_integer((int64_t)(product >> 64));
}
