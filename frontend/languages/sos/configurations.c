#include "frontend/languages/sos/configurations.h"

#include "frontend/support/diagnostics.h"
#include "runtime/sos/contract/messages.h"

#include <inttypes.h>

void sos_fail(SosRun *run, const SosNode *node, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  diagnostics_error(run->compilation, node->position, "%s", arena_format_list(run->arena, format, arguments));
  va_end(arguments);
  run->stopped = true;
}

bool sos_may_step(SosRun *run, const SosNode *node) {
  if (!run->stopped && run->steps++ == run->options->step_limit) {
    sos_fail(run, node, "the trace has not ended after %" PRIu64 " steps; --steps=N allows more",
             run->options->step_limit);
    run->at_limit = true;
  }
  return !run->stopped;
}

const SosValue *sos_constant(SosRun *run, bool is_truth, int64_t number) {
  return arena_new(run->arena, SosValue, is_truth ? SOS_IS_TRUTH : SOS_IS_NUMBER, .number = number);
}

const SosValue *sos_entry(const SosValue *environment, Name name) {
  for_each (entry, environment->entries)
    if (entry.name == name)
      return entry.value;
  return NULL;
}

static bool holds(SosOperator op, int64_t left, int64_t right) {
  switch (op) {
  case SOS_OR: return left || right;
  case SOS_AND: return left && right;
  case SOS_EQUAL: return left == right;
  case SOS_NOT_EQUAL: return left != right;
  case SOS_LESS: return left < right;
  case SOS_LESS_EQUAL: return left <= right;
  case SOS_GREATER: return left > right;
  default: return left >= right;
  }
}

const SosValue *sos_operate(SosRun *run, const SosNode *binary, int64_t left, int64_t right) {
  SosOperator op = binary->op;
  if (op < SOS_SUM)
    return sos_constant(run, true, holds(op, left, right) ? 1 : 0);
  if (op >= SOS_QUOTIENT && right == 0) {
    sos_fail(run, binary, "division by zero");
    return NULL;
  }
  __int128 wide = left;
  __int128 exact = op == SOS_SUM        ? wide + right
                   : op == SOS_MINUS    ? wide - right
                   : op == SOS_TIMES    ? wide * right
                   : op == SOS_QUOTIENT ? left / right
                                        : left % right;
  if (exact < 0)
    sos_fail(run, binary, SOS_NEGATIVE, left, right);
  else if (exact > INT64_MAX)
    sos_fail(run, binary, SOS_OVERFLOW);
  return run->stopped ? NULL : sos_constant(run, false, (int64_t)exact);
}

// Returns the arguments' values by name.
static Map read_arguments(SosRun *run, const Resolver *resolver, const SosNode *program) {
  Map given = {0};
  for (char *const *argument = run->options->arguments; *argument && !run->stopped; argument++) {
    int64_t number;
    size_t length = rho_sos_parse_argument(*argument, &number);
    Name name = names_intern(run->arena, &run->compilation->names, (Text){*argument, length});
    if (length == 0)
      sos_fail(run, program, SOS_BAD_ARGUMENT, *argument);
    else if (!resolver_find_unbound(resolver, 0, name))
      sos_fail(run, program, SOS_STRAY_ARGUMENT, *argument);
    else
      map_put(run->arena, &given, key_of_pointer(name), (void *)sos_constant(run, false, number));
  }
  return given;
}

bool sos_start_run(SosRun *run, Resolver *resolver, const SosNode *program) {
  Map given = read_arguments(run, resolver, program);
  SosValue *outermost = arena_new(run->arena, SosValue, .kind = SOS_IS_ENVIRONMENT, .entries = {0});
  Binders variables = resolver_binders_by_name(run->arena, resolver->unbound);
  for_each (variable, variables) {
    const SosValue *value = map_get(&given, key_of_pointer(variable->name));
    if (sos_is_command(program)) {
      vector_push(run->arena, run->store,
                  arena_new(run->arena, SosLocation, variable->name, true, value ?: sos_constant(run, false, 0)));
      value = arena_new(run->arena, SosValue, SOS_IS_LOCATION, .location = vector_last(run->store));
    } else if (!value && !run->stopped) {
      sos_fail(run, program, SOS_MISSING_ARGUMENT, variable->name, variable->name);
    }
    vector_push(run->arena, outermost->entries, {variable->name, value});
  }
  run->outermost = outermost;
  return !run->stopped;
}
