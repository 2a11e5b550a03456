// The parsers in the runtime.
#include "frontend/support/scanner.h"
#include "runtime/foreign/types.h"
#include "runtime/lua/library/library.h"
#include "runtime/scheme/ports.h"
#include "runtime/scheme/primitives.h"
#include "test/fuzz/targets.h"

#include <setjmp.h>
#include <stdlib.h>

static void parse_prototype(Text input) {
  char *text = strndup(input.bytes, input.length);
  char problem[RHO_C_PROBLEM_SIZE] = "";
  if (!rho_parse_c_prototype(text, &(RhoCPrototype){0}, problem) && !*problem)
    fuzz_fail("a prototype is refused without a reason");
  rho_parse_c_type(text, &(RhoCType){0}, problem);
  free(text);
}

// Lua's patterns. The input's lines are a pattern, a replacement and a subject.

static void start_lua(void) {
#define EVENT_NAME(enumerator, name) "__" #name,
  static const char *const events[] = {RHO_EVENTS(EVENT_NAME)};
  RhoValue names = rho_new_array(COUNT_OF(events), RHO_NIL);
  for (size_t i = 0; i < COUNT_OF(events); i++)
    rho_store(names, &rho_fields(names)[i], rho_new_string(events[i], strlen(events[i])));
  rho_lua_start(names, 0);
}

static Text take_line(Text *input) {
  const char *end = memchr(input->bytes, '\n', input->length);
  Text line = *input;
  size_t taken = input->length;
  if (end) {
    line.length = (size_t)(end - input->bytes);
    taken = line.length + 1;
  }
  input->bytes += taken;
  input->length -= taken;
  return line;
}

// Backtracking is exponential in the number of repetitions, in any Lua, so many get a short subject.
static size_t longest_subject(Text pattern) {
  enum { FEW_REPETITIONS = 2, LONG_SUBJECT = 100, MANY_REPETITIONS = 16, SHORT_SUBJECT = 6 };
  size_t repetitions = 0;
  for (size_t i = 0; i < pattern.length; i++)
    if (is_one_of(pattern.bytes[i], "*+-?"))
      repetitions++;
  if (repetitions <= FEW_REPETITIONS)
    return LONG_SUBJECT;
  return repetitions <= MANY_REPETITIONS ? SHORT_SUBJECT : 0;
}

static void match_pattern(Text input) {
  Text pattern = take_line(&input);
  Text replacement = take_line(&input);
  Text subject = input;
  if (subject.length > longest_subject(pattern))
    subject.length = longest_subject(pattern);
  RhoValue arguments[] = {rho_lua_string(subject.bytes, subject.length), rho_lua_string(pattern.bytes, pattern.length),
                          rho_lua_string(replacement.bytes, replacement.length)};
  RhoResults results;
  rho_lua_protect((RhoValue)&rho_lua_string_find, arguments, 2, RHO_NIL, &results);
  rho_lua_protect((RhoValue)&rho_lua_string_gsub, arguments, 3, RHO_NIL, &results);
  if (rho_lua_protect((RhoValue)&rho_lua_string_gmatch, arguments, 2, RHO_NIL, &results))
    rho_lua_protect(results.first, arguments, 0, RHO_NIL, &results);
}

// Scheme's `read`. What it reads must be written so that it reads back.

static jmp_buf on_error;

static RhoResults leave(RhoValue closure, uint64_t call, RhoValue a0, RhoValue a1, RhoValue a2, RhoValue a3) {
  (void)closure, (void)call, (void)a0, (void)a1, (void)a2, (void)a3;
  longjmp(on_error, 1);
}

static void start_scheme(void) {
  static const RhoStaticClosure raiser = RHO_STATIC_CLOSURE(leave);
  rho_scheme_start(rho_new_array(0, RHO_NIL), rho_new_array(0, RHO_NIL));
  rho_scheme_set_raiser((RhoValue)&raiser);
}

static RhoValue open_text(const char *bytes, size_t length) {
  return rho_scheme_open_memory(rho_new_string(bytes, length), rho_integer(RHO_INPUT | RHO_TEXTUAL));
}

// Returns 0 after an error.
static RhoValue try_to_read(RhoValue port) {
  if (setjmp(on_error))
    return 0;
  return rho_scheme_read(port, 0);
}

static RhoValue written(RhoValue datum) {
  RhoBuffer text = {0};
  rho_scheme_print(&text, datum, RHO_WRITE_SHARED, SIZE_MAX);
  RhoValue string = rho_new_string(text.bytes, text.length);
  free(text.bytes);
  return string;
}

static void check_reads_back(RhoValue datum) {
  RhoValue text = written(datum);
  RhoValue copy = try_to_read(open_text(rho_bytes(text), rho_length(text)));
  if (!copy || !string_equal(rho_bytes(written(copy)), rho_bytes(text)))
    fuzz_fail("this does not read back: %s", rho_bytes(text));
}

static void read_data(Text input) {
  RhoValue port = open_text(input.bytes, input.length);
  RhoValue datum = try_to_read(port);
  while (datum && datum != RHO_END_OF_FILE) {
    check_reads_back(datum);
    datum = try_to_read(port);
  }
}

const FuzzTarget fuzz_runtime_targets[] = {
    {.name = "prototypes", .extensions = "*", .run = parse_prototype},
    {.name = "patterns", .extensions = "lua", .start = start_lua, .run = match_pattern},
    {.name = "read", .extensions = "scm", .start = start_scheme, .run = read_data},
    {0},
};
