// POSIX extended regular expressions, from the C library. A compiled one is an integer: its
// place in a table. One text is compiled only once, so a parser may build the same one often.
#include "runtime/core/contract/hash.h"
#include "runtime/core/errors.h"
#include "runtime/core/memory.h"
#include "runtime/lama/lama.h"

#include <limits.h>
#include <regex.h>

// No small number is a regular expression, so a mistake is noticed.
enum { FIRST_REGEXP = 1 << 29, BUCKET_COUNT = 1024 };

typedef struct Regexp {
  regex_t compiled;
  struct Regexp *next; // in its bucket
  size_t index;
  char text[];
} Regexp;

static Regexp *buckets[BUCKET_COUNT];
static Regexp **regexps;
static size_t count;

static Regexp *compile(const char *text, Regexp *next, RhoLine line) {
  Regexp *regexp = rho_resize(NULL, sizeof *regexp + strlen(text) + 1);
  *regexp = (Regexp){.next = next, .index = count};
  memcpy(regexp->text, text, strlen(text) + 1);
  int error = regcomp(&regexp->compiled, text, REG_EXTENDED);
  if (error) {
    char cause[100];
    regerror(error, &regexp->compiled, cause, sizeof cause);
    rho_fail(line, "\"%s\" is no regular expression: %s", text, cause);
  }
  if ((count & (count - 1)) == 0)
    regexps = rho_resize(regexps, (2 * count + 1) * sizeof(Regexp *));
  return regexps[count++] = regexp;
}

RhoValue rho_lama_regexp(RhoValue string, RhoLine line) {
  const char *text = rho_bytes(rho_lama_as_string(string, line));
  Regexp **bucket = &buckets[rho_hash_bytes(text, strlen(text)) % BUCKET_COUNT];
  Regexp *regexp = *bucket;
  while (regexp && strcmp(regexp->text, text) != 0)
    regexp = regexp->next;
  if (!regexp)
    regexp = *bucket = compile(text, *bucket, line);
  return rho_integer(FIRST_REGEXP + (int64_t)regexp->index);
}

// `regexec` would search the rest of the subject, which makes a lexer quadratic. `re_match` tries one place.
RhoValue rho_lama_regexp_match(RhoValue pattern, RhoValue subject, RhoValue position, RhoLine line) {
  size_t index = (size_t)(rho_integer_value(pattern) - FIRST_REGEXP);
  if (!rho_has_integer_tag(pattern) || index >= count)
    rho_fail_kind(pattern, "a regular expression from 'regexp'", line);
  size_t start = rho_lama_as_offset(subject, position, line);
  size_t rest = rho_length(subject) - start;
  int length = re_match(&regexps[index]->compiled, rho_bytes(subject) + start,
                        rest > INT_MAX / 2 ? INT_MAX / 2 : (int)rest, 0, NULL);
  if (length < -1)
    rho_fail_memory();
  return rho_integer(length);
}
