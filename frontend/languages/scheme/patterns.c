// The patterns of `syntax-rules`.
//
//   pattern = "_"                                       matches anything
//           | literal                                   matches an identifier that means the same
//           | variable                                  matches anything, and captures it
//           | "(" pattern "." pattern ")"
//           | "(" pattern ellipsis "." pattern ")"      the first, as often as leaves enough for the second
//           | "#(" { pattern } ")"                      as the list of its elements
//           | constant                                  matches an equal one
#include "frontend/languages/scheme/macros.h"

#include <math.h>

static bool is_among(Datums identifiers, const Datum *identifier) {
  for_each (other, identifiers)
    if (are_same_identifier(other, identifier))
      return true;
  return false;
}

static bool is_listed_literal(const Macro *macro, const Datum *identifier) {
  return is_among(macro->literals, identifier);
}

// `...` and `_` are known by what they mean where the macro is defined, so they can be renamed or hidden.

typedef struct KeywordSearch {
  Expander *expander;
  Macro *macro;
  Datums ellipses, unbound_ellipses;
  bool needs_ellipsis; // one is in a pattern, or starts an escape
} KeywordSearch;

static void add_once(Arena *arena, Datums *identifiers, const Datum *identifier) {
  if (!is_among(*identifiers, identifier))
    vector_push(arena, *identifiers, identifier);
}

static void classify(KeywordSearch *search, const Datum *identifier, bool must_be_syntax) {
  Expander *expander = search->expander;
  Macro *macro = search->macro;
  const Meaning *meaning = scheme_meaning_of(expander, macro->environment, identifier);
  bool is_unbound = !is_defined(meaning);
  Name keyword = is_unbound ? identifier->name : meaning->keyword;
  if (!keyword)
    return;
  if (string_equal(keyword, "_")) {
    add_once(expander->arena, &macro->wildcards, identifier);
  } else if (string_equal(keyword, "...") && is_unbound) {
    add_once(expander->arena, &search->unbound_ellipses, identifier);
    search->needs_ellipsis |= must_be_syntax;
  } else if (string_equal(keyword, "...")) {
    add_once(expander->arena, &search->ellipses, identifier);
  }
}

static void search_keywords(KeywordSearch *search, const Datum *datum, bool is_pattern) {
  if (is_pair(datum) && is_identifier(datum->head) && scheme_datum_length(datum) == 2)
    classify(search, datum->head, true);
  for (; is_pair(datum); datum = datum->tail)
    search_keywords(search, datum->head, is_pattern);
  if (datum->kind == DATUM_VECTOR)
    search_keywords(search, datum->contents, is_pattern);
  else if (is_identifier(datum))
    classify(search, datum, is_pattern);
}

void scheme_find_pattern_keywords(Expander *expander, Macro *macro, const Datum *own_ellipsis, Datums rules) {
  KeywordSearch search = {.expander = expander, .macro = macro};
  for_each (rule, rules) {
    if (is_pair(rule)) {
      search_keywords(&search, rule->head, true);
      search_keywords(&search, rule->tail, false);
    }
  }
  if (own_ellipsis) {
    vector_push(expander->arena, macro->ellipses, own_ellipsis);
    return;
  }
  macro->ellipses = search.ellipses;
  // Programs forget `...` in an import with `only`. Unbound, it still serves a macro that needs an ellipsis.
  if (search.needs_ellipsis)
    for_each (ellipsis, search.unbound_ellipses)
      vector_push(expander->arena, macro->ellipses, ellipsis);
}

bool scheme_is_ellipsis(const Macro *macro, const Datum *datum) {
  return is_identifier(datum) && is_among(macro->ellipses, datum) && !is_listed_literal(macro, datum);
}

// Whether an ellipsis follows the first element of the list.
static bool repeats_head(const Macro *macro, const Datum *list) {
  assert(is_pair(list));
  return is_pair(list->tail) && scheme_is_ellipsis(macro, list->tail->head);
}

static bool is_pattern_variable(const Macro *macro, const Datum *datum) {
  return is_identifier(datum) && !is_listed_literal(macro, datum) && !is_among(macro->wildcards, datum) &&
         !scheme_is_ellipsis(macro, datum);
}

Capture *scheme_find_capture(const Rewriting *rewriting, const Datum *identifier) {
  for (uint32_t i = 0; i < rewriting->captures.count; i++)
    if (are_same_identifier(rewriting->captures.items[i].variable, identifier))
      return &rewriting->captures.items[i];
  return NULL;
}

// Adds an empty capture for each variable of the pattern, in the order in which matching meets them.
static void add_empty_captures(Rewriting *rewriting, const Datum *pattern, uint32_t depth) {
  for (; is_pair(pattern); pattern = pattern->tail) {
    uint32_t head_depth = repeats_head(rewriting->macro, pattern) ? depth + 1 : depth;
    add_empty_captures(rewriting, pattern->head, head_depth);
  }
  if (pattern->kind == DATUM_VECTOR)
    add_empty_captures(rewriting, pattern->contents, depth);
  else if (is_pattern_variable(rewriting->macro, pattern))
    vector_push(rewriting->arena, rewriting->captures, {.variable = pattern, .depth = depth});
}

// Matching.

// Matches the pattern against each of the first `count` elements of `*list`, and steps over them. Each variable
// gets one sequence. A turn leaves its captures behind those sequences, and they are moved into them from there.
static bool match_elements(Rewriting *rewriting, const Datum *pattern, const Datum **list, uint32_t count) {
  Captures *captures = &rewriting->captures;
  uint32_t first = captures->count;
  add_empty_captures(rewriting, pattern, 1);
  uint32_t end = captures->count;
  uint32_t variable_count = end - first;
  for (uint32_t i = first; i < end; i++)
    captures->items[i].items = arena_array(rewriting->arena, Capture, count);
  for (uint32_t turn = 0; turn < count; turn++) {
    if (!scheme_match_pattern(rewriting, pattern, (*list)->head))
      return false;
    assert(captures->count == end + variable_count);
    for (uint32_t i = first; i < end; i++) {
      Capture *sequence = &captures->items[i];
      Capture element = captures->items[i + variable_count];
      assert(element.variable == sequence->variable && element.depth == sequence->depth - 1);
      sequence->items[turn] = element;
      sequence->count++;
    }
    captures->count = end;
    *list = (*list)->tail;
  }
  return true;
}

// The pattern is (repeated ... . after). `after` has no ellipsis of its own, so its length says where to stop.
static bool match_repeated(Rewriting *rewriting, const Datum *pattern, const Datum *form) {
  const Datum *repeated = pattern->head;
  const Datum *after = pattern->tail->tail;
  uint32_t length = scheme_datum_length(form);
  uint32_t needed_after = scheme_datum_length(after);
  if (length < needed_after)
    return false;
  if (!scheme_spend(rewriting->expander, rewriting->position, length))
    return false;
  if (!match_elements(rewriting, repeated, &form, length - needed_after))
    return false;
  return scheme_match_pattern(rewriting, after, form);
}

// A literal is compared by meaning: `else` matches only where the user has not bound `else` to something of their own.
static bool match_identifier(Rewriting *rewriting, const Datum *pattern, const Datum *form) {
  const Macro *macro = rewriting->macro;
  if (is_listed_literal(macro, pattern))
    return is_identifier(form) &&
           scheme_mean_the_same(rewriting->expander, macro->environment, pattern, rewriting->environment, form);
  if (!is_among(macro->wildcards, pattern))
    vector_push(rewriting->arena, rewriting->captures, {.variable = pattern, .datum = form});
  return true;
}

// The compiler has no arithmetic for ratios, large integers and complex numbers, so those must be spelt alike.
static bool are_same_number(const Datum *a, const Datum *b) {
  if (text_equal(a->text, b->text))
    return true;
  double x;
  double y;
  if (!scheme_spells_double(a, &x) || !scheme_spells_double(b, &y))
    return false;
  return x == y && copysign(1, x) == copysign(1, y);
}

bool scheme_match_pattern(Rewriting *rewriting, const Datum *pattern, const Datum *form) {
  if (is_identifier(pattern))
    return match_identifier(rewriting, pattern, form);
  if (is_pair(pattern) && repeats_head(rewriting->macro, pattern))
    return match_repeated(rewriting, pattern, form);
  if (pattern->kind != form->kind)
    return false;
  switch (pattern->kind) {
  case DATUM_PAIR:
    return scheme_match_pattern(rewriting, pattern->head, form->head) &&
           scheme_match_pattern(rewriting, pattern->tail, form->tail);
  case DATUM_CONSTANT: return pattern->constant == form->constant;
  case DATUM_NUMBER: return are_same_number(pattern, form);
  case DATUM_STRING: return text_equal(pattern->text, form->text);
  case DATUM_VECTOR:
  case DATUM_BYTEVECTOR: return scheme_match_pattern(rewriting, pattern->contents, form->contents);
  default: return false;
  }
}

// Checking a pattern where the macro is defined.

// Returns an ellipsis that follows nothing, or is the second in its list; or null.
static const Datum *find_stray_ellipsis(const Macro *macro, const Datum *pattern) {
  bool has_ellipsis = false;
  for (; is_pair(pattern); pattern = pattern->tail) {
    const Datum *stray = find_stray_ellipsis(macro, pattern->head);
    if (stray)
      return stray;
    if (!has_ellipsis && repeats_head(macro, pattern)) {
      has_ellipsis = true;
      pattern = pattern->tail;
    }
  }
  if (pattern->kind == DATUM_VECTOR)
    return find_stray_ellipsis(macro, pattern->contents);
  return scheme_is_ellipsis(macro, pattern) ? pattern : NULL;
}

// Returns the second occurrence of a variable, or null. Where the program has a `_` of its own, that is a pattern
// variable, but may still be repeated.
static const Datum *find_duplicate(Expander *expander, const Macro *macro, const Datum *pattern) {
  Rewriting rewriting = {.expander = expander, .arena = expander->arena, .macro = macro};
  add_empty_captures(&rewriting, pattern, 0);
  for_each (capture, rewriting.captures) {
    bool is_first = scheme_find_capture(&rewriting, capture.variable) == &rewriting.captures.items[capture_index];
    if (!is_first && !is_named(capture.variable, "_"))
      return capture.variable;
  }
  return NULL;
}

bool scheme_check_pattern(Expander *expander, const Macro *macro, const Datum *pattern) {
  const Datum *stray = find_stray_ellipsis(macro, pattern);
  if (stray) {
    scheme_expansion_error(expander, stray->position,
                           "a list in a pattern can have one '%s', after one of its elements", stray->name);
    return false;
  }
  const Datum *duplicate = find_duplicate(expander, macro, pattern);
  if (duplicate) {
    scheme_expansion_error(expander, duplicate->position, "'%s' is in this pattern twice", duplicate->name);
    return false;
  }
  return true;
}
