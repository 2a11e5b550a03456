// `syntax-rules`. Hygiene comes from renaming: see the aliases of datum.h.
#include "frontend/languages/scheme/expander.h"
#include "runtime/scheme/contract/numerals.h"

#include <math.h>

struct Macro {
  Environment *environment;
  const Datum *ellipsis; // null for the usual one
  Datums literals, rules;
  bool is_broken; // which is reported already
};

// What a pattern variable has matched: a datum, or under ellipses a sequence of captures.
typedef struct Capture Capture;
struct Capture {
  const Datum *variable;
  uint32_t depth, count;
  union {
    const Datum *datum;
    Capture *items;
  };
};

typedef VECTOR(Capture) Captures;

typedef struct Rewriting {
  Expander *expander;
  Arena *arena;
  const Macro *macro;
  Environment *environment; // of the use
  Position position;        // likewise. All that the template brings in is placed there.
  Captures captures;
  Map aliases;
  bool failed;
} Rewriting;

static bool is_literal(const Macro *macro, const Datum *identifier) {
  for_each (literal, macro->literals)
    if (identifier_key(literal) == identifier_key(identifier))
      return true;
  return false;
}

static bool is_ellipsis(const Macro *macro, const Datum *datum) {
  return is_identifier(datum) &&
         (macro->ellipsis ? identifier_key(datum) == identifier_key(macro->ellipsis) : is_named(datum, "...")) &&
         !is_literal(macro, datum);
}

static bool is_repeated(const Macro *macro, const Datum *list) {
  return is_pair(list->tail) && is_ellipsis(macro, list->tail->head);
}

// Matching.

// Adds an empty capture for each variable of the pattern, in the order in which `match` meets them.
static void list_variables(Rewriting *rewriting, const Datum *pattern, uint32_t depth) {
  const Macro *macro = rewriting->macro;
  for (; is_pair(pattern); pattern = pattern->tail)
    list_variables(rewriting, pattern->head, depth + is_repeated(macro, pattern));
  if (pattern->kind == DATUM_VECTOR)
    list_variables(rewriting, pattern->contents, depth);
  if (is_identifier(pattern) && !is_literal(macro, pattern) && !is_named(pattern, "_") && !is_ellipsis(macro, pattern))
    vector_push(rewriting->arena, rewriting->captures, {pattern, depth, 0, {NULL}});
}

static bool match(Rewriting *rewriting, const Datum *pattern, const Datum *form);

static uint32_t count_pairs(const Datum *list) {
  uint32_t count = 0;
  for (; is_pair(list); list = list->tail)
    count++;
  return count;
}

// The pattern is (repeated ... . after).
static bool match_repeated(Rewriting *rewriting, const Datum *pattern, const Datum *form) {
  const Datum *after = pattern->tail->tail;
  uint32_t count = count_pairs(form);
  if (count < count_pairs(after) || !scheme_spend(rewriting->expander, rewriting->position, count))
    return false;
  count -= count_pairs(after);
  Captures *captures = &rewriting->captures;
  uint32_t first = captures->count;
  list_variables(rewriting, pattern->head, 1);
  uint32_t width = captures->count - first;
  for (uint32_t i = first; i < captures->count; i++)
    captures->items[i].items = arena_array(rewriting->arena, Capture, count);
  for (; count > 0; count--, form = form->tail) {
    if (!match(rewriting, pattern->head, form->head))
      return false;
    for (Capture *sequence = captures->items + first; sequence < captures->items + first + width; sequence++)
      sequence->items[sequence->count++] = sequence[width];
    captures->count = first + width;
  }
  return match(rewriting, after, form);
}

static bool spells_double(Text text, double *number) {
  RhoNumeral numeral = rho_scheme_scan_numeral(text.bytes, text.length, 10);
  return rho_scheme_numeral_as_double(&numeral, number);
}

// The compiler has no arithmetic for ratios and large integers, so those must be spelt alike.
static bool are_same_number(Text a, Text b) {
  double x, y;
  return text_equal(a, b) || (spells_double(a, &x) && spells_double(b, &y) && x == y && !signbit(x) == !signbit(y));
}

static bool match(Rewriting *rewriting, const Datum *pattern, const Datum *form) {
  if (is_pair(pattern) && is_repeated(rewriting->macro, pattern))
    return match_repeated(rewriting, pattern, form);
  if (is_identifier(pattern) && !is_literal(rewriting->macro, pattern)) {
    if (!is_named(pattern, "_"))
      vector_push(rewriting->arena, rewriting->captures, {pattern, .datum = form});
    return true;
  }
  if (pattern->kind != form->kind)
    return false;
  switch (pattern->kind) {
  case DATUM_PAIR: return match(rewriting, pattern->head, form->head) && match(rewriting, pattern->tail, form->tail);
  case DATUM_IDENTIFIER:
    return scheme_mean_the_same(rewriting->expander, rewriting->macro->environment, pattern, rewriting->environment,
                                form);
  case DATUM_CONSTANT: return pattern->constant == form->constant;
  case DATUM_NUMBER: return are_same_number(pattern->text, form->text);
  case DATUM_STRING: return text_equal(pattern->text, form->text);
  case DATUM_VECTOR:
  case DATUM_BYTEVECTOR: return match(rewriting, pattern->contents, form->contents);
  default: return false;
  }
}

// Filling in a template.

static Capture *capture_of(const Rewriting *rewriting, const Datum *identifier) {
  for (Capture *capture = rewriting->captures.items; capture < rewriting->captures.items + rewriting->captures.count;
       capture++)
    if (identifier_key(capture->variable) == identifier_key(identifier))
      return capture;
  return NULL;
}

static void fail(Rewriting *rewriting, const Datum *template, const char *message) {
  if (!rewriting->failed) {
    scheme_expansion_error(rewriting->expander, rewriting->position, "%s", message);
    if (template->position && template->position != rewriting->position)
      diagnostics_add_note(rewriting->expander->compilation, template->position, "in this part of the macro");
  }
  rewriting->failed = true;
}

static const Datum *fill_identifier(Rewriting *rewriting, const Datum *identifier) {
  const Capture *capture = capture_of(rewriting, identifier);
  if (capture && capture->depth > 0)
    fail(rewriting, identifier,
         arena_format(rewriting->arena, "the macro's template needs more '...' after '%s'", identifier->name));
  if (capture)
    return capture->depth == 0 ? capture->datum : identifier;
  Datum *alias = map_get(&rewriting->aliases, identifier_key(identifier));
  if (!alias) {
    alias = arena_new(rewriting->arena, Datum, DATUM_IDENTIFIER, rewriting->position, .name = identifier->name,
                      .original = identifier, .environment = rewriting->macro->environment);
    map_put(rewriting->arena, &rewriting->aliases, identifier_key(identifier), alias);
  }
  return alias;
}

static uint32_t count_ellipses(const Macro *macro, const Datum *list) {
  uint32_t count = 0;
  for (; is_pair(list) && is_ellipsis(macro, list->head); list = list->tail)
    count++;
  return count;
}

// Finds the captures that an ellipsis steps through: those too deep for the `inner` ones within it.
typedef VECTOR(Capture *) Steppers;

static void find_steppers(Rewriting *rewriting, const Datum *template, uint32_t inner, Steppers *steppers) {
  for (; is_pair(template); template = template->tail)
    find_steppers(rewriting, template->head, inner + count_ellipses(rewriting->macro, template->tail), steppers);
  if (template->kind == DATUM_VECTOR)
    find_steppers(rewriting, template->contents, inner, steppers);
  Capture *capture = is_identifier(template) ? capture_of(rewriting, template) : NULL;
  if (capture && capture->depth > inner)
    vector_push(rewriting->arena, *steppers, capture);
}

// `escaped` is set inside (... template), where an ellipsis stands for itself.
static const Datum *fill(Rewriting *rewriting, const Datum *template, bool escaped);

static void fill_repeated(Rewriting *rewriting, const Datum *template, uint32_t ellipses, Datums *elements) {
  if (ellipses == 0) {
    vector_push(rewriting->arena, *elements, fill(rewriting, template, false));
    return;
  }
  Steppers steppers = {0};
  find_steppers(rewriting, template, ellipses - 1, &steppers);
  if (steppers.count == 0) {
    fail(rewriting, template, "the macro's template has a '...' with nothing to repeat");
    return;
  }
  Captures sequences = {0};
  for_each (stepper, steppers) {
    vector_push(rewriting->arena, sequences, *stepper);
    if (stepper->count != sequences.items[0].count)
      fail(rewriting, template, "the macro repeats parts of this together, but their numbers differ");
  }
  for (uint32_t i = 0; i < sequences.items[0].count && !rewriting->failed; i++) {
    for_each (stepper, steppers)
      *stepper = sequences.items[stepper_index].items[i];
    fill_repeated(rewriting, template, ellipses - 1, elements);
  }
  for_each (stepper, steppers)
    *stepper = sequences.items[stepper_index];
}

static const Datum *fill_list(Rewriting *rewriting, const Datum *template, bool escaped) {
  Datums elements = {0};
  while (is_pair(template)) {
    uint32_t ellipses = escaped ? 0 : count_ellipses(rewriting->macro, template->tail);
    if (ellipses > 0)
      fill_repeated(rewriting, template->head, ellipses, &elements);
    else
      vector_push(rewriting->arena, elements, fill(rewriting, template->head, escaped));
    for (uint32_t i = 0; i <= ellipses; i++)
      template = template->tail;
  }
  return scheme_datum_list(rewriting->arena, rewriting->position, elements, fill(rewriting, template, escaped));
}

static const Datum *fill(Rewriting *rewriting, const Datum *template, bool escaped) {
  rewriting->failed |= !scheme_spend(rewriting->expander, rewriting->position, 1);
  if (rewriting->failed || template->kind == DATUM_LABEL)
    return template;
  if (is_identifier(template))
    return fill_identifier(rewriting, template);
  if (is_pair(template) && !escaped && is_ellipsis(rewriting->macro, template->head) && is_pair(template->tail))
    return fill(rewriting, template->tail->head, true);
  if (is_pair(template))
    return fill_list(rewriting, template, escaped);
  Datum *copy = arena_copy(rewriting->arena, template, sizeof *template);
  copy->position = rewriting->position;
  if (template->kind == DATUM_VECTOR)
    copy->contents = fill_list(rewriting, template->contents, escaped);
  return copy;
}

static void report_mismatch(Expander *expander, const Macro *macro, const Datum *form) {
  Arena *arena = expander->arena;
  const char *usage = "";
  for_each (rule, macro->rules)
    if (rule_index < 3)
      usage = arena_format(arena, "%s%s%s", usage, *usage ? " or " : "; write ",
                           scheme_datum_spelling(arena, scheme_datum_pair(arena, 0, form->head, rule->head->tail)));
  scheme_expansion_error(expander, form->position, "this use of '%s' fits none of its patterns%s%s", form->head->name,
                         usage, macro->rules.count > 3 ? " or ..." : "");
}

const Datum *scheme_apply_macro(Expander *expander, const Macro *macro, Environment *environment, const Datum *form) {
  Rewriting rewriting = {expander, expander->arena, macro, environment, .position = form->position};
  const Datum *result = NULL;
  for_each (rule, macro->rules) {
    rewriting.captures.count = 0;
    if (match(&rewriting, rule->head->tail, form->tail)) {
      result = fill(&rewriting, rule->tail->head, false);
      break;
    }
  }
  if (!result && !macro->is_broken)
    report_mismatch(expander, macro, form);
  return result && !rewriting.failed ? result : scheme_datum_constant(expander->arena, form->position, RHO_UNSPECIFIED);
}

// Defining a macro.

// Returns an ellipsis that follows nothing, or is the second in its list; or null.
static const Datum *find_stray_ellipsis(const Macro *macro, const Datum *pattern) {
  for (bool repeats = false; is_pair(pattern); pattern = pattern->tail) {
    const Datum *stray = find_stray_ellipsis(macro, pattern->head);
    if (stray)
      return stray;
    if (!repeats && (repeats = is_repeated(macro, pattern)))
      pattern = pattern->tail;
  }
  return pattern->kind == DATUM_VECTOR ? find_stray_ellipsis(macro, pattern->contents)
         : is_ellipsis(macro, pattern) ? pattern
                                       : NULL;
}

static bool check_rule(Expander *expander, const Macro *macro, const FormUse *use, const Datum *rule) {
  Datums parts;
  if (!scheme_take_list(expander, use, rule, 2, 2, &parts))
    return false;
  if (!is_pair(parts.items[0]))
    return !scheme_usage_error(expander, use, parts.items[0]->position);
  const Datum *stray = find_stray_ellipsis(macro, parts.items[0]->tail);
  if (stray)
    return !scheme_expansion_error(expander, stray->position,
                                   "a list in a pattern can have one '%s', after one of its elements", stray->name);
  Rewriting rewriting = {expander, expander->arena, .macro = macro};
  list_variables(&rewriting, parts.items[0]->tail, 0);
  for_each (capture, rewriting.captures)
    if (capture_of(&rewriting, capture.variable) != &rewriting.captures.items[capture_index])
      return !scheme_expansion_error(expander, capture.variable->position, "'%s' is in this pattern twice",
                                     capture.variable->name);
  return true;
}

// syntax-rules = "(" "syntax-rules" [ ellipsis ] "(" { literal } ")" { "(" pattern template ")" } ")"
static bool take_rules(Expander *expander, const Datum *specification, Macro *macro) {
  static const Form form = {"syntax-rules", "(syntax-rules (literal ...) (pattern template) ...)", 1,
                            .most = ANY_NUMBER};
  FormUse use;
  if (!is_pair(specification) || !scheme_is_keyword(expander, macro->environment, specification->head, "syntax-rules"))
    return !scheme_expansion_error(expander, specification->position,
                                   "expected (syntax-rules ...); other kinds of macro are not supported");
  if (!scheme_spend_on_datum(expander, specification) ||
      !scheme_take_apart(expander, macro->environment, &form, specification, &use))
    return false;
  bool names_ellipsis = is_identifier(use.operands.items[0]) && use.operands.count > 1;
  macro->ellipsis = names_ellipsis ? use.operands.items[0] : NULL;
  if (!scheme_take_list(expander, &use, use.operands.items[names_ellipsis], 0, ANY_NUMBER, &macro->literals))
    return false;
  for_each (literal, macro->literals)
    if (!is_identifier(literal))
      return !scheme_usage_error(expander, &use, literal->position);
  Datums rules = datums_from(use.operands, 1 + names_ellipsis);
  for_each (rule, rules)
    if (!check_rule(expander, macro, &use, rule))
      return false;
  macro->rules = rules;
  return true;
}

Meaning *scheme_syntax_meaning(Expander *expander, Environment *environment, const Datum *specification) {
  scheme_expand_head(expander, environment, &specification);
  Meaning *named = is_identifier(specification) ? scheme_meaning_of(expander, environment, specification) : NULL;
  if (named && (named->macro || named->form))
    return named;
  Macro *macro = arena_new(expander->arena, Macro, .environment = environment);
  macro->is_broken = !take_rules(expander, specification, macro);
  return arena_new(expander->arena, Meaning, .macro = macro);
}
