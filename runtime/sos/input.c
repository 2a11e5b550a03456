// Where an SOS program gets its numbers: the command line and standard input.
#include "runtime/core/input.h"
#include "runtime/core/errors.h"
#include "runtime/core/main.h"
#include "runtime/sos/contract/messages.h"
#include "runtime/sos/sos.h"

int64_t rho_sos_read(RhoLine line) { return rho_read_integer(0, INT64_MAX, line); }

// Whether the argument is `name=number`.
static bool gives(const char *argument, RhoValue name, int64_t *number) {
  size_t length = rho_sos_parse_argument(argument, number);
  return length == rho_length(name) && strncmp(argument, rho_bytes(name), length) == 0;
}

static bool gives_one_of(const char *argument, RhoValue names) {
  int64_t number = 0;
  for (uint32_t i = 0; i < rho_length(names); i++)
    if (gives(argument, rho_fields(names)[i], &number))
      return true;
  return false;
}

void rho_sos_check_arguments(RhoValue names) {
  for (char **argument = rho_arguments + 1; *argument; argument++) {
    int64_t number = 0;
    if (!rho_sos_parse_argument(*argument, &number))
      rho_fail(0, SOS_BAD_ARGUMENT, *argument);
    if (!gives_one_of(*argument, names))
      rho_fail(0, SOS_STRAY_ARGUMENT, *argument);
  }
}

// If several arguments give the name a number, the last one counts.
int64_t rho_sos_argument(RhoValue name, bool required) {
  bool is_given = false;
  int64_t value = 0;
  for (char **argument = rho_arguments + 1; *argument; argument++) {
    int64_t number = 0;
    if (gives(*argument, name, &number)) {
      is_given = true;
      value = number;
    }
  }
  if (required && !is_given)
    rho_fail(0, SOS_MISSING_ARGUMENT, rho_bytes(name), rho_bytes(name));
  return value;
}
