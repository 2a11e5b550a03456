// POSIX extended regular expressions, from the C library. A compiled one is an integer: its
// place in a table. One text is compiled only once, so a parser may build the same one often.
#include "runtime/core/contract/hash.h"
#include "runtime/core/errors.h"
#include "runtime/core/memory.h"
#include "runtime/lama/lama.h"

#include <assert.h>
#include <limits.h>
#include <regex.h>
#include <string.h>

// No small number is a regular expression, so a mistake is noticed.
enum { FIRST_REGEXP = 1 << 29 };

enum { BUCKET_COUNT = 1024 };

typedef struct Regexp {
  regex_t compiled;
  struct Regexp *next; // in its bucket
  size_t index;        // in `regexps`
  char text[];
} Regexp;

static Regexp *buckets[BUCKET_COUNT]; // a hash table, by text
static Regexp **regexps;
static size_t count, capacity;

static Regexp *compile(const char *text, RhoLine line) {
  size_t size = strlen(text) + 1;
  Regexp *regexp = rho_resize(NULL, sizeof *regexp + size);
  *regexp = (Regexp){0};
  memcpy(regexp->text, text, size);
  int error = regcomp(&regexp->compiled, text, REG_EXTENDED);
  if (error) {
    char cause[100];
    regerror(error, &regexp->compiled, cause, sizeof cause);
    rho_fail(line, "\"%s\" is no regular expression: %s", text, cause);
  }
  return regexp;
}

// Enters a new regular expression in both tables.
static void keep(Regexp *regexp, Regexp **bucket) {
  if (count == capacity) {
    capacity = 2 * capacity + 1;
    regexps = rho_resize(regexps, capacity * sizeof(Regexp *));
  }
  assert(count < capacity);
  regexp->index = count;
  regexps[count] = regexp;
  count++;
  regexp->next = *bucket;
  *bucket = regexp;
}

RhoValue rho_lama_regexp(RhoValue string, RhoLine line) {
  const char *text = rho_bytes(rho_lama_as_string(string, line));
  Regexp **bucket = &buckets[rho_hash_bytes(text, strlen(text)) % BUCKET_COUNT];
  Regexp *regexp = *bucket;
  while (regexp && strcmp(regexp->text, text) != 0)
    regexp = regexp->next;
  if (!regexp) {
    regexp = compile(text, line);
    keep(regexp, bucket);
  }
  return rho_integer(FIRST_REGEXP + (int64_t)regexp->index);
}

// `regexec` would search the rest of the subject, which makes a lexer quadratic. `re_match` tries one place.
RhoValue rho_lama_regexp_match(RhoValue pattern, RhoValue subject, RhoValue position, RhoLine line) {
  enum { LONGEST_SUBJECT = INT_MAX / 2, NO_MATCH = -1 }; // the C library counts in `int`
  size_t index = (size_t)(rho_integer_value(pattern) - FIRST_REGEXP);
  if (!rho_has_integer_tag(pattern) || index >= count)
    rho_fail_kind(pattern, "a regular expression from 'regexp'", line);
  size_t start = rho_lama_as_offset(subject, position, line);
  size_t rest = rho_length(subject) - start;
  if (rest > LONGEST_SUBJECT)
    rest = LONGEST_SUBJECT;
  int length = re_match(&regexps[index]->compiled, rho_bytes(subject) + start, (int)rest, 0, NULL);
  if (length < NO_MATCH)
    rho_fail_memory();
  return rho_integer(length);
}
