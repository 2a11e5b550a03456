#include "runtime/lua/library/patterns.h"

#include "runtime/core/contract/hash.h"

#include <ctype.h>

enum { DEPTH_LIMIT = 200, CACHE_SIZE = 128 };

typedef enum ItemKind {
  ONE,
  OPTIONAL,
  LONGEST,
  SHORTEST,
  OPEN,
  CLOSE,
  POSITION,
  SAME_AGAIN,
  BALANCED,
  FRONTIER,
  AT_END,
  FAULT,
  MATCHED
} ItemKind;

typedef struct Item {
  uint8_t kind;
  uint8_t capture;
  char opener, closer;
  union {
    uint64_t set[4];   // a bit for each byte
    const char *fault; // a format, which may take the capture's number
  };
} Item;

// It is a string on the heap.
struct RhoPattern {
  uint64_t header;
  unsigned capture_count;
  uint32_t unfinished;
  Item items[];
};

static bool contains(const Item *item, char c) { return item->set[(unsigned char)c / 64] >> (unsigned char)c % 64 & 1; }
static void add_byte(Item *item, int c) { item->set[(unsigned char)c / 64] |= 1ULL << (unsigned char)c % 64; }

// Translation.

typedef struct Translator {
  const char *next, *end;
  RhoPattern *pattern;
  uint32_t open; // a bit for each capture that is not closed
} Translator;

static int is_zero(int c) { return c == 0; }

// Adds what follows a '%'.
static void add_class(Item *item, char letter) {
  static const char letters[] = "acdglpsuwxz";
  static int (*const tests[])(int) = {isalpha, iscntrl, isdigit, isgraph,  islower, ispunct,
                                      isspace, isupper, isalnum, isxdigit, is_zero};
  static Item classes[sizeof letters];
  const char *found = isalpha((unsigned char)letter) ? strchr(letters, letter | 0x20) : NULL;
  if (!found) {
    add_byte(item, letter);
    return;
  }
  Item *class = &classes[found - letters];
  for (int c = class->set[0] || class->set[1] ? 0x80 : 0; c < 0x80; c++)
    if (tests[found - letters](c))
      add_byte(class, c);
  for (size_t i = 0; i < 4; i++)
    item->set[i] |= letter & 0x20 ? class->set[i] : ~class->set[i];
}

static void fault(Item *item, const char *message) {
  item->kind = FAULT;
  item->fault = message;
}

// set = "[" [ "^" ] member { member } "]". The first member may be a "]".
static void translate_set(Translator *translator, Item *item) {
  const char *next = translator->next;
  bool inverted = *next == '^';
  const char *first = next += inverted;
  const char *closer = first;
  for (; closer < translator->end && (*closer != ']' || closer == first); closer++)
    closer += *closer == '%';
  if (closer >= translator->end) {
    fault(item, "malformed pattern (missing ']')");
    return;
  }
  for (; next < closer; next++)
    if (*next == '%') {
      add_class(item, *++next);
    } else if (next[1] == '-' && next + 2 < closer) {
      for (int c = (unsigned char)next[0]; c <= (unsigned char)next[2]; c++)
        add_byte(item, c);
      next += 2;
    } else {
      add_byte(item, *next);
    }
  for (size_t i = 0; inverted && i < 4; i++)
    item->set[i] = ~item->set[i];
  translator->next = closer + 1;
}

static void translate_escape(Translator *translator, Item *item) {
  char c = *translator->next++;
  if (translator->next > translator->end) {
    fault(item, "malformed pattern (ends with '%%')");
  } else if (c == 'b' && translator->end - translator->next < 2) {
    fault(item, "malformed pattern (missing arguments to '%%b')");
  } else if (c == 'b') {
    *item = (Item){BALANCED, .opener = translator->next[0], .closer = translator->next[1]};
    translator->next += 2;
  } else if (c == 'f' && *translator->next++ != '[') {
    fault(item, "missing '[' after '%%f' in pattern");
  } else if (c == 'f') {
    item->kind = FRONTIER;
    translate_set(translator, item);
  } else if (isdigit((unsigned char)c)) {
    *item = (Item){SAME_AGAIN, .capture = (uint8_t)(c - '1')};
    if (item->capture >= translator->pattern->capture_count || translator->open >> item->capture & 1)
      fault(item, "invalid capture index %%%d");
  } else {
    add_class(item, c);
  }
}

static void translate_bracket(Translator *translator, Item *item, char bracket) {
  unsigned *count = &translator->pattern->capture_count;
  if (bracket == ')' && !translator->open) {
    fault(item, "invalid pattern capture");
  } else if (bracket == ')') {
    *item = (Item){CLOSE, .capture = (uint8_t)(31 - __builtin_clz(translator->open))};
    translator->open &= ~(1U << item->capture);
  } else if (*count == RHO_CAPTURE_LIMIT) {
    fault(item, "too many captures");
  } else {
    *item = (Item){*translator->next == ')' ? POSITION : OPEN, .capture = (uint8_t)(*count)++};
    translator->next += item->kind == POSITION;
    translator->open |= (uint32_t)(item->kind == OPEN) << item->capture;
  }
}

// Returns the last item that it has filled. "x+" becomes "xx*".
static Item *translate_item(Translator *translator, Item *item) {
  char c = *translator->next++;
  if (c == '(' || c == ')')
    translate_bracket(translator, item, c);
  else if (c == '$' && translator->next == translator->end)
    item->kind = AT_END;
  else if (c == '%')
    translate_escape(translator, item);
  else if (c == '[')
    translate_set(translator, item);
  else if (c == '.')
    memset(item->set, 0xff, sizeof item->set);
  else
    add_byte(item, c);
  if (item->kind != ONE || !(c = *translator->next) || !strchr("?*+-", c))
    return item;
  translator->next++;
  if (c == '+')
    item = memcpy(item + 1, item, sizeof *item);
  item->kind = c == '?' ? OPTIONAL : c == '-' ? SHORTEST : LONGEST;
  return item;
}

static const RhoPattern *translate(const char *text, size_t length) {
  RhoPattern *pattern = (RhoPattern *)rho_new_string(NULL, sizeof(RhoPattern) + (length + 1) * sizeof(Item));
  Translator translator = {text, text + length, pattern, 0};
  Item *item = pattern->items;
  while (translator.next < translator.end && (item == pattern->items || item[-1].kind != FAULT))
    item = translate_item(&translator, item) + 1;
  item->kind = MATCHED;
  pattern->unfinished = translator.open;
  return pattern;
}

// Recent patterns, each with its translation.
static RHO_ROOT RhoValue cache[2][CACHE_SIZE][2];

void rho_lua_start_matcher(RhoMatcher *matcher, RhoValue subject, RhoValue pattern, bool may_anchor, RhoLine line) {
  bool anchored = may_anchor && *rho_bytes(pattern) == '^';
  RhoValue *entry = cache[anchored][rho_hash_bytes(rho_bytes(pattern), rho_length(pattern)) % CACHE_SIZE];
  if (entry[0] != pattern && !(entry[0] && rho_same_strings(entry[0], pattern))) {
    entry[1] = (RhoValue)translate(rho_bytes(pattern) + anchored, rho_length(pattern) - anchored);
    entry[0] = pattern;
  }
  matcher->pattern = (const RhoPattern *)entry[1];
  matcher->start = rho_bytes(subject);
  matcher->end = matcher->start + rho_length(subject);
  matcher->is_anchored = anchored;
  matcher->capture_count = matcher->pattern->capture_count;
  matcher->unfinished = matcher->pattern->unfinished;
  matcher->line = line;
}

// Matching. These return where the match ends, or null.

static const char *match(RhoMatcher *matcher, const Item *item, const char *at, unsigned depth);

static bool fits(const RhoMatcher *matcher, const Item *item, const char *at) {
  return at < matcher->end && contains(item, *at);
}

static const char *match_balanced(const RhoMatcher *matcher, const Item *item, const char *at) {
  if (at == matcher->end || *at != item->opener)
    return NULL;
  for (size_t open = 1; ++at < matcher->end;)
    if (*at != item->closer)
      open += *at == item->opener;
    else if (--open == 0)
      return at + 1;
  return NULL;
}

static const char *match_again(const RhoMatcher *matcher, RhoCapture capture, const char *at) {
  size_t length = (size_t)(capture.end - capture.start);
  return capture.end && length <= (size_t)(matcher->end - at) && memcmp(at, capture.start, length) == 0 ? at + length
                                                                                                        : NULL;
}

// Tries the rest of the pattern after each number of repeats in turn.
static const char *match_repeats(RhoMatcher *matcher, const Item *item, const char *at, unsigned depth) {
  if (depth == DEPTH_LIMIT)
    rho_lua_fail(matcher->line, "pattern too complex");
  const char *end;
  if (item->kind == SHORTEST) {
    while (!(end = match(matcher, item + 1, at, depth + 1)) && fits(matcher, item, at))
      at++;
    return end;
  }
  const char *after = at + 1;
  while (item->kind == LONGEST && fits(matcher, item, after))
    after++;
  while (!(end = match(matcher, item + 1, after, depth + 1)) && after > at)
    after--;
  return end;
}

// Which items open and close a capture is fixed, so backtracking has nothing to undo.
static const char *match(RhoMatcher *matcher, const Item *item, const char *at, unsigned depth) {
  for (; at; item++)
    switch ((ItemKind)item->kind) {
    case ONE: at = fits(matcher, item, at) ? at + 1 : NULL; break;
    case OPTIONAL:
    case LONGEST:
    case SHORTEST:
      if (fits(matcher, item, at))
        return match_repeats(matcher, item, at, depth);
      break;
    case OPEN:
    case POSITION: matcher->captures[item->capture] = (RhoCapture){at, NULL}; break;
    case CLOSE: matcher->captures[item->capture].end = at; break;
    case SAME_AGAIN: at = match_again(matcher, matcher->captures[item->capture], at); break;
    case BALANCED: at = match_balanced(matcher, item, at); break;
    case FRONTIER: at = contains(item, *at) && !contains(item, at == matcher->start ? '\0' : at[-1]) ? at : NULL; break;
    case AT_END: at = at == matcher->end ? at : NULL; break;
    case FAULT: rho_lua_fail(matcher->line, item->fault, (uint8_t)(item->capture + 1));
    case MATCHED: return at;
    }
  return NULL;
}

bool rho_lua_find_match(RhoMatcher *matcher, const char *from, const char *not_to) {
  const Item *first = matcher->pattern->items;
  while (first->kind == OPEN)
    first++;
  for (const char *at = from; at <= matcher->end; at++) {
    while (first->kind == ONE && !matcher->is_anchored && at < matcher->end && !contains(first, *at))
      at++;
    const char *end = match(matcher, matcher->pattern->items, at, 0);
    matcher->whole = (RhoCapture){at, end};
    if ((end && end != not_to) || matcher->is_anchored)
      return end && end != not_to;
  }
  return false;
}
