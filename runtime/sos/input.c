// Where an SOS program gets its numbers: the command line and standard input.
#include "runtime/core/input.h"
#include "runtime/core/errors.h"
#include "runtime/core/main.h"
#include "runtime/sos/contract/messages.h"
#include "runtime/sos/sos.h"

int64_t rho_sos_read(RhoLine line) { return rho_read_integer(0, INT64_MAX, line); }

static bool gives(const char *argument, RhoValue name, int64_t *number) {
  return rho_sos_parse_argument(argument, number) == rho_length(name) &&
         strncmp(argument, rho_bytes(name), rho_length(name)) == 0;
}

void rho_sos_check_arguments(RhoValue names) {
  for (char **argument = rho_arguments + 1; *argument; argument++) {
    int64_t number;
    if (!rho_sos_parse_argument(*argument, &number))
      rho_fail(0, SOS_BAD_ARGUMENT, *argument);
    uint32_t index = 0;
    while (index < rho_length(names) && !gives(*argument, rho_fields(names)[index], &number))
      index++;
    if (index == rho_length(names))
      rho_fail(0, SOS_STRAY_ARGUMENT, *argument);
  }
}

int64_t rho_sos_argument(RhoValue name, bool required) {
  int64_t found = required ? -1 : 0;
  for (char **argument = rho_arguments + 1; *argument; argument++) {
    int64_t number;
    if (gives(*argument, name, &number))
      found = number;
  }
  if (found < 0)
    rho_fail(0, SOS_MISSING_ARGUMENT, rho_bytes(name), rho_bytes(name));
  return found;
}
