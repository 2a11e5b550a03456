// The program's surroundings: its arguments, the environment, the shell, the clock and chance.
#include "runtime/core/contract/hash.h"
#include "runtime/core/errors.h"
#include "runtime/core/heap/heap.h"
#include "runtime/core/main.h"
#include "runtime/lama/lama.h"

#include <stdlib.h>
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
  return rho_integer(rho_run_command(rho_bytes(rho_lama_as_string(command, line))));
}

static int64_t microseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

static int64_t started;

__attribute__((constructor)) static void note_start(void) { started = microseconds(); }

RhoValue rho_lama_time(void) { return rho_integer(microseconds() - started); }

RhoValue rho_lama_random(RhoValue bound, RhoLine line) {
  static uint64_t counter;
  if (!rho_has_integer_tag(bound) || rho_integer_value(bound) <= 0)
    rho_fail_kind(bound, "a positive bound for 'random'", line);
  counter = counter ? counter + 1 : rho_hash_word((uint64_t)started ^ (uint64_t)getpid() << 40);
  uint64_t bits = rho_hash_word(rho_hash_word(rho_hash_word(counter)));
  return rho_integer((int64_t)((unsigned __int128)bits * (uint64_t)rho_integer_value(bound) >> 64));
}
