// Hygienic macros: `syntax-rules`, by renaming (Clinger and Rees, "Macros That Work", 1991).
//
// A macro is a list of rules. The first whose pattern fits the use (patterns.c) has its template filled in
// (templates.c), and the result is expanded in place of the use.
//
//   (define-syntax swap!
//     (syntax-rules ()
//       ((_ a b) (let ((tmp a)) (set! a b) (set! b tmp)))))
//
// Plain substitution would go wrong in two ways. In (swap! tmp x), the macro's `tmp` would capture the user's.
// And where the user has a variable named `let`, that would capture the macro's. A macro is *hygienic* if
// neither can happen.
//
// So each identifier that the template brings in is renamed to a fresh *alias*, marked with ' here, while what the
// user wrote is passed on as it is:
//
//   (swap! tmp x)   becomes   (let' ((tmp' tmp)) (set!' tmp x) (set!' x tmp'))
//
// The expansion binds tmp', which is not `tmp`, so the first capture is gone. It does not bind let' or set!'. An alias
// remembers its original and the environment of the macro's definition, and environment.c looks an unbound one up
// there, so the second capture is gone too. Nothing needs to know beforehand which identifiers will be bound,
// and under `quote` an alias is simply its name.
#include "frontend/languages/scheme/macros.h"

// The most patterns that an error lists.
enum { SHOWN_RULE_LIMIT = 3 };

// Using a macro.

static void report_mismatch(Expander *expander, const Macro *macro, const Datum *form) {
  Arena *arena = expander->arena;
  const Datum *keyword = form->head;
  const char *usage = "";
  const char *separator = "; write ";
  for_each (rule, macro->rules) {
    if (rule_index == SHOWN_RULE_LIMIT) {
      usage = arena_format(arena, "%s or ...", usage);
      break;
    }
    const char *pattern = scheme_datum_spelling(arena, scheme_datum_pair(arena, 0, keyword, rule.pattern));
    usage = arena_format(arena, "%s%s%s", usage, separator, pattern);
    separator = " or ";
  }
  scheme_expansion_error(expander, form->position, "this use of '%s' fits none of its patterns%s", keyword->name,
                         usage);
}

// Returns the first rule that fits, and leaves its captures in the rewriting. Null if none does.
static const Rule *choose_rule(Rewriting *rewriting, const Datum *form) {
  const Macro *macro = rewriting->macro;
  for_each (rule, macro->rules) {
    rewriting->captures.count = 0;
    if (scheme_match_pattern(rewriting, rule.pattern, form->tail))
      return &macro->rules.items[rule_index];
  }
  return NULL;
}

bool scheme_macro_fits(Expander *expander, const Macro *macro, Environment *environment, const Datum *form) {
  Rewriting rewriting = {.expander = expander, .arena = expander->arena, .macro = macro, .environment = environment};
  return macro->transformer || choose_rule(&rewriting, form);
}

const Datum *scheme_apply_macro(Expander *expander, const Macro *macro, Environment *environment, const Datum *form) {
  assert(is_pair(form) && is_identifier(form->head));
  if (macro->transformer)
    return scheme_apply_transformer(expander, macro, form);
  Rewriting rewriting = {.expander = expander,
                         .arena = expander->arena,
                         .macro = macro,
                         .environment = environment,
                         .position = form->position};
  const Rule *rule = choose_rule(&rewriting, form);
  if (rule) {
    const Datum *result = scheme_fill_template(&rewriting, rule->template);
    if (!rewriting.failed)
      return result;
  } else if (!macro->is_broken) {
    report_mismatch(expander, macro, form);
  }
  return scheme_datum_constant(expander->arena, form->position, RHO_UNSPECIFIED);
}

// Defining a macro. These functions return false after an error, which is reported.

// rule = "(" "(" keyword "." pattern ")" template ")"
static bool take_rule(Expander *expander, const FormUse *use, const Datum *datum, Macro *macro) {
  Datums parts;
  if (!scheme_take_list(expander, use, datum, 2, 2, &parts))
    return false;
  const Datum *whole_pattern = take_first(&parts);
  const Datum *template = take_first(&parts);
  if (!is_pair(whole_pattern)) {
    scheme_usage_error(expander, use, whole_pattern->position);
    return false;
  }
  Rule rule = {.pattern = whole_pattern->tail, .template = template};
  if (!scheme_check_pattern(expander, macro, rule.pattern))
    return false;
  vector_push(expander->arena, macro->rules, rule);
  return true;
}

// literals = "(" { identifier } ")"
static bool take_literals(Expander *expander, const FormUse *use, const Datum *list, Macro *macro) {
  if (!scheme_take_list(expander, use, list, 0, ANY_NUMBER, &macro->literals))
    return false;
  for_each (literal, macro->literals) {
    if (!is_identifier(literal)) {
      scheme_usage_error(expander, use, literal->position);
      return false;
    }
  }
  return true;
}

static const Form syntax_rules_form = {"syntax-rules", "(syntax-rules (literal ...) (pattern template) ...)",
                                       .least = 1, .most = ANY_NUMBER};

// specification = "(" "syntax-rules" [ ellipsis ] literals { rule } ")"
static bool take_specification(Expander *expander, const Datum *specification, Macro *macro) {
  if (!is_pair(specification) ||
      !scheme_is_keyword(expander, macro->environment, specification->head, "syntax-rules")) {
    scheme_expansion_error(expander, specification->position,
                           "expected (syntax-rules ...); other kinds of macro are not supported");
    return false;
  }
  if (!scheme_spend_on_datum(expander, specification))
    return false;
  FormUse use;
  if (!scheme_take_apart(expander, macro->environment, &syntax_rules_form, specification, &use))
    return false;
  Datums rest = use.operands;
  const Datum *own_ellipsis = NULL;
  if (rest.count > 1 && is_identifier(first_of(rest)))
    own_ellipsis = take_first(&rest);
  const Datum *literals = take_first(&rest);
  if (!take_literals(expander, &use, literals, macro))
    return false;
  scheme_find_pattern_keywords(expander, macro, own_ellipsis, rest);
  for_each (rule, rest)
    if (!take_rule(expander, &use, rule, macro))
      return false;
  return true;
}

Meaning *scheme_syntax_meaning(Expander *expander, Environment *environment, const Datum *specification) {
  scheme_expand_head(expander, environment, &specification);
  if (is_identifier(specification)) {
    Meaning *named = scheme_meaning_of(expander, environment, specification);
    if (named && (named->macro || named->form))
      return named;
  }
  Macro *macro = arena_new(expander->arena, Macro, .environment = environment, .specification = specification);
  if (!take_specification(expander, specification, macro)) {
    macro->is_broken = true;
    macro->rules.count = 0;
  }
  return arena_new(expander->arena, Meaning, .macro = macro);
}
